#include <math.h>

#include "twin.h"

int main(void) {
    Int n = read_num();
    double *x = malloc(n * sizeof *x), *y = malloc(n * sizeof *y), total = 0;
    for (Int i = 0; i < n; i++) {
        double t = (double)i / n;
        x[i] = t;
        y[i] = t * (1 - t);
    }
    for (Int i = 0; i < n; i++) {
        double energy = 0;
        for (Int j = 0; j < i; j++) {
            double dx = x[i] - x[j], dy = y[i] - y[j];
            energy += 1 / sqrt(dx * dx + dy * dy);
        }
        total += energy;
    }
    print_num(total);
    return 0;
}
