#include "twin.h"

typedef struct Tree { struct Tree *left, *right; } Tree;

static Tree *build(Int depth) {
    Tree *t = NEW(Tree);
    if (depth > 0) {
        t->left = build(depth - 1);
        t->right = build(depth - 1);
    }
    return t;
}

static Int size(Tree *t) {
    return P(t)->left ? 1 + size(t->left) + size(t->right) : 1;
}

int main(void) {
    Tree *lasting = build(18);
    for (Int depth = 4, trees = 524288; depth <= 16; depth += 4, trees /= 16) {
        Int total = 0;
        for (Int i = 0; i < trees; i++)
            total += size(build(depth));
        print_num(total);
    }
    print_num(size(lasting));
    return 0;
}
