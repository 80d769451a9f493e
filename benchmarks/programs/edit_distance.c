#include "twin.h"

static Int next_random(Int seed) { return seed * 48271 % 2147483647; }

static Ints *random_text(Int n, Int seed) {
    Ints *text = new_ints(n);
    for (Int i = 0; i < n; i++) {
        seed = next_random(seed);
        AT(text, i) = seed / 536870912;
    }
    return text;
}

static Int min(Int a, Int b) { return a < b ? a : b; }

static Int distance(Ints *a, Int m, Ints *b, Int n) {
    Ints *above = new_ints(n + 1), *row = new_ints(n + 1);
    for (Int j = 0; j <= n; j++)
        AT(above, j) = j;
    for (Int i = 1; i <= m; i++) {
        AT(row, 0) = i;
        for (Int j = 1; j <= n; j++)
            AT(row, j) = min(min(AT(above, j), AT(row, j - 1)) + 1,
                             AT(above, j - 1) + (AT(a, i - 1) != AT(b, j - 1)));
        Ints *spare = above;
        above = row;
        row = spare;
    }
    Int result = AT(above, n);
    MANUALLY(free(above), free(row));
    return result;
}

int main(void) {
    Int shortest = read_num(), limit = read_num();
    for (Int n = shortest; n < limit; n += 125) {
        Ints *a = random_text(n, n), *b = random_text(n + 9, n + 1);
        print_num(distance(a, n, b, n + 9));
        MANUALLY(free(a), free(b));
    }
    return 0;
}
