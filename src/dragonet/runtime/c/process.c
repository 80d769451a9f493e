/* The start and the end of a program: its own large stack, panics, and the exit status. */
#include "process.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "heap.h"
#include "stack.h"

enum {
    PANIC_STATUS = 101,
    USAGE_STATUS = 2,
    STACK_SHARE = 4, /* a quarter */
};

static _Noreturn void panic(const void *message, size_t length, const char *position) {
    fflush(stdout);
    fputs("panic: ", stderr);
    fwrite(message, 1, length, stderr);
    fputc('\n', stderr);
    if (position && *position)
        fprintf(stderr, "  at %s\n", position);
    dragonet_print_statistics();
    _exit(PANIC_STATUS);
}

void dragonet_panic(const char *message, const char *position) {
    panic(message, strlen(message), position);
}

void dragonet_panic_bytes(const word *message, const char *position) {
    panic(message ? (const void *)message : "", message ? array_length(message[-1]) : 0, position);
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
    for (void **slot = (void **)dragonet_stack.bottom; slot < (void **)dragonet_stack.top; slot++) {
        const char *position = *slot ? dragonet_position_at(*slot) : NULL;
        if (position)
            return position;
    }
    return NULL;
}

static void on_fault(int number, siginfo_t *fault, void *context) {
    (void)context;
    char *address = fault->si_addr;
    if (dragonet_stack.guard <= address && address < dragonet_stack.bottom)
        dragonet_panic("stack overflow", deepest_position());
    signal(number, SIG_DFL);
    raise(number);
}

static void catch_stack_overflow(void) {
    static char handler_stack[SPARE_STACK_BYTES];
    sigaltstack(&(stack_t){.ss_sp = handler_stack, .ss_size = sizeof handler_stack}, NULL);
    struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigaction(SIGSEGV, &action, NULL);
    sigaction(SIGBUS, &action, NULL);
}

static void *run_program(void *unused) {
    (void)unused;
    catch_stack_overflow();
    dragonet_exit(dragonet_main());
}

int main(void) {
    dragonet_map_stack(STACK_SHARE);
    dragonet_start_heap();
    /* A thread is the one portable way to run on a stack of our choosing. */
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstack(&attributes, dragonet_stack.bottom,
                          (size_t)(dragonet_stack.top - dragonet_stack.bottom));
    if (pthread_create(&thread, &attributes, run_program, NULL) != 0)
        dragonet_refuse("cannot start the program's thread");
    return pthread_join(thread, NULL);
}
