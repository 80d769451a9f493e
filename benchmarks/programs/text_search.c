#include "twin.h"

static char *random_text(Int n) {
    char *text = malloc(n);
    for (Int i = 0, seed = 29; i < n; i++) {
        seed = seed * 48271 % 2147483647;
        text[i] = "etaoin shrdlu cm"[seed / 134217728];
    }
    return text;
}

static Int occurrences(const char *s, Int n, const char *word, Int length) {
    Int last = length - 1, skips[256], count = 0;
    for (Int c = 0; c < 256; c++)
        skips[c] = length;
    for (Int i = 0; i < last; i++)
        skips[(unsigned char)word[i]] = last - i;
    for (Int at = 0; at + last < n; at += skips[(unsigned char)s[at + last]]) {
        Int i = last;
        while (i >= 0 && s[at + i] == word[i]) i--;
        if (i < 0) count++;
    }
    return count;
}

int main(void) {
    Int rounds = read_num(), n = read_num(), total = 0;
    char *text = random_text(n);
    for (Int round = 0; round < rounds; round++)
        total += occurrences(text, n, text + round, 3 + round * 8 / rounds);
    print_num(total);
    return 0;
}
