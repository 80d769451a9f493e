"""The registers, and their parts in n64.

$t8, $t9, $f1 and $f3 are scratch, and $at is the assembler's.
"""

from dragonet.codegen.machine.patterns import Name
from dragonet.codegen.targets.load_store import Registers

# The callee-saved ones come last: $s0 to $fp, and $f24 to $f31.
_NAMES = "v0 v1 a0 a1 a2 a3 a4 a5 a6 a7 t0 t1 t2 t3 s0 s1 s2 s3 s4 s5 s6 s7 fp"
_WORDS = [Name(f"${name}") for name in _NAMES.split()]
_DOUBLES = [
    Name(f"$f{number}", dwarf=str(32 + number))  # `.cfi` directives do not know their names
    for number in (0, 2, *range(12, 24), *range(4, 12), *range(24, 32))
]

REGISTERS = [*_WORDS, *_DOUBLES]
V1 = 1

_GENERAL, _FLOATS = range(len(_WORDS)), range(len(_WORDS), len(REGISTERS))
GENERAL = Registers(_GENERAL, callee_saved=_GENERAL[-9:], arguments=_GENERAL[2:10])
FLOATS = Registers(_FLOATS, callee_saved=_FLOATS[-8:], arguments=_FLOATS[2:10])
