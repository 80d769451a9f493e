/* Mark and sweep: mark what the roots reach, depth first, then free every other cell. */
#include <stdlib.h>

#include "cells.h"

static struct worklist unscanned;
static size_t slots_visited;

static void mark(word **slot) {
    word *object = *slot;
    slots_visited++;
    if (is_cell(object) && !*cell_state(object)) {
        *cell_state(object) = 1;
        dragonet_push(&unscanned, object);
    }
}

static size_t collect(void) {
    slots_visited = 0;
    dragonet_visit_roots(&(struct root_visitor){.root = mark});
    while (unscanned.count)
        visit_references(unscanned.objects[--unscanned.count], mark);
    dragonet_sweep_cells();
    return slots_visited + dragonet_cells.objects;
}

word *dragonet_collector_allocate(word header, size_t words, bool zeroed) {
    (void)zeroed;
    return dragonet_allocate_collecting(header, words, collect);
}

size_t dragonet_collector_footprint(void) {
    return dragonet_cells.footprint;
}

void dragonet_collector_start(void) {}

void dragonet_collector_finish(void) {}

void dragonet_collector_release(void) {
    free(unscanned.objects);
}

void dragonet_store_reference(word **place, word *value) {
    *place = value;
}
