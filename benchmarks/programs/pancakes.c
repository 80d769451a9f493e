#include "twin.h"

static Int flips(Ints *order, Ints *stack, Int n) {
    for (Int i = 0; i < n; i++)
        AT(stack, i) = AT(order, i);
    Int count = 0;
    for (; AT(stack, 0) != 0; count++) {
        for (Int i = 0, j = AT(stack, 0); i < j; i++, j--) {
            Int item = AT(stack, i);
            AT(stack, i) = AT(stack, j);
            AT(stack, j) = item;
        }
    }
    return count;
}

static Int advance(Ints *order, Ints *turns, Int n) {
    for (Int k = 1; k < n; k++) {
        Int first = AT(order, 0);
        for (Int i = 0; i < k; i++)
            AT(order, i) = AT(order, i + 1);
        AT(order, k) = first;
        if (++AT(turns, k) <= k) return 1;
        AT(turns, k) = 0;
    }
    return 0;
}

static Int most_flips(Int n) {
    Ints *order = new_ints(n), *stack = new_ints(n), *turns = new_ints(n);
    for (Int i = 0; i < n; i++)
        AT(order, i) = i;
    Int most = 0;
    while (advance(order, turns, n)) {
        Int count = flips(order, stack, n);
        if (count > most) most = count;
    }
    MANUALLY(free(order), free(stack), free(turns));
    return most;
}

int main(void) {
    Int fewest = read_num(), rounds = read_num();
    for (Int round = 0; round < rounds; round++)
        print_num(most_flips(fewest + round / 2));
    return 0;
}
