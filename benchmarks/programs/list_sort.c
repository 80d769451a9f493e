#include "twin.h"

static Int next_random(Int seed) { return seed * 48271 % 2147483647; }

typedef struct List { Int head; struct List *tail; } List;

static List *cons(Int head, List *tail) {
    List *cell = NEW(List);
    *cell = (List){head, tail};
    return cell;
}

/* The tail, once the first cell is no longer needed. */
static List *drop(List *items) {
    List *tail = items->tail;
    MANUALLY(free(items));
    return tail;
}

static List *reverse_onto(List *items, List *rest) {
    for (; items; items = drop(items))
        rest = cons(items->head, rest);
    return rest;
}

static List *merge(List *a, List *b) {
    List *merged = NULL;
    while (a && b) {
        if (a->head <= b->head) {
            merged = cons(a->head, merged);
            a = drop(a);
        } else {
            merged = cons(b->head, merged);
            b = drop(b);
        }
    }
    return reverse_onto(merged, a ? a : b);
}

static List *sorted(List *items) {
    if (!items || !items->tail) return items;
    List *a = NULL, *b = NULL;
    for (; items; items = drop(items)) {
        List *spare = cons(items->head, a);
        a = b;
        b = spare;
    }
    a = sorted(a);
    return merge(a, sorted(b));
}

int main(void) {
    Int rounds = read_num(), n = read_num();
    Int seed = 17;
    for (Int round = 0; round < rounds; round++) {
        List *items = NULL;
        for (Int i = 0; i < n; i++) {
            seed = next_random(seed);
            items = cons(seed, items);
        }
        items = sorted(items);
        print_num(P(P(items)->tail)->head);
        MANUALLY(while (items) items = drop(items));
    }
    return 0;
}
