#include "twin.h"

static void spread(const double *old, double *young, Int n) {
    for (Int i = 1; i < n - 1; i++)
        young[i] = old[i] + 0.2 * (old[i - 1] - 2 * old[i] + old[i + 1]);
}

int main(void) {
    Int steps = read_num(), n = read_num();
    double *a = malloc(n * sizeof *a), *b = malloc(n * sizeof *b), total = 0;
    for (Int i = 0; i < n; i++)
        a[i] = b[i] = 20;
    a[0] = b[0] = 100;
    for (Int k = 0; k < steps; k++) {
        spread(a, b, n);
        spread(b, a, n);
    }
    for (Int i = 0; i < n; i++)
        total += a[i];
    print_num(100 * total);
    return 0;
}
