#include "twin.h"

typedef struct Term { Int kind, number; struct Term *left, *right; MANUALLY(Int owners;) } Term;

/* A derivative shares terms with its function, so plain C counts references. */
static Term *shared(Term *t) {
    MANUALLY(t->owners++);
    return t;
}

#ifdef PLAIN
static void release(Term *t) {
    if (--t->owners > 0) return;
    if (t->kind >= 2) {
        release(t->left);
        release(t->right);
    }
    free(t);
}
#endif

static Term *term(Int kind, Int number, Term *left, Term *right) {
    Term *t = NEW(Term);
    *t = (Term){kind, number, left, right, MANUALLY(1)};
    return t;
}

static Term *derive(Term *t) {
    if (P(t)->kind < 2) return term(0, t->kind, NULL, NULL);
    if (t->kind == 2) return term(2, 0, derive(t->left), derive(t->right));
    return term(2, 0, term(3, 0, derive(t->left), shared(t->right)),
                term(3, 0, shared(t->left), derive(t->right)));
}

static Int value_at(Term *t, Int x) {
    if (P(t)->kind == 0) return t->number;
    if (t->kind == 1) return x;
    if (t->kind == 2) return value_at(t->left, x) + value_at(t->right, x);
    return value_at(t->left, x) * value_at(t->right, x);
}

int main(void) {
    Int rounds = read_num(), factors = read_num();
    Int total = 0;
    for (Int round = 0; round < rounds; round++) {
        Term *t = term(1, 0, NULL, NULL);
        for (Int i = 0; i < factors; i++)
            t = term(3, 0, t, term(2, 0, term(1, 0, NULL, NULL), term(0, i + round / 1000, NULL, NULL)));
        for (Int i = 0; i < 4; i++) {
            Term *derivative = derive(t);
            MANUALLY(release(t));
            t = derivative;
        }
        total += value_at(t, 2);
        MANUALLY(release(t));
    }
    print_num(total);
    return 0;
}
