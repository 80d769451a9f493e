/* Each C program compiles in two ways. With -DPLAIN it is ordinary C: bare pointers, no checks,
 * malloc and free. Otherwise it is the checked twin, which makes the checks that cflat makes and
 * allocates with Boehm's collector. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef int64_t Int;

#ifdef PLAIN

#define ARRAY(T) T
#define P(p) (p)
#define AT(a, i) (a)[i]
#define D(n) (n)
#define NEW(T) ((T *)malloc(sizeof(T)))
#define new_ints(length) ((Int *)calloc(length, sizeof(Int)))
#define new_pointers(length) calloc(length, sizeof(void *))
#define new_structs(length, T) calloc(length, sizeof(T))
#define MANUALLY(...) __VA_ARGS__

#else

#include <gc.h>

#define ARRAY(T) struct { Int length; T items[]; }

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

static inline void *new_array(Int length, size_t item_bytes, int holds_pointers) {
    CHECK(length >= 1 && length < (Int)1 << 61, "invalid allocation amount");
    size_t bytes = sizeof(Int) + length * item_bytes;
    Int *array = holds_pointers ? GC_MALLOC(bytes) : GC_MALLOC_ATOMIC(bytes);
    CHECK(array != NULL, "out of memory");
    if (!holds_pointers)
        memset(array, 0, bytes);
    array[0] = length;
    return array;
}

#define NEW(T) ((T *)allocate(sizeof(T)))
#define new_ints(length) ((Ints *)new_array(length, sizeof(Int), 0))
#define new_pointers(length) new_array(length, sizeof(void *), 1)
#define new_structs(length, T) new_array(length, sizeof(T), 1)

/* Memory management that a collector makes needless. */
#define MANUALLY(...)

#endif

typedef ARRAY(Int) Ints;
typedef ARRAY(Ints *) Matrix;

static inline Int read_num(void) {
    Int n;
    return scanf("%" SCNd64, &n) == 1 ? n : 0;
}

static inline void print_num(Int n) {
    printf("%" PRId64 "\n", n);
}
