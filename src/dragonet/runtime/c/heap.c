/* The part of the heap that is the same under every collector. */
#include "heap.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "cells.h"
#include "copying_trace.h"
#include "process.h"

enum {
    /* Small enough to stay in the cache, large enough that collections are rare. */
    LEAST_ALLOWANCE = (4 << 20) / sizeof(word),
    /* Each word that a collection visits is paid for by this many newly allocated. */
    ALLOWANCE_PER_WORD = 2,
    HUGE_PAGE_BYTES = 2 << 20,
    SPARE_BYTES = 1 << 20,
};

/* No machine has this much memory, and sizes below it cannot overflow. */
static const word MOST_WORDS = (word)1 << 44;

struct bump_region dragonet_heap;
struct heap_settings dragonet_settings;
struct worklist dragonet_held;
bool dragonet_is_heap_damaged;
static bool is_limited;

static struct {
    size_t collections, peak_words;
    double began, paused, longest_pause;
} statistics;

static bool is_set(const char *variable) {
    const char *value = getenv(variable);
    return value && *value && strcmp(value, "0") != 0;
}

static size_t fixed_heap_words(void) {
    const char *text = getenv("CFLAT_HEAP_WORDS");
    if (!text || !*text)
        return 0;
    char *end;
    long long words = strtoll(text, &end, 10);
    if (*end || words <= 0 || words % 2 || (word)words > MOST_WORDS)
        dragonet_refuse("CFLAT_HEAP_WORDS must be a positive even number, at most 2^44");
    return (size_t)words;
}

static size_t limit_on(int resource) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return SIZE_MAX;
    return (size_t)limit.rlim_cur;
}

size_t dragonet_memory_limit(void) {
    size_t addresses = limit_on(RLIMIT_AS), data = limit_on(RLIMIT_DATA);
    return addresses < data ? addresses : data;
}

void dragonet_start_heap(void) {
    is_limited = dragonet_memory_limit() != SIZE_MAX;
#if defined(__GLIBC__) && !defined(DRAGONET_SHARED) /* a library leaves its host's malloc alone */
    /* Large objects die in batches. Keep their pages, or the next batch faults them all in again.
     * But under a limit, give them back: what is kept could be the room that something else needs. */
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_THRESHOLD, is_limited ? PAGE_BYTES : 32 << 20);
    mallopt(M_TRIM_THRESHOLD, is_limited ? PAGE_BYTES : 128 << 20);
#endif
    dragonet_settings = (struct heap_settings){
        .fixed_words = fixed_heap_words(),
        .log = is_set("CFLAT_GC_LOG"),
        .trace = is_set("DRAGONET_GC_TRACE"),
        .stress = is_set("DRAGONET_GC_STRESS"),
        .statistics = is_set("DRAGONET_GC_STATS"),
    };
    dragonet_settings.watched = dragonet_settings.log || dragonet_settings.trace;
    dragonet_collector_start();
}

void dragonet_release_heap(void) {
    dragonet_collector_release();
    dragonet_release_cells();
    dragonet_release_frames();
    free(dragonet_held.objects);
}

void dragonet_out_of_memory(const char *position) {
    dragonet_panic("out of memory", position);
}

static word *allocate(word header, size_t words, bool zeroed, const char *position) {
    word *object = dragonet_collector_allocate(header, words, zeroed);
    if (!object)
        dragonet_out_of_memory(position);
    if (TRACING)
        trace_new(object, position);
    return object;
}

word *dragonet_new(word header, word words, const char *position) {
    return allocate(header, words, false, position);
}

word *dragonet_new_array(word shifted_tag, word length, const char *position) {
    if (length > (shifted_tag ? UINT32_MAX : MOST_WORDS))
        dragonet_out_of_memory(position);
    word header = shifted_tag | length;
    return allocate(header, object_words(header), true, position);
}

void *dragonet_map(size_t bytes) {
    int flags = MAP_PRIVATE | MAP_ANON;
#ifdef MAP_NORESERVE
    flags |= MAP_NORESERVE;
#endif
    void *start = mmap(NULL, bytes, PROT_READ | PROT_WRITE, flags, -1, 0);
    return start == MAP_FAILED ? NULL : start;
}

bool dragonet_has_spare_memory(void) {
    if (!is_limited)
        return true;
    void *spare = dragonet_map(SPARE_BYTES);
    return spare && munmap(spare, SPARE_BYTES) == 0;
}

void dragonet_prefer_huge_pages(void *start, size_t bytes) {
    uintptr_t first = ((uintptr_t)start + HUGE_PAGE_BYTES - 1) & -(uintptr_t)HUGE_PAGE_BYTES;
    uintptr_t last = ((uintptr_t)start + bytes) & -(uintptr_t)HUGE_PAGE_BYTES;
    if (first < last) {
#ifdef MADV_HUGEPAGE
        madvise((void *)first, last - first, MADV_HUGEPAGE);
#endif
    }
}

size_t dragonet_allowance(size_t work) {
    return LEAST_ALLOWANCE + work * ALLOWANCE_PER_WORD;
}

void dragonet_push(struct worklist *list, word *object) {
    if (list->count == list->capacity) {
        size_t capacity = list->capacity ? 2 * list->capacity : 1024;
        word **objects = realloc(list->objects, capacity * sizeof *objects);
        if (!objects) {
            dragonet_is_heap_damaged = list != &dragonet_held;
            dragonet_out_of_memory(NULL);
        }
        *list = (struct worklist){objects, list->count, capacity};
    }
    list->objects[list->count++] = object;
}

void dragonet_visit_roots(const struct root_visitor *visitor) {
    dragonet_visit_frames(visitor);
    size_t globals = &dragonet_global_references ? dragonet_global_references : 0;
    if (globals && visitor->frame) /* logs show them as the outermost frame */
        visitor->frame(globals);
    for (size_t i = 0; i < globals; i++)
        visitor->root((word **)&dragonet_globals[i]);
    for (size_t i = 0; i < dragonet_held.count; i++)
        visitor->root(&dragonet_held.objects[i]);
}

static double milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static void note_footprint(void) {
    size_t words = dragonet_collector_footprint();
    if (words > statistics.peak_words)
        statistics.peak_words = words;
}

void dragonet_begin_pause(void) {
    if (!dragonet_settings.statistics)
        return;
    note_footprint();
    statistics.collections++;
    statistics.began = milliseconds();
}

void dragonet_end_pause(void) {
    if (!dragonet_settings.statistics)
        return;
    double pause = milliseconds() - statistics.began;
    statistics.paused += pause;
    if (pause > statistics.longest_pause)
        statistics.longest_pause = pause;
    note_footprint();
}

void dragonet_print_statistics(void) {
    if (!dragonet_settings.statistics)
        return;
    note_footprint();
    fprintf(stderr, "gc: %zu collections, paused %.3f ms (longest %.3f ms), peak heap %zu bytes\n",
            statistics.collections, statistics.paused, statistics.longest_pause,
            statistics.peak_words * sizeof(word));
}
