/* The contract between compiled code and the runtime. Every function here follows the platform's
 * C convention. A position is text such as "sort.cb:12:9", or NULL where none is known. */
#ifndef DRAGONET_H
#define DRAGONET_H

#include <stddef.h>
#include <stdint.h>

typedef uint64_t word;

/* Objects. A reference points at the data, one word after the header. optimizer/ir/layout.py states
 * the same for the compiler. Constant data is a BYTE_ARRAY, writable and outside the heap. */

enum { TAG_SHIFT = 61 };
enum tag {
    WORD_ARRAY = 0,      /* the header is the length */
    REFERENCE_ARRAY = 1, /* the low 32 bits are the length */
    BYTE_ARRAY = 2,      /* likewise */
    FORWARDED = 3,       /* only during a collection */
    RECORD = 7,          /* the header's complement is the number of its layout */
};

struct layout {
    uint32_t fields;
    uint32_t reference_count;
    const uint32_t *references; /* the numbers of the fields that hold references, ascending */
};

/* What the compiled program defines. */

int64_t dragonet_main(void);
extern const struct layout dragonet_layouts[];

/* The global variables, writable and 0 at the start. The first `dragonet_global_references` of them
 * are roots. A program that has no global need not define them. */
extern word dragonet_globals[] __attribute__((weak));
extern const word dragonet_global_references __attribute__((weak));

/* What the runtime defines, beside the routines of lir/library.py. */

/* Compiled code allocates n words by itself if next + n <= limit: it writes the header at `next`,
 * and advances it. The memory is not zeroed. A collector that must see every allocation keeps
 * `limit` at NULL. */
extern struct bump_region {
    word *next, *limit;
} dragonet_heap;

/* Both may collect. `words` counts the header, and the data of the first is left unset. The length
 * is below 2^61. */
word *dragonet_new(word header, word words, const char *position);
word *dragonet_new_array(word shifted_tag, word length, const char *position);

/* Programs compiled for reference counting store every reference through this. */
void dragonet_store_reference(word **place, word *value);

/* What the optimizer makes of loops that fill or copy words. Each acts as the rising loop over
 * `count` elements, checks nothing, and gives 0. */
int64_t dragonet_fill_words(word *to, word at, word value, word count);
int64_t dragonet_copy_words(word *to, word at, const word *from, word start, word count);

_Noreturn void dragonet_panic(const char *message, const char *position);
/* The message is the content of a BYTE_ARRAY. Nil is empty. */
_Noreturn void dragonet_panic_bytes(const word *message, const char *position);

/* Of lir/library.py. The first prints the shortest text that reads back, and gives 0. */
int64_t dragonet_print_float(double number);
double dragonet_read_float(void);

/* The lowest address that the stack may reach. LLVM's code and that of a shared library compare
 * with it in each prologue; other code runs into a guard far larger than any frame. */
extern char *dragonet_stack_limit;

/* What each way of keeping roots defines: stack_maps.c, or shadow_stack.c. */

struct root_visitor {
    void (*frame)(size_t roots); /* called before the roots of each frame; may be NULL */
    void (*root)(word **slot);   /* the slot may hold nil or constant data */
};

/* Visits the frames from the innermost out. Valid inside dragonet_new and dragonet_new_array. */
void dragonet_visit_frames(const struct root_visitor *visitor);

/* In a shared library: after a panic has dropped every frame, and when the library is closed. */
void dragonet_forget_frames(void);
void dragonet_release_frames(void);

/* The position of the compiled function that holds this code address ("" if it has none), or NULL
 * if the address is not in compiled code. Safe in a signal handler. */
const char *dragonet_position_at(const void *address);

#endif
