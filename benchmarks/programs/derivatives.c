#include "twin.h"

typedef struct Term { Int kind, number; struct Term *left, *right; } Term;

static Term *term(Int kind, Int number, Term *left, Term *right) {
    Term *t = NEW(Term);
    *t = (Term){kind, number, left, right};
    return t;
}

static Term *derive(Term *t) {
    if (P(t)->kind < 2) return term(0, t->kind, NULL, NULL);
    if (t->kind == 2) return term(2, 0, derive(t->left), derive(t->right));
    return term(2, 0, term(3, 0, derive(t->left), t->right), term(3, 0, t->left, derive(t->right)));
}

static Int value_at(Term *t, Int x) {
    if (P(t)->kind == 0) return t->number;
    if (t->kind == 1) return x;
    if (t->kind == 2) return value_at(t->left, x) + value_at(t->right, x);
    return value_at(t->left, x) * value_at(t->right, x);
}

int main(void) {
    Int total = 0;
    for (Int round = 0; round < 12000; round++) {
        Term *t = term(1, 0, NULL, NULL);
        for (Int i = 0; i < 6; i++)
            t = term(3, 0, t, term(2, 0, term(1, 0, NULL, NULL), term(0, i + round / 1000, NULL, NULL)));
        total += value_at(derive(derive(derive(derive(t)))), 2);
    }
    print_num(total);
    return 0;
}
