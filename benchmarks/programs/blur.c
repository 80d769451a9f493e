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

static void blur(Ints *from, Ints *to, Int width, Int height) {
    for (Int y = 1; y < height - 1; y++) {
        for (Int x = 1; x < width - 1; x++) {
            Int at = y * width + x;
            AT(to, at) = (4 * AT(from, at) + AT(from, at - 1) + AT(from, at + 1)
                          + AT(from, at - width) + AT(from, at + width)) / 8;
        }
    }
}

int main(void) {
    Int rounds = read_num(), width = read_num(), height = read_num(), n = width * height, total = 0;
    Ints *a = random_array(n, 6), *b = random_array(n, 6);
    for (Int round = 0; round < rounds; round++) {
        blur(a, b, width, height);
        blur(b, a, width, height);
        total += AT(a, width + 1) + AT(a, n / 2 + width / 3) + AT(a, n - width - 2);
    }
    print_num(total);
    return 0;
}
