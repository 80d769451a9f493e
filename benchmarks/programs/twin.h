/* What a C twin needs to make the checks that cflat makes, and to allocate with Boehm's collector. */
#include <gc.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef int64_t Int;

#define ARRAY(T) struct { Int length; T items[]; }
typedef ARRAY(Int) Ints;
typedef ARRAY(Ints *) Matrix;

__attribute__((cold, noinline)) static _Noreturn void panic(const char *message, int line) {
    fflush(stdout);
    fprintf(stderr, "panic: %s\n  at line %d\n", message, line);
    exit(101);
}

#define CHECK(holds, message) (__builtin_expect(holds, 1) ? (void)0 : panic(message, __LINE__))

/* A pointer that is about to be followed. */
#define P(p) ({ __auto_type p_ = (p); CHECK(p_ != NULL, "nil dereference"); p_; })

#define AT(a, i) (*({ \
    __auto_type a_ = P(a); \
    Int i_ = (i); \
    CHECK((uint64_t)i_ < (uint64_t)a_->length, "out-of-bounds array access"); \
    &a_->items[i_]; }))

/* A divisor that is not a constant. No twin divides the most negative int. */
#define D(n) ({ Int n_ = (n); CHECK(n_ != 0, "division by zero"); n_; })

static inline void *allocate(size_t bytes) {
    void *object = GC_MALLOC(bytes);
    CHECK(object != NULL, "out of memory");
    return object;
}

static inline void *new_array(Int length, int holds_pointers) {
    CHECK(length >= 1 && length < (Int)1 << 61, "invalid allocation amount");
    size_t bytes = (length + 1) * sizeof(Int);
    Ints *array = holds_pointers ? GC_MALLOC(bytes) : GC_MALLOC_ATOMIC(bytes);
    CHECK(array != NULL, "out of memory");
    if (!holds_pointers)
        memset(array, 0, bytes);
    array->length = length;
    return array;
}

#define NEW(T) ((T *)allocate(sizeof(T)))
#define new_ints(length) ((Ints *)new_array(length, 0))
#define new_pointers(length) new_array(length, 1)

static inline void print_num(Int n) {
    printf("%" PRId64 "\n", n);
}
