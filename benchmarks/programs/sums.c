#include "twin.h"

static Int next_random(Int seed) { return seed * 48271 % 2147483647; }

static Ints *random_array(Int n, Int seed) {
    Ints *a = new_ints(n);
    for (Int i = 0; i < n; i++) {
        seed = next_random(seed);
        AT(a, i) = seed / 32768;
    }
    return a;
}

static Int sum(Ints *a, Int n) {
    Int total = 0;
    for (Int i = 0; i < n; i++)
        total += AT(a, i);
    return total;
}

static Int dot(Ints *a, Ints *b, Int n) {
    Int total = 0;
    for (Int i = 0; i < n; i++)
        total += AT(a, i) * AT(b, i);
    return total;
}

int main(void) {
    Int rounds = read_num(), n = read_num(), total = 0;
    Ints *a = random_array(n, 1), *b = random_array(n, 2);
    for (Int round = 0; round < rounds; round++) {
        AT(a, round % D(n)) = round;
        total += dot(a, b, n) / 1024 - sum(a, n);
    }
    print_num(total);
    return 0;
}
