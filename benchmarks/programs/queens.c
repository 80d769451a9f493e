#include "twin.h"

static Int place(Int row, Int n, Ints *columns, Ints *rising, Ints *falling) {
    if (row == n) return 1;
    Int ways = 0;
    for (Int column = 0; column < n; column++) {
        if (AT(columns, column) || AT(rising, row + column) || AT(falling, row - column + n))
            continue;
        AT(columns, column) = AT(rising, row + column) = AT(falling, row - column + n) = 1;
        ways += place(row + 1, n, columns, rising, falling);
        AT(columns, column) = AT(rising, row + column) = AT(falling, row - column + n) = 0;
    }
    return ways;
}

int main(void) {
    Int largest = read_num();
    for (Int n = 4; n <= largest; n++) {
        Ints *columns = new_ints(n), *rising = new_ints(2 * n), *falling = new_ints(2 * n);
        print_num(place(0, n, columns, rising, falling));
        MANUALLY(free(columns), free(rising), free(falling));
    }
    return 0;
}
