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

static Int smaller_after(Ints *a, Int n, Int i) {
    Int count = 0;
    for (Int j = i + 1; j < n; j++)
        if (AT(a, j) < AT(a, i)) count++;
    return count;
}

static Int between(Ints *a, Int n, Int low, Int high) {
    Int count = 0;
    for (Int i = 0; i < n; i++)
        if (AT(a, i) >= low && AT(a, i) <= high) count++;
    return count;
}

int main(void) {
    Int n = read_num(), inversions = 0, near = 0;
    Ints *a = random_array(n, 4);
    for (Int i = 0; i < n; i++) {
        inversions += smaller_after(a, n, i);
        near += between(a, n, AT(a, i) - 5000, AT(a, i) + 5000);
    }
    print_num(inversions);
    print_num(near);
    return 0;
}
