#include "twin.h"

static Int next_random(Int seed) { return seed * 48271 % 2147483647; }

static Int find(Ints *parent, Int x) {
    while (AT(parent, x) != x) {
        AT(parent, x) = AT(parent, AT(parent, x));
        x = AT(parent, x);
    }
    return x;
}

static Int unite(Ints *parent, Ints *size, Int a, Int b) {
    a = find(parent, a);
    b = find(parent, b);
    if (a == b) return 0;
    if (AT(size, a) < AT(size, b)) {
        Int spare = a;
        a = b;
        b = spare;
    }
    AT(parent, b) = a;
    AT(size, a) += AT(size, b);
    return 1;
}

static Int components(Int n, Int seed) {
    Ints *parent = new_ints(n), *size = new_ints(n);
    for (Int i = 0; i < n; i++) {
        AT(parent, i) = i;
        AT(size, i) = 1;
    }
    Int count = n;
    for (Int i = 0; i < 2 * n; i++) {
        seed = next_random(seed);
        Int a = seed * n / 2147483647;
        seed = next_random(seed);
        count -= unite(parent, size, a, seed * n / 2147483647);
    }
    MANUALLY(free(parent), free(size));
    return count;
}

int main(void) {
    Int rounds = read_num(), n = read_num();
    Int total = 0;
    for (Int round = 1; round <= rounds; round++)
        total += components(n + round, round);
    print_num(total);
    return 0;
}
