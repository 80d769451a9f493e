"""Moving the stack pointer, and saying so in the call-frame information."""

from dragonet.optimizer.ir.layout import WORD


def push(operand: str) -> str:
    return f"pushq {operand}; .cfi_adjust_cfa_offset 8"


def pop(operand: str) -> str:
    return f"popq {operand}; .cfi_adjust_cfa_offset -8"


def grow(words: int) -> str:
    if not words:
        return ""
    mnemonic = "subq" if words > 0 else "addq"
    return f"{mnemonic} ${abs(words) * WORD}, %rsp; .cfi_adjust_cfa_offset {words * WORD}"


def call_unaligned(function: str) -> str:
    """Call C from a stack that may not be aligned. This takes %rbx."""
    return (
        f"movq %rsp, %rbx; .cfi_def_cfa_register %rbx; andq $-16, %rsp; call {function}@PLT;"
        "movq %rbx, %rsp; .cfi_def_cfa_register %rsp"
    )
