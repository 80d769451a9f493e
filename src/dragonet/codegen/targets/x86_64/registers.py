"""The registers, their narrower names, and their parts in the System V convention."""

from dragonet.codegen.machine.patterns import Name
from dragonet.codegen.machine.registers import RegisterFile
from dragonet.optimizer.ir.operations import RegisterClass


def _register(name: str) -> Name:
    if name[1].isdigit():
        return Name(f"%{name}", long=f"%{name}d", byte=f"%{name}b")
    return Name(f"%{name}", long=f"%e{name[1:]}", byte=f"%{name[1:].rstrip('x')}l")


_NAMES = "rax rcx rdx rsi rdi r8 r9 r10 r11 rbx rbp r12 r13 r14 r15"

REGISTERS = [_register(name) for name in _NAMES.split()]
RAX, RCX, RDX, RSI, RDI, R8, R9, R10, R11, RBX, RBP, R12, R13, R14, R15 = range(len(REGISTERS))

GENERAL = RegisterFile(
    allocatable=range(len(REGISTERS)),
    callee_saved=frozenset({RBX, RBP, R12, R13, R14, R15}),
    arguments=(RDI, RSI, RDX, RCX, R8, R9),
    result=RAX,
    scratch="%xmm0",  # so that every general register is allocatable
    move="movq {1}, {0}".format,
    load="movq {1}(%rsp), {0}".format,
    store="movq {0}, {1}(%rsp)".format,
)
FILES = {RegisterClass.GENERAL: GENERAL}
