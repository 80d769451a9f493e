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

static Int min(Int a, Int b) { return a < b ? a : b; }

static Int cheapest(Matrix *costs, Int width, Int height, Int end) {
    Ints *above = new_ints(width), *row = new_ints(width);
    for (Int y = 0; y < height; y++) {
        Int x = 1;
        AT(row, 0) = AT(AT(costs, y), 0) + min(AT(above, 0), AT(above, 1));
        for (; x < width - 1; x++)
            AT(row, x) = AT(AT(costs, y), x) + min(min(AT(above, x - 1), AT(above, x)), AT(above, x + 1));
        AT(row, x) = AT(AT(costs, y), x) + min(AT(above, x - 1), AT(above, x));
        Ints *spare = above;
        above = row;
        row = spare;
    }
    Int result = AT(above, end);
    MANUALLY(free(above), free(row));
    return result;
}

int main(void) {
    Int rounds = read_num(), width = read_num(), height = read_num(), total = 0;
    Matrix *costs = new_pointers(height);
    for (Int y = 0; y < height; y++)
        AT(costs, y) = random_array(width, y + 1);
    for (Int round = 0; round < rounds; round++)
        total += cheapest(costs, width, height, round * width / D(rounds));
    print_num(total);
    return 0;
}
