"""The registers, their narrower names, and their parts in the System V convention."""

from dragonet.codegen.machine.patterns import Name
from dragonet.codegen.machine.registers import RegisterFile
from dragonet.optimizer.ir.operations import RegisterClass


def _register(name: str) -> Name:
    if name[1].isdigit():
        return Name(f"%{name}", long=f"%{name}d", byte=f"%{name}b")
    return Name(f"%{name}", long=f"%e{name[1:]}", byte=f"%{name[1:].rstrip('x')}l")


_NAMES = "rax rcx rdx rsi rdi r8 r9 r10 r11 rbx rbp r12 r13 r14 r15"

_GENERAL = [_register(name) for name in _NAMES.split()]
REGISTERS = [*_GENERAL, *(Name(f"%xmm{number}") for number in range(15))]  # %xmm15 is scratch
RAX, RCX, RDX, RSI, RDI, R8, R9, R10, R11, RBX, RBP, R12, R13, R14, R15 = range(len(_GENERAL))

GENERAL = RegisterFile(
    allocatable=range(len(_GENERAL)),
    callee_saved=frozenset({RBX, RBP, R12, R13, R14, R15}),
    arguments=(RDI, RSI, RDX, RCX, R8, R9),
    result=RAX,
    scratch="%xmm15",  # so that every general register is allocatable
    move="movq {1}, {0}".format,
    load="movq {1}(%rsp), {0}".format,
    store="movq {0}, {1}(%rsp)".format,
)
_XMM = range(len(_GENERAL), len(REGISTERS))
FLOAT = RegisterFile(
    allocatable=_XMM,
    callee_saved=frozenset(),
    arguments=_XMM[:8],
    result=_XMM[0],
    scratch="%xmm15",
    move="movaps {1}, {0}".format,  # `movsd` would wait for the upper half of the destination
    load="movsd {1}(%rsp), {0}".format,
    store="movsd {0}, {1}(%rsp)".format,
)
FILES = {RegisterClass.GENERAL: GENERAL, RegisterClass.FLOAT: FLOAT}
