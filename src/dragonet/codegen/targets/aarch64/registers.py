"""The registers, and their parts in AAPCS64. x16 and x17 are scratch, and x18 is the platform's."""

from dragonet.codegen.machine.patterns import Name

_CALLER_SAVED, _CALLEE_SAVED = range(16), range(19, 30)

REGISTERS = [Name(f"x{number}", low=f"w{number}") for number in (*_CALLER_SAVED, *_CALLEE_SAVED)]
X9 = 9

ARGUMENTS = range(8)
GENERAL = range(len(REGISTERS))
CALLEE_SAVED = GENERAL[len(_CALLER_SAVED) :]
