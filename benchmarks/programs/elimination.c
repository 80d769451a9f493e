#include "twin.h"

static double eliminate(double **m, Int n) {
    double trace = 0;
    for (Int k = 0; k < n; k++) {
        for (Int i = k + 1; i < n; i++) {
            double *row = m[i], *pivot = m[k], factor = row[k] / pivot[k];
            for (Int j = k + 1; j < n; j++)
                row[j] -= factor * pivot[j];
        }
        trace += m[k][k];
    }
    return trace;
}

int main(void) {
    Int rounds = read_num(), n = read_num();
    double **m = malloc(n * sizeof *m), total = 0;
    for (Int i = 0; i < n; i++)
        m[i] = malloc(n * sizeof **m);
    for (Int round = 0; round < rounds; round++) {
        for (Int i = 0; i < n; i++) {
            for (Int j = 0; j < n; j++)
                m[i][j] = 1.0 / (i + j + 1);
            m[i][i] += round + 10;
        }
        total += eliminate(m, n);
    }
    print_num(100 * total);
    return 0;
}
