/* What a header says of its object. */
#ifndef DRAGONET_OBJECT_H
#define DRAGONET_OBJECT_H

#include <stdbool.h>

#include "dragonet.h"

static inline enum tag tag_of(word header) {
    return (enum tag)(header >> TAG_SHIFT);
}

static inline const struct layout *layout_of(word header) {
    return &dragonet_layouts[~header];
}

static inline word array_length(word header) {
    return tag_of(header) == WORD_ARRAY ? header : (uint32_t)header;
}

/* The size of an object, with its header. */
static inline size_t object_words(word header) {
    if (tag_of(header) == RECORD)
        return 1 + layout_of(header)->fields;
    word length = array_length(header);
    return 1 + (tag_of(header) == BYTE_ARRAY ? (length + sizeof(word) - 1) / sizeof(word) : length);
}

/* Calls `visit` on each field or element that holds a reference, nil or not. */
static inline void visit_references(word *object, void (*visit)(word **slot)) {
    word header = object[-1];
    word **slots = (word **)object;
    if (tag_of(header) == RECORD) {
        const struct layout *layout = layout_of(header);
        for (uint32_t i = 0; i < layout->reference_count; i++)
            visit(&slots[layout->references[i]]);
    } else if (tag_of(header) == REFERENCE_ARRAY) {
        for (word i = 0; i < array_length(header); i++)
            visit(&slots[i]);
    }
}

#endif
