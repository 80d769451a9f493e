/* Calling a function on another stack, in the same thread. */
#ifndef DRAGONET_SWITCHING_H
#define DRAGONET_SWITCHING_H

#include "stack.h"

#if defined(__x86_64__) || defined(__aarch64__)

/* A few instructions, where `swapcontext` would ask the kernel for the signal mask. The frame
 * pointer remembers the old stack, which lets a debugger follow. */
void dragonet_call_at(void (*function)(void), char *top);
__asm__(".pushsection .text; .p2align 4; .type dragonet_call_at, %function\n"
        ".globl dragonet_call_at; .hidden dragonet_call_at\n"
        "dragonet_call_at: .cfi_startproc\n"
#ifdef __x86_64__
        "pushq %rbp; movq %rsp, %rbp; .cfi_def_cfa %rbp, 16; .cfi_offset %rbp, -16\n"
        "movq %rsi, %rsp; call *%rdi\n"
        "leave; .cfi_def_cfa %rsp, 8; ret\n"
#else
        "stp x29, x30, [sp, -16]!; mov x29, sp\n"
        ".cfi_def_cfa x29, 16; .cfi_offset x29, -16; .cfi_offset x30, -8\n"
        "mov sp, x1; blr x0\n"
        "mov sp, x29; ldp x29, x30, [sp], 16; .cfi_def_cfa sp, 0; ret\n"
#endif
        ".cfi_endproc; .popsection");

static void call_on_stack(void (*function)(void), struct program_stack stack) {
    dragonet_call_at(function, stack.top);
}

#else
#include <ucontext.h>

static void call_on_stack(void (*function)(void), struct program_stack stack) {
    ucontext_t caller, callee;
    getcontext(&callee);
    callee.uc_stack = (stack_t){.ss_sp = stack.bottom, .ss_size = stack.top - stack.bottom};
    callee.uc_link = &caller;
    makecontext(&callee, function, 0);
    swapcontext(&caller, &callee);
}

#endif
#endif
