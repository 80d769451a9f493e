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
    for (Int n = 4; n <= 13; n++)
        print_num(place(0, n, new_ints(n), new_ints(2 * n), new_ints(2 * n)));
    return 0;
}
