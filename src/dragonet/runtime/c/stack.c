/* Mapping the program's stack. */
#include "stack.h"

#include <sys/mman.h>

#include "heap.h"

enum {
    STACK_BYTES = 512 << 20, /* only the pages that are touched cost memory */
    GUARD_BYTES = 16 << 20,
};

struct program_stack dragonet_stack;
char *dragonet_stack_limit;

/* With a fixed share, the stack and the heap both grow with the limit. With no limit, the system
 * may still refuse: a smaller stack is better than none. */
void dragonet_map_stack(size_t share) {
    size_t limit = dragonet_memory_limit(), bytes = STACK_BYTES;
    if (limit / share < bytes)
        bytes = limit / share & -(size_t)PAGE_BYTES;
    char *guard = NULL;
    while (bytes > SPARE_STACK_BYTES && !(guard = dragonet_map(GUARD_BYTES + bytes)))
        bytes = limit == SIZE_MAX ? bytes / 2 : 0;
    if (!guard)
        dragonet_out_of_memory(NULL);
    mprotect(guard, GUARD_BYTES, PROT_NONE);
    dragonet_stack = (struct program_stack){guard, guard + GUARD_BYTES, guard + GUARD_BYTES + bytes};
    dragonet_stack_limit = dragonet_stack.bottom + SPARE_STACK_BYTES;
}
