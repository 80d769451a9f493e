#include "twin.h"

static char *random_text(Int n) {
    char *text = malloc(n);
    for (Int i = 0, seed = 29; i < n; i++) {
        seed = seed * 48271 % 2147483647;
        text[i] = "acgt"[seed / 536870912];
    }
    return text;
}

static Int mismatches(const char *s, Int n, Int shift) {
    Int count = 0;
    for (Int i = 0; i < n - shift; i++)
        if (s[i] != s[i + shift]) count++;
    return count;
}

int main(void) {
    Int rounds = read_num(), n = read_num(), total = 0;
    char *text = random_text(n);
    for (Int round = 0; round < rounds; round++)
        total += mismatches(text, n, round);
    print_num(total);
    return 0;
}
