#include "twin.h"

static Int next_random(Int seed) { return seed * 48271 % 2147483647; }

typedef struct Node { Int key, height; struct Node *left, *right; } Node;

static Int height(Node *t) { return t ? t->height : 0; }

static Node *measured(Node *t) {
    Int left = height(P(t)->left), right = height(t->right);
    t->height = (left > right ? left : right) + 1;
    return t;
}

static Node *rotate_right(Node *t) {
    Node *top = P(t)->left;
    t->left = P(top)->right;
    top->right = measured(t);
    return measured(top);
}

static Node *rotate_left(Node *t) {
    Node *top = P(t)->right;
    t->right = P(top)->left;
    top->left = measured(t);
    return measured(top);
}

static Node *insert(Node *t, Int key) {
    if (!t) {
        t = NEW(Node);
        *t = (Node){key, 1, NULL, NULL};
        return t;
    }
    if (key == t->key) return t;
    if (key < t->key) t->left = insert(t->left, key);
    else t->right = insert(t->right, key);
    Int lean = height(t->left) - height(t->right);
    if (lean > 1) {
        if (key > P(t->left)->key) t->left = rotate_left(t->left);
        return rotate_right(t);
    }
    if (lean < -1) {
        if (key < P(t->right)->key) t->right = rotate_right(t->right);
        return rotate_left(t);
    }
    return measured(t);
}

static Int contains(Node *t, Int key) {
    for (; t; t = key < t->key ? t->left : t->right)
        if (key == t->key) return 1;
    return 0;
}

static void free_tree(Node *t) {
    if (!t) return;
    free_tree(t->left);
    free_tree(t->right);
    free(t);
}

int main(void) {
    Int rounds = read_num(), n = read_num();
    Int seed = 13, found = 0;
    for (Int round = 0; round < rounds; round++) {
        Node *t = NULL;
        for (Int i = 0; i < n; i++) {
            seed = next_random(seed);
            t = insert(t, seed / 20000);
            seed = next_random(seed);
            found += contains(t, seed / 20000);
        }
        print_num(found + height(t));
        MANUALLY(free_tree(t));
    }
    return 0;
}
