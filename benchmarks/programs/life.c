#include "twin.h"

static Int next_random(Int seed) { return seed * 48271 % 2147483647; }

static Matrix *new_grid(Int side) {
    Matrix *grid = new_pointers(side);
    for (Int y = 0; y < side; y++)
        AT(grid, y) = new_ints(side);
    return grid;
}

#define CELL(grid, y, x) AT(AT(grid, y), x)

static Int step(Matrix *old, Matrix *young, Int side) {
    Int alive = 0;
    for (Int y = 1; y < side - 1; y++) {
        for (Int x = 1; x < side - 1; x++) {
            Int around = CELL(old, y - 1, x - 1) + CELL(old, y - 1, x) + CELL(old, y - 1, x + 1)
                + CELL(old, y, x - 1) + CELL(old, y, x + 1)
                + CELL(old, y + 1, x - 1) + CELL(old, y + 1, x) + CELL(old, y + 1, x + 1);
            alive += CELL(young, y, x) = around == 3 ? 1 : around == 2 ? CELL(old, y, x) : 0;
        }
    }
    return alive;
}

int main(void) {
    Int generations = read_num();
    Int side = read_num(), seed = 23, total = 0;
    Matrix *a = new_grid(side), *b = new_grid(side);
    for (Int y = 1; y < side - 1; y++) {
        for (Int x = 1; x < side - 1; x++) {
            seed = next_random(seed);
            CELL(a, y, x) = seed < 800000000;
        }
    }
    for (Int generation = 0; generation < generations; generation++) {
        total += step(a, b, side);
        total += step(b, a, side);
    }
    print_num(total);
    return 0;
}
