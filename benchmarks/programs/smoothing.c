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

static void smooth(Ints *from, Ints *to, Int n) {
    for (Int i = 1; i < n - 1; i++)
        AT(to, i) = (AT(from, i - 1) + 2 * AT(from, i) + AT(from, i + 1) + 2) / 4;
}

int main(void) {
    Int rounds = read_num(), n = read_num(), total = 0;
    Ints *a = random_array(n, 5), *b = random_array(n, 5);
    for (Int round = 0; round < rounds; round++) {
        smooth(a, b, n);
        smooth(b, a, n);
        total += AT(a, 1) + AT(a, n / 2) + AT(a, n - 2);
    }
    print_num(total);
    return 0;
}
