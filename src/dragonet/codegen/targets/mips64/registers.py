"""The registers, and their parts in n64. $t8 and $t9 are scratch, and $at is the assembler's."""

from dragonet.codegen.machine.patterns import Name

_CALLER_SAVED = "v0 v1 a0 a1 a2 a3 a4 a5 a6 a7 t0 t1 t2 t3"
_CALLEE_SAVED = "s0 s1 s2 s3 s4 s5 s6 s7 fp"

REGISTERS = [Name(f"${name}") for name in f"{_CALLER_SAVED} {_CALLEE_SAVED}".split()]
V1 = 1

ARGUMENTS = range(2, 10)
GENERAL = range(len(REGISTERS))
CALLEE_SAVED = GENERAL[len(_CALLER_SAVED.split()) :]
