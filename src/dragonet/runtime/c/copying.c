/* Cheney's copying collector: copy what the roots reach, breadth first, with the copies as the queue.
 *
 * From-space is in two pieces: the survivors of the last collection, and the bump space, where the
 * program allocates. Every collection empties both into to-space. Reusing the one bump space keeps
 * it in the cache, and takes about half the memory of two whole semispaces. Large arrays are cells,
 * which are marked instead of copied. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "cells.h"
#include "copying_log.h"
#include "copying_trace.h"

#define WATCHED __builtin_expect(dragonet_settings.watched, 0)

enum { LARGE_WORDS = (64 << 10) / sizeof(word) };

struct space {
    word *start;
    size_t capacity, used;
};

static struct space bump_space, survivors, to_space;
static size_t allowance; /* words to allocate, large arrays too, until the next collection */
static size_t last_work; /* of the last collection */
static word *to_next;
static struct worklist unscanned_cells;
static size_t frames_visited, roots_visited, roots_in_frame;

/* The header decides: an empty array points just past the end of its space. */
static bool holds(const struct space *space, const word *object) {
    return (uintptr_t)object - sizeof(word) - (uintptr_t)space->start < space->used * sizeof(word);
}

/* The offset that an object would have if from-space were in one piece. */
static size_t relative_address(const word *object) {
    if (holds(&survivors, object))
        return (size_t)(object - survivors.start);
    return survivors.used + (size_t)(object - bump_space.start);
}

static word *copy(word *object) {
    word header = object[-1], *twin = to_next + 1;
    size_t words = object_words(header);
    to_next += words;
    twin[-1] = header;
    for (size_t i = 0; i < words - 1; i++)
        twin[i] = object[i];
    object[-1] = (word)FORWARDED << TAG_SHIFT | (word)twin;
    return twin;
}

static void tell_forward(word **slot, word *object, word header) {
    if (LOGGING)
        log_copy(header, relative_address(object), (size_t)(*slot - to_space.start));
    if (TRACING)
        trace_forward(slot, object);
}

static void tell_scan(word *object) {
    if (LOGGING)
        log_scan(object[-1]);
    if (TRACING)
        trace_scan(object);
}

static inline void forward(word **slot) {
    word *object = *slot;
    if (!object)
        return;
    if (holds(&bump_space, object) || holds(&survivors, object)) {
        word header = object[-1], address = header ^ (word)FORWARDED << TAG_SHIFT;
        *slot = tag_of(header) == FORWARDED ? (word *)address : copy(object);
        if (WATCHED)
            tell_forward(slot, object, header);
    } else if (is_cell(object) && !*cell_state(object)) {
        *cell_state(object) = 1;
        dragonet_push(&unscanned_cells, object);
    }
}

static void enter_frame(size_t roots) {
    LOG("gc: processing stack frame %zu (from top of stack), with %zu pointers\n", frames_visited,
        roots);
    frames_visited++;
    roots_in_frame = 0;
}

static void forward_root(word **slot) {
    LOG("-- processing pointer offset %zu\n", roots_in_frame);
    roots_in_frame++;
    roots_visited++;
    forward(slot);
}

/* Forwards the references of every copy and marked cell. Returns the work that took beyond
 * copying: a word for each object, and the words of the cells. */
static size_t scan(void) {
    size_t work = 0;
    for (word *next = to_space.start; next < to_next || unscanned_cells.count;) {
        if (next == to_next) {
            word *array = unscanned_cells.objects[--unscanned_cells.count];
            work += tag_of(array[-1]) == REFERENCE_ARRAY ? array_length(array[-1]) : 0;
            visit_references(array, forward);
            continue;
        }
        size_t words = object_words(*next);
        if (WATCHED)
            tell_scan(next + 1);
        visit_references(next + 1, forward);
        LOG("-- incrementing scanning ptr by %zu\n", words);
        next += words;
        work++;
    }
    return work;
}

static size_t whole_pages(size_t words) {
    size_t page = PAGE_BYTES / sizeof(word);
    return (words + page - 1) / page * page;
}

/* Gives the pages beyond the first `words` of a space back to the system. */
static void trim(struct space *space, size_t words) {
    size_t kept = whole_pages(words);
    if (kept < space->capacity) {
        munmap(space->start + kept, (space->capacity - kept) * sizeof(word));
        space->capacity = kept;
    }
}

/* Only right after a collection, when the bump space is empty. */
static void release_unused(void) {
    trim(&bump_space, 0);
    trim(&to_space, 0);
    trim(&survivors, survivors.used);
}

/* Makes an empty space hold `words`. It is mapped anew, `factor` times as large, only if it is too
 * small or far too large. */
static bool reserve(struct space *space, size_t words, size_t factor) {
    if (words < space->capacity && space->capacity <= 16 * dragonet_allowance(words))
        return true;
    trim(space, 0);
    size_t capacity = whole_pages(factor * words + LARGE_WORDS);
    space->start = dragonet_map(capacity * sizeof(word));
    if (!space->start)
        return false;
    space->capacity = capacity;
    /* The first pages stay small, so that a small program does not pay to clear a huge one. */
    dragonet_prefer_huge_pages(space->start + LARGE_WORDS, (capacity - LARGE_WORDS) * sizeof(word));
    return true;
}

/* A bump space comes with the room to copy all of it, so a collection never lacks memory. Thus
 * whether a program fits depends on its live data, and not on when it happens to collect. */
static bool reserve_spaces(size_t words, size_t factor) {
    return reserve(&bump_space, words, factor) &&
           reserve(&to_space, survivors.used + words, factor) && dragonet_has_spare_memory();
}

/* Watchers and the stress test must see every allocation, so they close the inline path. */
static void set_allowance(size_t words) {
    allowance = words;
    dragonet_heap.limit = WATCHED || dragonet_settings.stress ? NULL : bump_space.start + words;
}

static size_t bumped_words(void) {
    return (size_t)(dragonet_heap.next - bump_space.start);
}

static size_t room(void) {
    return allowance - bumped_words();
}

/* False if there is too little memory for `wanted` words. */
static bool open_bump_space(size_t wanted) {
    size_t half = dragonet_settings.fixed_words / 2;
    size_t words = half ? half - survivors.used : dragonet_allowance(last_work) + wanted;
    /* Room to grow, if it can be had, saves faulting the pages in again. */
    bool is_open = reserve_spaces(words, 4);
    for (size_t least = wanted + LARGE_WORDS; !is_open; words = least + (words - least) / 2) {
        release_unused();
        is_open = reserve_spaces(words, 1);
        if (is_open || words <= least)
            break;
    }
    dragonet_heap.next = bump_space.start;
    set_allowance(is_open ? words : 0);
    return is_open;
}

static void empty(struct space *space) {
    if (dragonet_settings.stress && space->used)
        memset(space->start, POISON, space->used * sizeof(word));
    space->used = 0;
}

/* Leaves the bump space empty, and yet to be opened. */
static void collect(size_t wanted) {
    /* Only a shared library that has outlived a lack of memory can be without its to-space. */
    size_t most = survivors.used + bumped_words();
    if (to_space.capacity < most && !reserve(&to_space, most, 1))
        dragonet_out_of_memory(NULL);
    bump_space.used = bumped_words();
    if (TRACING) {
        trace_collection(wanted);
        trace_objects(survivors.start, survivors.used);
        trace_objects(bump_space.start, bump_space.used);
        dragonet_visit_roots(&(struct root_visitor){trace_frame, trace_root});
    }
    dragonet_begin_pause();
    to_next = to_space.start;
    frames_visited = roots_visited = 0;
    dragonet_visit_roots(&(struct root_visitor){enter_frame, forward_root});
    LOG("gc: starting scan\n");
    size_t work = scan();
    to_space.used = (size_t)(to_next - to_space.start);
    dragonet_end_pause();

    LOG("gc: swapping from and to spaces (%zu words still live)\n", to_space.used);
    if (TRACING)
        trace_end();
    dragonet_sweep_cells();
    empty(&bump_space);
    empty(&survivors);
    struct space emptied = survivors;
    survivors = to_space;
    to_space = emptied;
    last_work = survivors.used + work + 2 * frames_visited + roots_visited;
}

static word *bump(word header, size_t words, bool zeroed) {
    word *object = dragonet_heap.next + 1;
    dragonet_heap.next += words;
    object[-1] = header;
    return zeroed ? memset(object, 0, (words - 1) * sizeof(word)) : object;
}

static word *allocate_large(word header, size_t words) {
    word *array = NULL;
    if (words <= room() && !dragonet_settings.stress)
        array = dragonet_allocate_cell(header, words);
    if (!array) {
        collect(0);
        array = dragonet_allocate_cell(header, words);
        if (!array) {
            release_unused();
            array = dragonet_allocate_cell(header, words);
        }
        if (!open_bump_space(0))
            return NULL;
    }
    /* Large garbage must bring the next collection nearer, as small garbage does. */
    set_allowance(allowance - (words < room() ? words : room()));
    return array;
}

word *dragonet_collector_allocate(word header, size_t words, bool zeroed) {
    if (words >= LARGE_WORDS && !dragonet_settings.fixed_words && !WATCHED)
        return allocate_large(header, words);
    bool fits = words <= room() && !dragonet_settings.stress;
    LOG("_cflat_alloc: attempting to allocate %zu words...%s\n", words,
        fits ? "successful" : "triggering collection");
    if (!fits) {
        collect(words);
        fits = open_bump_space(words) && words <= room();
        LOG("_cflat_alloc: second attempt to allocate %zu words...%s\n", words,
            fits ? "successful" : "out of memory");
    }
    return fits ? bump(header, words, zeroed) : NULL;
}

size_t dragonet_collector_footprint(void) {
    return bumped_words() + survivors.used + to_space.used + dragonet_cells.footprint;
}

void dragonet_collector_start(void) {
    if (!open_bump_space(0))
        dragonet_out_of_memory(NULL);
    LOG("_cflat_init_gc: allocated heap of %zu words\n", 2 * allowance);
}

void dragonet_collector_finish(void) {}

void dragonet_collector_release(void) {
    release_unused();
    trim(&survivors, 0);
    free(unscanned_cells.objects);
}

void dragonet_store_reference(word **place, word *value) {
    *place = value;
}
