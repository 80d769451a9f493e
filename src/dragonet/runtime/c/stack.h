/* The large stack that compiled code runs on. */
#ifndef DRAGONET_STACK_H
#define DRAGONET_STACK_H

#include <stddef.h>

/* It grows from `top` down to `bottom`. The pages from `guard` to `bottom` cannot be touched. */
extern struct program_stack {
    char *guard, *bottom, *top;
} dragonet_stack;

/* What C may use below `dragonet_stack_limit`, or in a signal handler. */
enum { SPARE_STACK_BYTES = 256 << 10 };

/* Under a limit on memory the stack takes one part in `share`. Panics if there is no room. */
void dragonet_map_stack(size_t share);

#endif
