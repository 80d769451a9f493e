#include "twin.h"

static Int ackermann(Int m, Int n) {
    if (m == 0) return n + 1;
    if (n == 0) return ackermann(m - 1, 1);
    return ackermann(m - 1, ackermann(m, n - 1));
}

static Int tak(Int x, Int y, Int z) {
    return y >= x ? z : tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y));
}

int main(void) {
    Int m = read_num(), first = read_num(), last = read_num();
    for (Int n = first; n <= last; n++) {
        print_num(ackermann(m, n));
        print_num(tak(3 * n, 2 * n, n));
    }
    return 0;
}
