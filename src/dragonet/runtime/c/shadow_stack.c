/* The roots of code that LLVM compiled: a list of frames, which codegen/llvm/frame.py links. */
#include "dragonet.h"

struct frame {
    struct frame *caller;
    word count;
    word *roots[];
};

struct frame *dragonet_shadow_stack;

void dragonet_visit_frames(const struct root_visitor *visitor) {
    for (struct frame *frame = dragonet_shadow_stack; frame; frame = frame->caller) {
        if (visitor->frame)
            visitor->frame(frame->count);
        for (word i = 0; i < frame->count; i++)
            visitor->root(&frame->roots[i]);
    }
}

void dragonet_forget_frames(void) {
    dragonet_shadow_stack = NULL;
}

void dragonet_release_frames(void) {}

/* This code checks `dragonet_stack_limit` itself, and so needs no table. */
const char *dragonet_position_at(const void *address) {
    (void)address;
    return NULL;
}
