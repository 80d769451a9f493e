#include "twin.h"

static Int count_primes(Ints *composite, Int n) {
    Int count = 0;
    for (Int i = 0; i <= n; i++)
        AT(composite, i) = 0;
    for (Int i = 2; i <= n; i++) {
        if (!AT(composite, i)) {
            count++;
            for (Int j = i * i; j <= n; j += i)
                AT(composite, j) = 1;
        }
    }
    return count;
}

int main(void) {
    Int rounds = read_num(), limit = read_num();
    Ints *composite = new_ints(limit + 1);
    Int total = 0;
    for (Int round = 0; round < rounds; round++)
        total += count_primes(composite, limit - round);
    print_num(total);
    return 0;
}
