/* The start and the end of a call into a shared library. This takes the place of process.c.
 *
 * The process belongs to the host. So no signal is caught: compiled code checks the stack's limit
 * itself. A panic jumps back to where the call began, and leaves the heap and the globals. */
#undef _FORTIFY_SOURCE /* which takes a jump between two stacks for a mistake */
#include "embedding.h"

#include <errno.h>
#include <pthread.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

#include "heap.h"
#include "process.h"
#include "streams.h"
#include "switching.h"

enum {
    STACK_SHARE = 16,   /* the host and other libraries need memory too */
    RESERVE_SHARE = 32, /* of the stack, for the frame that follows a check, and for C */
    FORK_WAIT_MILLISECONDS = 2000,
};

FILE *dragonet_output;

static pthread_mutex_t lock;
static struct call *current;
static jmp_buf start_of_call;
static bool has_heap;
static const char *refusal; /* why no call can be made any more */

/* What adapters call. The linker gives the two for arrays another name for each type. */

static word *arguments(void) {
    return (word *)(current + 1);
}

word dragonet_int_argument(word place) {
    return arguments()[place];
}

double dragonet_float_argument(word place) {
    double number;
    memcpy(&number, &arguments()[place], sizeof number);
    return number;
}

word *dragonet_array_argument(word place) {
    return dragonet_array_at(arguments()[place]);
}

word dragonet_int_result(word number) {
    return current->result = number;
}

word dragonet_float_result(double number) {
    memcpy(&current->result, &number, sizeof number);
    return 0;
}

word dragonet_array_result(word *array) {
    return current->result = dragonet_hold_array(array);
}

/* The ends of a call that does not return. */

static void note_panic(struct call *call, const char *message, const char *position) {
    call->status = PANICKED;
    call->result = 0;
    call->message = message;
    call->message_length = strlen(message);
    call->position = position ? position : "";
}

void dragonet_panic(const char *message, const char *position) {
    note_panic(current, message, position);
    _longjmp(start_of_call, 1);
}

void dragonet_panic_bytes(const word *message, const char *position) {
    word length = message ? array_length(message[-1]) : 0;
    if (!(current->message_copy = calloc(length + 1, 1)))
        dragonet_out_of_memory(position);
    note_panic(current, current->message_copy, position);
    if (message)
        memcpy(current->message_copy, message, current->message_length = length);
    _longjmp(start_of_call, 1);
}

void dragonet_refuse(const char *message) {
    dragonet_panic(message, NULL);
}

int64_t dragonet_exit(int64_t status) {
    note_panic(current, "exit", NULL);
    current->status = EXITED;
    current->result = (word)status;
    _longjmp(start_of_call, 1);
}

static void run(void) {
    if (!has_heap)
        dragonet_start_heap();
    has_heap = true;
    if (current->array_count)
        dragonet_copy_in(current);
    dragonet_exports[current->function]();
    if (dragonet_held.count)
        dragonet_copy_out(current);
}

static void recover(void) {
    dragonet_forget_frames();
    if (dragonet_is_heap_damaged)
        refusal = "out of memory in an earlier collection, which lost the heap";
    if (dragonet_stack.top && strcmp(current->message, "stack overflow") == 0)
        madvise(dragonet_stack.bottom, dragonet_stack.top - dragonet_stack.bottom, MADV_DONTNEED);
}

static void make_call(void) {
    dragonet_output = stdout;
    if (_setjmp(start_of_call) == 0) {
        if (current->output == CAPTURED)
            dragonet_output = open_memstream(&current->captured, &current->captured_length);
        if (!dragonet_output)
            dragonet_out_of_memory(NULL);
        if (!dragonet_stack.top) {
            dragonet_map_stack(STACK_SHARE);
            dragonet_stack_limit += (dragonet_stack.top - dragonet_stack_limit) / RESERVE_SHARE;
        }
        call_on_stack(run, dragonet_stack);
    } else {
        recover();
    }
    dragonet_held.count = 0;
    if (dragonet_output && dragonet_output != stdout)
        fclose(dragonet_output);
    if (current->output != BUFFERED)
        fflush(stdout);
}

word dragonet_call(struct call *call) {
    if (pthread_mutex_lock(&lock) == EDEADLK) {
        note_panic(call, "called again from inside a call", NULL);
        return 0;
    }
    current = call;
    if (refusal)
        note_panic(call, refusal, NULL);
    else
        make_call();
    pthread_mutex_unlock(&lock);
    return call->result;
}

double dragonet_call_float(struct call *call) {
    word bits = dragonet_call(call);
    double number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

void dragonet_release_call(struct call *call) {
    while (call->made_count)
        free(call->made[--call->made_count].items);
    free(call->made);
    free(call->captured);
    free(call->message_copy);
    call->made = NULL;
    call->captured = call->message_copy = NULL;
}

/* The life of the library. */

static void make_lock(void) {
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_ERRORCHECK);
    pthread_mutex_init(&lock, &attributes);
    pthread_mutexattr_destroy(&attributes);
}

/* A child has no thread to finish a call that is under way. So a fork waits for it, but not long. */
static _Thread_local bool locked_for_fork;

static void before_fork(void) {
    for (int waited = 0; waited < FORK_WAIT_MILLISECONDS; waited++) {
        if ((locked_for_fork = pthread_mutex_trylock(&lock) == 0))
            return;
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    }
}

static void in_parent(void) {
    if (locked_for_fork)
        pthread_mutex_unlock(&lock);
}

static void in_child(void) {
    if (!locked_for_fork)
        refusal = "the process was forked in the middle of a call";
    make_lock();
}

/* With a priority, these two enclose those of the C files that are linked with the program. */
__attribute__((constructor(101))) static void open_library(void) {
    make_lock();
    pthread_atfork(before_fork, in_parent, in_child);
}

/* At the end of the process, another thread may still be in a call. */
__attribute__((destructor(101))) static void close_library(void) {
    if (pthread_mutex_trylock(&lock) != 0)
        return;
    if (!refusal)
        dragonet_print_statistics();
    if (!refusal || dragonet_is_heap_damaged)
        dragonet_release_heap();
    if (dragonet_stack.top)
        munmap(dragonet_stack.guard, dragonet_stack.top - dragonet_stack.guard);
    refusal = "the library is closed";
    pthread_mutex_unlock(&lock);
}
