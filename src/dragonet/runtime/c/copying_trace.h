/* The trace of DRAGONET_GC_TRACE, which explorer/heap_trace.py reads from standard error.
 *
 *   new ADDRESS POSITION         an allocation
 *   collect WORDS                a collection begins, to make room for so many words
 *   object ADDRESS KIND VALUE…   each object of from-space, in order
 *   frame                        each frame, from the innermost
 *   root SLOT VALUE              each root of that frame
 *   forward SLOT OLD NEW         a root or a field is updated, after a copy if this is the first
 *   scan ADDRESS                 the fields of a copy are next
 *   end
 *
 * Numbers are decimal. A reference is @ADDRESS; one to bytes goes on with = and the first of them,
 * in hexadecimal, as constant data is in no space. */
#ifndef DRAGONET_COPYING_TRACE_H
#define DRAGONET_COPYING_TRACE_H

#include <inttypes.h>
#include <stdio.h>

#include "heap.h"

#define TRACING __builtin_expect(dragonet_settings.trace, 0)
#define TRACE(...) (void)fprintf(stderr, __VA_ARGS__)
#define ADDRESS " %" PRIuPTR

enum { TRACED_BYTES = 32 };

static inline void trace_new(const word *object, const char *position) {
    TRACE("new" ADDRESS " ", (uintptr_t)object);
    for (const char *c = position; c && *c; c++)
        TRACE("%c", *c == '\n' ? ' ' : *c);
    TRACE("\n");
}

static inline void trace_reference(const word *object) {
    TRACE(" @%" PRIuPTR, (uintptr_t)object);
    if (object && tag_of(object[-1]) == BYTE_ARRAY) {
        TRACE("=");
        for (word i = 0; i < array_length(object[-1]) && i < TRACED_BYTES; i++)
            TRACE("%02x", ((const unsigned char *)object)[i]);
    }
}

static inline bool is_reference_at(word header, size_t index) {
    if (tag_of(header) != RECORD)
        return tag_of(header) == REFERENCE_ARRAY;
    const struct layout *layout = layout_of(header);
    for (uint32_t i = 0; i < layout->reference_count; i++)
        if (layout->references[i] == index)
            return true;
    return false;
}

static inline void trace_objects(const word *start, size_t words) {
    for (const word *next = start; next < start + words; next += object_words(*next)) {
        const word header = *next, *object = next + 1;
        enum tag tag = tag_of(header);
        TRACE("object" ADDRESS " %s", (uintptr_t)object,
              tag == RECORD ? "record" : tag == BYTE_ARRAY ? "bytes" : "array");
        for (size_t i = 0; i < object_words(header) - 1; i++) {
            if (is_reference_at(header, i))
                trace_reference((const word *)object[i]);
            else
                TRACE(" %" PRId64, (int64_t)object[i]);
        }
        TRACE("\n");
    }
}

static inline void trace_collection(size_t wanted) {
    TRACE("collect %zu\n", wanted);
}

static inline void trace_frame(size_t roots) {
    (void)roots;
    TRACE("frame\n");
}

static inline void trace_root(word **slot) {
    TRACE("root" ADDRESS, (uintptr_t)slot);
    trace_reference(*slot);
    TRACE("\n");
}

static inline void trace_forward(word **slot, const word *old) {
    TRACE("forward" ADDRESS ADDRESS ADDRESS "\n", (uintptr_t)slot, (uintptr_t)old, (uintptr_t)*slot);
}

static inline void trace_scan(const word *object) {
    TRACE("scan" ADDRESS "\n", (uintptr_t)object);
}

static inline void trace_end(void) {
    TRACE("end\n");
}

#endif
