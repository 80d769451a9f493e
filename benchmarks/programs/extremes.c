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

static Int spread(Ints *a, Int start, Int end) {
    Int least = AT(a, start), most = least;
    for (Int i = start + 1; i < end; i++) {
        if (AT(a, i) < least) least = AT(a, i);
        if (AT(a, i) > most) most = AT(a, i);
    }
    return most - least;
}

int main(void) {
    Int windows = read_num(), width = read_num(), total = 0;
    Ints *a = random_array(windows + width, 3);
    for (Int start = 0; start < windows; start++)
        total += spread(a, start, start + width);
    print_num(total);
    return 0;
}
