#include "twin.h"

static Int chain_length(Int n) {
    Int steps = 1;
    for (; n != 1; steps++)
        n = n % 2 == 0 ? n / 2 : 3 * n + 1;
    return steps;
}

int main(void) {
    Int limit = read_num();
    Int longest = 0, best = 0;
    for (Int start = 1; start < limit; start++) {
        Int steps = chain_length(start);
        if (steps > longest) {
            longest = steps;
            best = start;
        }
    }
    print_num(best);
    print_num(longest);
    return 0;
}
