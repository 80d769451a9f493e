#include "twin.h"

static Int fibonacci(Int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

int main(void) {
    for (Int n = 30; n <= 41; n++)
        print_num(fibonacci(n));
    return 0;
}
