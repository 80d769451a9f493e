#include "twin.h"

typedef struct Tree { struct Tree *left, *right; } Tree;

static Tree *build(Int depth) {
    Tree *t = NEW(Tree);
    if (depth > 0) {
        t->left = build(depth - 1);
        t->right = build(depth - 1);
    } else {
        t->left = t->right = NULL;
    }
    return t;
}

static Int size(Tree *t) {
    return P(t)->left ? 1 + size(t->left) + size(t->right) : 1;
}

static void free_tree(Tree *t) {
    if (t->left) {
        free_tree(t->left);
        free_tree(t->right);
    }
    free(t);
}

int main(void) {
    Int deepest = read_num();
    Tree *lasting = build(deepest + 2);
    for (Int depth = 4, trees = read_num(); depth <= deepest; depth += 4, trees /= 16) {
        Int total = 0;
        for (Int i = 0; i < trees; i++) {
            Tree *t = build(depth);
            total += size(t);
            MANUALLY(free_tree(t));
        }
        print_num(total);
    }
    print_num(size(lasting));
    return 0;
}
