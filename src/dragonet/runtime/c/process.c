/* The start and the end of a program: its own large stack, panics, and the exit status. */
#include "process.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "heap.h"

enum {
    PANIC_STATUS = 101,
    USAGE_STATUS = 2,
    STACK_BYTES = 512 << 20, /* only the pages that are touched cost memory */
    STACK_SHARE = 4,         /* a quarter */
    GUARD_BYTES = 16 << 20,
    SPARE_BYTES = 256 << 10, /* what C may use below the limit, or in the signal handler */
};

char *dragonet_stack_limit;
static char *guard, *stack_bottom, *stack_top;

void dragonet_panic(const char *message, const char *position) {
    fflush(stdout);
    fprintf(stderr, "panic: %s\n", message);
    if (position && *position)
        fprintf(stderr, "  at %s\n", position);
    dragonet_print_statistics();
    _exit(PANIC_STATUS);
}

void dragonet_refuse(const char *message) {
    fprintf(stderr, "error: %s\n", message);
    exit(USAGE_STATUS);
}

int64_t dragonet_exit(int64_t status) {
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fprintf(stderr, "error: cannot write the output: %s\n", strerror(errno));
        _exit(EXIT_FAILURE);
    }
    dragonet_print_statistics();
    dragonet_collector_finish();
    exit((int)(status & 0xff));
}

/* The deepest return address on the stack names the function whose call overflowed. Looking for
 * it needs no knowledge of the machine's registers, and works when the fault is inside C. */
static const char *deepest_position(void) {
    for (void **slot = (void **)stack_bottom; slot < (void **)stack_top; slot++) {
        const char *position = *slot ? dragonet_position_at(*slot) : NULL;
        if (position)
            return position;
    }
    return NULL;
}

static void on_fault(int number, siginfo_t *fault, void *context) {
    (void)context;
    char *address = fault->si_addr;
    if (guard <= address && address < stack_bottom)
        dragonet_panic("stack overflow", deepest_position());
    signal(number, SIG_DFL);
    raise(number);
}

static void catch_stack_overflow(void) {
    static char handler_stack[SPARE_BYTES];
    sigaltstack(&(stack_t){.ss_sp = handler_stack, .ss_size = sizeof handler_stack}, NULL);
    struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigaction(SIGSEGV, &action, NULL);
    sigaction(SIGBUS, &action, NULL);
}

/* Under a limit on memory the stack takes a fixed share, so that it and the heap both grow with
 * the limit. With no limit, the system may still refuse: a smaller stack is better than none. */
static void map_stack(void) {
    size_t limit = dragonet_memory_limit(), bytes = STACK_BYTES;
    if (limit / STACK_SHARE < bytes)
        bytes = limit / STACK_SHARE & -(size_t)PAGE_BYTES;
    while (!(guard = dragonet_map(GUARD_BYTES + bytes)) && limit == SIZE_MAX && bytes > SPARE_BYTES)
        bytes /= 2;
    if (!guard || bytes <= SPARE_BYTES)
        dragonet_out_of_memory(NULL);
    mprotect(guard, GUARD_BYTES, PROT_NONE);
    stack_bottom = guard + GUARD_BYTES;
    stack_top = stack_bottom + bytes;
    dragonet_stack_limit = stack_bottom + SPARE_BYTES;
}

static void *run_program(void *unused) {
    (void)unused;
    catch_stack_overflow();
    dragonet_exit(dragonet_main());
}

int main(void) {
    map_stack();
    dragonet_start_heap();
    /* A thread is the one portable way to run on a stack of our choosing. */
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstack(&attributes, stack_bottom, (size_t)(stack_top - stack_bottom));
    if (pthread_create(&thread, &attributes, run_program, NULL) != 0)
        dragonet_refuse("cannot start the program's thread");
    return pthread_join(thread, NULL);
}
