/* The log of CFLAT_GC_LOG, in the wording of the course that defined cflat. */
#ifndef DRAGONET_COPYING_LOG_H
#define DRAGONET_COPYING_LOG_H

#include <inttypes.h>
#include <stdio.h>

#include "heap.h"

#define LOGGING __builtin_expect(dragonet_settings.log, 0)
#define LOG(...) (LOGGING ? (void)printf(__VA_ARGS__) : (void)0)

static void log_header(word header) {
    if (tag_of(header) == FORWARDED) {
        printf("[Forwarded]\n");
    } else if (tag_of(header) == RECORD) {
        const struct layout *layout = layout_of(header);
        printf("[Struct, size = %" PRIu32 ", ptr offsets =", layout->fields);
        for (uint32_t i = 0; i < layout->reference_count; i++)
            printf(" %" PRIu32, layout->references[i]);
        printf(layout->reference_count ? "]\n" : " none]\n");
    } else {
        printf("[Array, len = %" PRIu64 ", ptrs = %s]\n", array_length(header),
               tag_of(header) == REFERENCE_ARRAY ? "true" : "false");
    }
}

static void log_copy(word header, size_t from, size_t to) {
    printf("---- copying object at relative address %zu with header ", from);
    log_header(header);
    if (tag_of(header) == FORWARDED)
        printf("---- object forwarded to relative address %zu\n", to);
    else
        printf("---- moving object from relative address %zu to %zu\n", from, to);
}

static void log_scan(word header) {
    printf("-- scanning header ");
    log_header(header);
}

#endif
