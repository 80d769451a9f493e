#include "twin.h"

static Int next_random(Int seed) { return seed * 48271 % 2147483647; }

typedef struct Scanner { Ints *text; Int at, value; } Scanner;

static int is_digit(Int c) { return c >= '0' && c <= '9'; }
static int is_letter(Int c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

static Int next_token(Scanner *s) {
    while (AT(P(s)->text, s->at) == ' ' || AT(s->text, s->at) == '\n') s->at++;
    Int c = AT(s->text, s->at);
    if (c == 0) return 0;
    s->value = 0;
    if (is_letter(c)) {
        for (; is_letter(AT(s->text, s->at)) || is_digit(AT(s->text, s->at)); s->at++)
            s->value += AT(s->text, s->at);
        return 1;
    }
    if (is_digit(c)) {
        for (; is_digit(AT(s->text, s->at)); s->at++)
            s->value = 10 * s->value + AT(s->text, s->at) - '0';
        return 2;
    }
    s->value = c;
    s->at++;
    if (c >= '<' && c <= '>' && AT(s->text, s->at) == '=') s->at++;
    return 3;
}

static Int character(Int r) { return r < 52 ? 'a' + r / 2 : r < 75 ? r - 12 : r < 97 ? ' ' : '\n'; }

int main(void) {
    Int rounds = read_num(), n = read_num(), seed = 37, total = 0;
    Scanner s = {new_ints(n + 1), 0, 0};
    for (Int i = 0; i < n; i++) {
        seed = next_random(seed);
        AT(s.text, i) = character(seed / 21474837);
    }
    for (Int i = 0; i < rounds; i++) {
        s.at = i;
        for (Int kind; (kind = next_token(&s)) != 0;)
            total += kind * s.value;
    }
    print_num(total);
    return 0;
}
