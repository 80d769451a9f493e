/* Finding the roots on the stack from the compiler's maps (codegen/emission/stack_maps.py).
 *
 * A return address identifies a safepoint, whose map gives the size of the frame and so the next
 * return address. A reference in a register is found where the nearest inner frame saved it. */
#include <stdlib.h>

#include "dragonet.h"

enum { MOST_REGISTERS = 32, BITMAP_BITS = 32 };

/* Offsets into code are from `dragonet_code`. */
struct safepoint {
    int32_t return_address;
    uint32_t map; /* where it starts in `dragonet_maps` */
};

struct map {
    uint32_t frame_words; /* the last is the return address */
    uint32_t first_saved; /* the word where the saved registers start, in ascending order */
    uint32_t root_count;
    uint32_t bitmap_length;
    uint32_t saved_registers;
    uint32_t live_registers;
    uint32_t live_words[];
};

struct function {
    int32_t start, end;
    int32_t position; /* from `dragonet_functions` */
};

extern const char dragonet_code[];
extern const uint32_t dragonet_safepoint_count, dragonet_function_count, dragonet_maps[];
extern const struct safepoint dragonet_safepoints[];
extern const struct function dragonet_functions[];

/* Compiled code links one of these where it leaves for C that may collect. Each begins a run of
 * compiled frames. Only the allocation stubs have registers: no other has any that are live. */
struct frame_anchor {
    struct frame_anchor *outer;
    const char *return_address;
    word *stack_pointer;
    word registers[];
} *dragonet_frame_anchor; /* the innermost */

/* An open-addressed hash table of the safepoints, made at the first collection. */
static const struct safepoint **table;
static size_t table_mask;

static const struct safepoint **entry_for(intptr_t offset) {
    size_t index = (size_t)((uint64_t)offset * 0x9e3779b97f4a7c15u >> 32) & table_mask;
    while (table[index] && table[index]->return_address != offset)
        index = (index + 1) & table_mask;
    return &table[index];
}

static void make_table(void) {
    size_t size = 2;
    while (size < 2 * (size_t)dragonet_safepoint_count)
        size *= 2;
    table = calloc(size, sizeof *table);
    if (!table)
        dragonet_panic("out of memory", NULL);
    table_mask = size - 1;
    for (uint32_t i = 0; i < dragonet_safepoint_count; i++)
        *entry_for(dragonet_safepoints[i].return_address) = &dragonet_safepoints[i];
}

static intptr_t offset_of(const void *address) {
    return (intptr_t)((uintptr_t)address - (uintptr_t)dragonet_code);
}

/* NULL for an address in C. */
static const struct map *map_at(const char *return_address) {
    const struct safepoint *safepoint = *entry_for(offset_of(return_address));
    return safepoint ? (const struct map *)&dragonet_maps[safepoint->map] : NULL;
}

static void visit_frame(const struct map *map, word *frame, word *registers[],
                        const struct root_visitor *visitor) {
    if (visitor->frame)
        visitor->frame(map->root_count);
    for (uint32_t bits = map->live_registers; bits; bits &= bits - 1)
        visitor->root((word **)registers[__builtin_ctz(bits)]);
    for (uint32_t i = 0; i < map->bitmap_length; i++)
        for (uint32_t bits = map->live_words[i]; bits; bits &= bits - 1)
            visitor->root((word **)&frame[i * BITMAP_BITS + __builtin_ctz(bits)]);
    word *saved = &frame[map->first_saved];
    for (uint32_t bits = map->saved_registers; bits; bits &= bits - 1)
        registers[__builtin_ctz(bits)] = saved++;
}

void dragonet_visit_frames(const struct root_visitor *visitor) {
    if (!table)
        make_table();
    word *registers[MOST_REGISTERS];
    for (int i = 0; dragonet_frame_anchor && i < MOST_REGISTERS; i++)
        registers[i] = &dragonet_frame_anchor->registers[i];

    for (struct frame_anchor *anchor = dragonet_frame_anchor; anchor; anchor = anchor->outer) {
        /* A call through a pointer has an anchor even if it turns out to reach compiled code. */
        word *end = anchor->outer ? anchor->outer->stack_pointer : NULL;
        const char *address = anchor->return_address;
        const struct map *map = map_at(address);
        for (word *frame = anchor->stack_pointer; map && frame != end;) {
            visit_frame(map, frame, registers, visitor);
            frame += map->frame_words;
            if ((const char *)frame[-1] != address) { /* deep stacks repeat themselves */
                address = (const char *)frame[-1];
                map = map_at(address);
            }
        }
    }
}

void dragonet_forget_frames(void) {
    dragonet_frame_anchor = NULL;
}

void dragonet_release_frames(void) {
    free(table);
}

const char *dragonet_position_at(const void *address) {
    intptr_t offset = offset_of(address);
    size_t low = 0, high = dragonet_function_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        const struct function *function = &dragonet_functions[middle];
        if (offset < function->start)
            high = middle;
        else if (offset >= function->end)
            low = middle + 1;
        else
            return (const char *)dragonet_functions + function->position;
    }
    return NULL;
}
