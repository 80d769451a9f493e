"""The registers, and their parts in AAPCS64. x16 and x17 are scratch, and x18 is the platform's."""

from dragonet.codegen.machine.patterns import Name

_VOLATILE, _SAVED = range(16), range(19, 30)

REGISTERS = [Name(f"x{number}", low=f"w{number}") for number in (*_VOLATILE, *_SAVED)]
X0, X9 = 0, 9

ARGUMENTS = range(8)
CALLEE_SAVED = frozenset(range(len(_VOLATILE), len(REGISTERS)))
