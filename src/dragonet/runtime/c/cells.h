/* Objects that never move. A cell is a state word, which belongs to the collector and starts at 0,
 * and then the object. Small cells come from free lists by size, and large ones from malloc. */
#ifndef DRAGONET_CELLS_H
#define DRAGONET_CELLS_H

#include "heap.h"

/* Tells a byte array in a cell from constant data, which has no state word. */
static const word IN_CELL = (word)1 << 32;

static inline bool is_cell(const word *object) {
    return object && (tag_of(object[-1]) != BYTE_ARRAY || object[-1] & IN_CELL);
}

static inline word *cell_state(word *object) {
    return &object[-2];
}

extern struct cell_totals {
    size_t objects, words; /* in use, with headers but not state words */
    size_t footprint;      /* words taken from the system */
} dragonet_cells;

/* An object with zeroed data, or NULL if the system has no room. */
word *dragonet_allocate_cell(word header, size_t words);
void dragonet_free_cell(word *object);
void dragonet_release_cells(void);

/* Frees each cell whose state is 0, and sets the state of the others to 0. */
void dragonet_sweep_cells(void);

/* Allocates a cell, calling `collect` first when the allowance is used up or there is no room.
 * `collect` returns how many words it visited. */
word *dragonet_allocate_collecting(word header, size_t words, size_t (*collect)(void));

#endif
