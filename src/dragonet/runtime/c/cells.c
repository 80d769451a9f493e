/* Segregated free lists: the nth list has the free cells for objects of n words. */
#include "cells.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SMALL_WORDS = 64, FIRST_BLOCK_CELLS = 4, BLOCK_WORDS = 4096 };

/* The state of a cell on a free list. Its header then links to the next. */
static const word FREE = ~(word)0;

/* Cells of one size. */
struct block {
    struct block *next;
    size_t cell_words, cell_count;
    word cells[];
};

struct large_cell {
    struct large_cell *next, **link; /* `link` is what points at this cell */
    word state, header, data[];
};

struct cell_totals dragonet_cells;
static word *free_lists[MOST_SMALL_WORDS + 1];
static struct block *blocks;
static struct large_cell *large_cells;

static void link_free(word *object, size_t words) {
    *cell_state(object) = FREE;
    object[-1] = (word)free_lists[words];
    free_lists[words] = object;
}

static word *object_in(struct block *block, size_t index) {
    return &block->cells[index * block->cell_words + 2];
}

/* Blocks start small and double, so that sweeping a small heap is quick. */
static bool add_block(size_t words) {
    static size_t last_count[MOST_SMALL_WORDS + 1];
    size_t cell_words = words + 1, count = last_count[words] ? last_count[words] : FIRST_BLOCK_CELLS;
    if (2 * count * cell_words <= BLOCK_WORDS)
        count *= 2;
    struct block *block = malloc(sizeof *block + count * cell_words * sizeof(word));
    if (!block)
        return false;
    *block = (struct block){blocks, cell_words, count};
    blocks = block;
    last_count[words] = count;
    dragonet_cells.footprint += count * cell_words;
    while (count--)
        link_free(object_in(block, count), words);
    return true;
}

static word *allocate_small(size_t words) {
    if (!free_lists[words] && !add_block(words))
        return NULL;
    word *object = free_lists[words];
    free_lists[words] = (word *)object[-1];
    return memset(object, 0, (words - 1) * sizeof(word));
}

static word *allocate_large(size_t words) {
    size_t bytes = sizeof(struct large_cell) + (words - 1) * sizeof(word);
    struct large_cell *cell = calloc(1, bytes);
    if (!cell)
        return NULL;
    dragonet_prefer_huge_pages(cell, bytes);
    cell->next = large_cells;
    cell->link = &large_cells;
    if (large_cells)
        large_cells->link = &cell->next;
    large_cells = cell;
    dragonet_cells.footprint += words;
    return cell->data;
}

word *dragonet_allocate_cell(word header, size_t words) {
    word *object = words <= MOST_SMALL_WORDS ? allocate_small(words) : allocate_large(words);
    if (!object)
        return NULL;
    *cell_state(object) = 0;
    object[-1] = tag_of(header) == BYTE_ARRAY ? header | IN_CELL : header;
    dragonet_cells.objects++;
    dragonet_cells.words += words;
    return object;
}

void dragonet_free_cell(word *object) {
    size_t words = object_words(object[-1]);
    dragonet_cells.objects--;
    dragonet_cells.words -= words;
    if (dragonet_settings.stress)
        memset(object, POISON, (words - 1) * sizeof(word));
    if (words <= MOST_SMALL_WORDS) {
        link_free(object, words);
        return;
    }
    struct large_cell *cell = (void *)((char *)object - offsetof(struct large_cell, data));
    *cell->link = cell->next;
    if (cell->next)
        cell->next->link = cell->link;
    dragonet_cells.footprint -= words;
    free(cell);
}

void dragonet_release_cells(void) {
    for (struct block *next; blocks; blocks = next) {
        next = blocks->next;
        free(blocks);
    }
    for (struct large_cell *next; large_cells; large_cells = next) {
        next = large_cells->next;
        free(large_cells);
    }
}

static void sweep(word *object) {
    if (*cell_state(object) == 0)
        dragonet_free_cell(object);
    else if (*cell_state(object) != FREE)
        *cell_state(object) = 0;
}

void dragonet_sweep_cells(void) {
    /* Backwards, so that the free lists hand out ascending addresses. */
    for (struct block *block = blocks; block; block = block->next)
        for (size_t i = block->cell_count; i--;)
            sweep(object_in(block, i));
    for (struct large_cell *cell = large_cells, *next; cell; cell = next) {
        next = cell->next;
        sweep(cell->data);
    }
}

static word *allocate_within_limit(word header, size_t words) {
    size_t limit = dragonet_settings.fixed_words;
    if (limit && dragonet_cells.words + words > limit)
        return NULL;
    return dragonet_allocate_cell(header, words);
}

word *dragonet_allocate_collecting(word header, size_t words, size_t (*collect)(void)) {
    static size_t allocated, last_work;
    allocated += words;
    if (!dragonet_settings.stress && allocated <= dragonet_allowance(last_work)) {
        word *object = allocate_within_limit(header, words);
        if (object)
            return object;
    }
    dragonet_begin_pause();
    last_work = collect();
    dragonet_end_pause();
    allocated = 0;
    return allocate_within_limit(header, words);
}
