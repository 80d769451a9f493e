#include "twin.h"

static Int fibonacci(Int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

int main(void) {
    Int first = read_num(), last = read_num();
    for (Int n = first; n <= last; n++)
        print_num(fibonacci(n));
    return 0;
}
