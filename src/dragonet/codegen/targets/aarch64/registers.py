"""The registers, and their parts in AAPCS64. x16 and x17 are scratch, and x18 is the platform's."""

from dragonet.codegen.machine.patterns import Name
from dragonet.codegen.targets.load_store import Registers

# The callee-saved ones come last: x19 to x29, and d8 to d15.
_X = [Name(f"x{number}", low=f"w{number}") for number in (*range(16), *range(19, 30))]
_D = [Name(f"d{n}", vector=f"v{n}") for n in (*range(8), *range(16, 32), *range(8, 16))]

REGISTERS = [*_X, *_D]
X9 = 9

_GENERAL, _FLOATS = range(len(_X)), range(len(_X), len(REGISTERS))
GENERAL = Registers(_GENERAL, callee_saved=_GENERAL[16:], arguments=_GENERAL[:8])
FLOATS = Registers(_FLOATS, callee_saved=_FLOATS[-8:], arguments=_FLOATS[:8])
