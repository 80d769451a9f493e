#include "twin.h"

static char *random_text(Int n) {
    char *text = malloc(n);
    for (Int i = 0, seed = 29; i < n; i++) {
        seed = seed * 48271 % 2147483647;
        text[i] = "etaoin shrdlu cm"[seed / 134217728];
    }
    return text;
}

static Int adler(const char *s, Int n, Int start) {
    Int a = 1, b = 0;
    for (Int i = start; i < n; i++) {
        a = (a + s[i]) % 65521;
        b = (b + a) % 65521;
    }
    return b * 65536 + a;
}

int main(void) {
    Int rounds = read_num(), n = read_num(), total = 0;
    char *text = random_text(n);
    for (Int round = 0; round < rounds; round++)
        total += adler(text, n, round);
    print_num(total);
    return 0;
}
