/* What the collectors share: settings, statistics and memory. One collector is linked. */
#ifndef DRAGONET_HEAP_H
#define DRAGONET_HEAP_H

#include "object.h"

extern struct heap_settings {
    size_t fixed_words; /* CFLAT_HEAP_WORDS; 0 if the heap grows */
    bool log;           /* CFLAT_GC_LOG */
    bool trace;         /* DRAGONET_GC_TRACE */
    bool watched;       /* the log or the trace: one test for both */
    bool stress;        /* DRAGONET_GC_STRESS */
    bool statistics;    /* DRAGONET_GC_STATS */
} dragonet_settings;

/* Under stress, dead objects are overwritten with this byte, so that a stale reference fails. */
enum { POISON = 0xdb };

void dragonet_start_heap(void);
/* Gives all memory back, when a shared library is closed. */
void dragonet_release_heap(void);
_Noreturn void dragonet_out_of_memory(const char *position);

/* A multiple of the size of a page on every target. */
enum { PAGE_BYTES = 64 << 10 };

/* The bytes that `ulimit -v` and `ulimit -d` allow, or SIZE_MAX. */
size_t dragonet_memory_limit(void);
/* Zeroed pages, or NULL. */
void *dragonet_map(size_t bytes);
/* Whether a little is left for work lists and for the C library. */
bool dragonet_has_spare_memory(void);
void dragonet_prefer_huge_pages(void *start, size_t bytes);

/* The words that may be allocated before the next collection, given the words that the last one
 * had to visit. */
size_t dragonet_allowance(size_t work);

void dragonet_begin_pause(void);
void dragonet_end_pause(void);
void dragonet_print_statistics(void);

/* A stack of objects that wait to be visited. */
struct worklist {
    word **objects;
    size_t count, capacity;
};
void dragonet_push(struct worklist *list, word *object);
/* Set when a work list cannot grow: the collector has then stopped half way. */
extern bool dragonet_is_heap_damaged;

/* More roots: the arrays that the host of a shared library has passed. */
extern struct worklist dragonet_held;

/* Visits the roots of the frames, and then all others. */
void dragonet_visit_roots(const struct root_visitor *visitor);

/* What each collector defines. */

void dragonet_collector_start(void);
void dragonet_collector_finish(void);
void dragonet_collector_release(void);
/* The words of memory that the heap is using now, for the statistics. */
size_t dragonet_collector_footprint(void);
/* An object with this header, or NULL if there is no room. */
word *dragonet_collector_allocate(word header, size_t words, bool zeroed);

#endif
