/* Deferred reference counting (Deutsch and Bobrow).
 *
 * Only references from the heap are counted, so assigning a variable costs nothing. An object with
 * a count of zero may still be held by a variable; it waits in the zero count table until the next
 * collection has looked at the roots. A cycle keeps its own counts above zero, and leaks. */
#include <stdio.h>
#include <stdlib.h>

#include "cells.h"

/* A cell's state is twice its count, plus one while it is in the table. */
enum { IN_TABLE = 1, ONE = 2 };

static struct worklist zero_count_table;
static size_t roots_visited;

static void enter_table(word *object) {
    *cell_state(object) = IN_TABLE;
    dragonet_push(&zero_count_table, object);
}

static void increment(word **slot) {
    if (is_cell(*slot))
        *cell_state(*slot) += ONE;
}

static void decrement(word **slot) {
    if (is_cell(*slot) && (*cell_state(*slot) -= ONE) == 0)
        enter_table(*slot);
}

void dragonet_store_reference(word **place, word *value) {
    increment(&value);
    decrement(place);
    *place = value;
}

/* Freeing an object may bring its children into the table, which so serves as the work list. */
static void free_uncounted(void) {
    while (zero_count_table.count) {
        word *object = zero_count_table.objects[--zero_count_table.count];
        if ((*cell_state(object) -= IN_TABLE) == 0) {
            visit_references(object, decrement);
            dragonet_free_cell(object);
        }
    }
}

static void count_root(word **slot) {
    roots_visited++;
    increment(slot);
}

static size_t collect(void) {
    roots_visited = 0;
    dragonet_visit_roots(&(struct root_visitor){.root = count_root});
    free_uncounted();
    dragonet_visit_roots(&(struct root_visitor){.root = decrement});
    return roots_visited;
}

word *dragonet_collector_allocate(word header, size_t words, bool zeroed) {
    (void)zeroed;
    word *object = dragonet_allocate_collecting(header, words, collect);
    if (object)
        enter_table(object);
    return object;
}

size_t dragonet_collector_footprint(void) {
    return dragonet_cells.footprint;
}

void dragonet_collector_start(void) {}

/* At the end there are no roots, so whatever keeps a count is in a cycle or hangs from one. */
void dragonet_collector_finish(void) {
    free_uncounted();
    size_t leaked = dragonet_cells.objects;
    if (leaked)
        fprintf(stderr, "gc: reference cycles leaked %zu object%s (%zu bytes)\n", leaked,
                leaked == 1 ? "" : "s", dragonet_cells.words * sizeof(word));
}

void dragonet_collector_release(void) {
    free(zero_count_table.objects);
}
