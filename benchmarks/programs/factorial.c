#include "twin.h"

typedef struct Big { Ints *limbs; Int size; } Big;

static void scale(Big *n, Int factor) {
    Int carry = 0;
    for (Int i = 0; i < P(n)->size; i++) {
        Int product = AT(n->limbs, i) * factor + carry;
        carry = product / 1000000000;
        AT(n->limbs, i) = product % 1000000000;
    }
    if (carry > 0)
        AT(n->limbs, n->size++) = carry;
}

static Int digit_sum(Big *n) {
    Int sum = 0;
    for (Int i = 0; i < P(n)->size; i++)
        for (Int limb = AT(n->limbs, i); limb > 0; limb /= 10)
            sum += limb % 10;
    return sum;
}

int main(void) {
    Int last = read_num();
    Big *n = NEW(Big);
    n->limbs = new_ints(last);
    AT(n->limbs, 0) = 1;
    n->size = 1;
    for (Int factor = 2; factor <= last; factor++)
        scale(n, factor);
    print_num(digit_sum(n));
    return 0;
}
