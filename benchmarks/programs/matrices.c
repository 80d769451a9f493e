#include "twin.h"

static Matrix *new_matrix(Int n) {
    Matrix *m = new_pointers(n);
    for (Int i = 0; i < n; i++)
        AT(m, i) = new_ints(n);
    return m;
}

static Matrix *multiply(Matrix *a, Matrix *b, Int n) {
    Matrix *c = new_matrix(n);
    for (Int i = 0; i < n; i++) {
        for (Int j = 0; j < n; j++) {
            Int sum = 0;
            for (Int k = 0; k < n; k++)
                sum += AT(AT(a, i), k) * AT(AT(b, k), j);
            AT(AT(c, i), j) = sum % 10007;
        }
    }
    return c;
}

static void free_matrix(Matrix *m, Int n) {
    for (Int i = 0; i < n; i++)
        free(AT(m, i));
    free(m);
}

int main(void) {
    Int rounds = read_num();
    Int n = read_num();
    Matrix *base = new_matrix(n), *power = base;
    for (Int i = 0; i < n; i++)
        for (Int j = 0; j < n; j++)
            AT(AT(base, i), j) = i * j + i + 3 * j;
    for (Int i = 0; i < rounds; i++) {
        Matrix *product = multiply(power, base, n);
        MANUALLY(if (power != base) free_matrix(power, n));
        power = product;
        print_num(AT(AT(power, i), n - 1 - i));
    }
    return 0;
}
