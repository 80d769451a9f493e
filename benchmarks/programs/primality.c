#include "twin.h"

static Int power(Int base, Int exponent, Int m) {
    Int result = 1;
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2 == 1) result = result * base % D(m);
        base = base * base % D(m);
    }
    return result;
}

static Int passes(Int n, Int base) {
    Int odd = n - 1, twos = 0;
    for (; odd % 2 == 0; odd /= 2)
        twos++;
    Int x = power(base, odd, n);
    if (x == 1) return 1;
    for (; twos > 0; twos--) {
        if (x == n - 1) return 1;
        x = x * x % D(n);
    }
    return 0;
}

int main(void) {
    Int n = read_num(), end = n + read_num(), primes = 0;
    for (; n < end; n += 2)
        if (passes(n, 2) && passes(n, 7) && passes(n, 61)) primes++;
    print_num(primes);
    return 0;
}
