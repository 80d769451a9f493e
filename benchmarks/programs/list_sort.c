#include "twin.h"

static Int next_random(Int seed) { return seed * 48271 % 2147483647; }

typedef struct List { Int head; struct List *tail; } List;

static List *cons(Int head, List *tail) {
    List *cell = NEW(List);
    *cell = (List){head, tail};
    return cell;
}

static List *reverse_onto(List *items, List *rest) {
    return items ? reverse_onto(items->tail, cons(items->head, rest)) : rest;
}

static List *merge(List *a, List *b) {
    List *merged = NULL;
    while (a && b) {
        if (a->head <= b->head) {
            merged = cons(a->head, merged);
            a = a->tail;
        } else {
            merged = cons(b->head, merged);
            b = b->tail;
        }
    }
    return reverse_onto(merged, a ? a : b);
}

static List *sorted(List *items) {
    if (!items || !items->tail) return items;
    List *a = NULL, *b = NULL;
    for (; items; items = items->tail) {
        List *spare = cons(items->head, a);
        a = b;
        b = spare;
    }
    a = sorted(a);
    return merge(a, sorted(b));
}

int main(void) {
    Int seed = 17;
    for (Int round = 0; round < 30; round++) {
        List *items = NULL;
        for (Int i = 0; i < 50000; i++) {
            seed = next_random(seed);
            items = cons(seed, items);
        }
        print_num(P(P(sorted(items))->tail)->head);
    }
    return 0;
}
