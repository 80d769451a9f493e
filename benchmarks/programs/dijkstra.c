#include "twin.h"

static Int next_random(Int seed) { return seed * 48271 % 2147483647; }

typedef struct Edge { Int to, cost; struct Edge *next; } Edge;
typedef struct Heap { Ints *keys, *nodes; Int size; } Heap;
typedef ARRAY(Edge *) Graph;

static void push(Heap *h, Int key, Int node) {
    Int i = P(h)->size++;
    while (i > 0) {
        Int parent = (i - 1) / 2;
        if (AT(h->keys, parent) <= key) break;
        AT(h->keys, i) = AT(h->keys, parent);
        AT(h->nodes, i) = AT(h->nodes, parent);
        i = parent;
    }
    AT(h->keys, i) = key;
    AT(h->nodes, i) = node;
}

static void pop(Heap *h) {
    Int i = 0;
    P(h)->size--;
    Int key = AT(h->keys, h->size);
    while (2 * i + 1 < h->size) {
        Int child = 2 * i + 1;
        if (child + 1 < h->size && AT(h->keys, child + 1) < AT(h->keys, child)) child++;
        if (key <= AT(h->keys, child)) break;
        AT(h->keys, i) = AT(h->keys, child);
        AT(h->nodes, i) = AT(h->nodes, child);
        i = child;
    }
    AT(h->keys, i) = key;
    AT(h->nodes, i) = AT(h->nodes, h->size);
}

static Int total_cost(Graph *graph, Int n, Heap *h, Int start) {
    Ints *best = new_ints(n);
    Int total = 0;
    for (Int node = 0; node < n; node++)
        AT(best, node) = 1000000000000;
    AT(best, start) = 0;
    push(h, 0, start);
    while (P(h)->size > 0) {
        Int key = AT(h->keys, 0), node = AT(h->nodes, 0);
        pop(h);
        if (key > AT(best, node)) continue;
        total += key;
        for (Edge *e = AT(graph, node); e; e = e->next) {
            if (key + e->cost < AT(best, e->to)) {
                AT(best, e->to) = key + e->cost;
                push(h, key + e->cost, e->to);
            }
        }
    }
    MANUALLY(free(best));
    return total;
}

int main(void) {
    Int starts = read_num();
    Int n = read_num(), seed = 5, total = 0;
    Graph *graph = new_pointers(n);
    for (Int i = 0; i < 6 * n; i++) {
        Edge *e = NEW(Edge);
        seed = next_random(seed);
        *e = (Edge){seed % n, seed / 3000000 + 1, AT(graph, i / 6)};
        AT(graph, i / 6) = e;
    }
    Heap *h = NEW(Heap);
    *h = (Heap){new_ints(6 * n), new_ints(6 * n), 0};
    for (Int i = 0; i < starts; i++)
        total += total_cost(graph, n, h, i);
    print_num(total);
    return 0;
}
