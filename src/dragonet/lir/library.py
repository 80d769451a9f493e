"""What the runtime gives every program: its externs, and the wording of its panics.

No function here allocates or calls back into the program.
"""

from typing import NamedTuple

from dragonet.lir.types import BYTE, FLOAT, INT, INT32, Array, Signature

OUT_OF_BOUNDS = "out-of-bounds array access"
INVALID_AMOUNT = "invalid allocation amount"
NIL_DEREFERENCE = "nil dereference"
DIVISION_BY_ZERO = "division by zero"
INTEGER_OVERFLOW = "integer overflow"
FAILED_CAST = "failed cast"
OUT_OF_MEMORY = "out of memory"
STACK_OVERFLOW = "stack overflow"

PANIC_STATUS = 101
LENGTH_LIMIT = 1 << 61

BYTES = Array(BYTE)


class Routine(NamedTuple):
    symbol: str
    signature: Signature
    writes_bytes: bool = False  # none writes any other part of the heap


# The byte routines stay inside their arrays: they take nil as empty, and do nothing with a range
# that does not fit. Those that have no result give 0.
LIBRARY = {
    "print_num": Routine("dragonet_print_num", Signature([INT], INT)),
    "print_char": Routine("dragonet_print_char", Signature([INT], INT)),
    "read_num": Routine("dragonet_read_num", Signature([], INT)),
    "read_char": Routine("dragonet_read_char", Signature([], INT)),
    # As Python's `repr` does, with no newline.
    "dragonet_print_float": Routine("dragonet_print_float", Signature([FLOAT], INT)),
    # Skips white space, and takes the letters, digits, signs and points that follow. Gives 0 unless
    # all of them spell a decimal number, or with any sign and case `inf`, `infinity` or `nan`.
    "dragonet_read_float": Routine("dragonet_read_float", Signature([], FLOAT)),
    "dragonet_flush": Routine("dragonet_flush", Signature([], INT)),
    "dragonet_exit": Routine("dragonet_exit", Signature([INT], INT)),
    "dragonet_print_bytes": Routine("dragonet_print_bytes", Signature([BYTES], INT)),
    # -1, 0 or 1, in dictionary order
    "dragonet_compare_bytes": Routine("dragonet_compare_bytes", Signature([BYTES, BYTES], INT)),
    # (to, at, from, start, count)
    "dragonet_copy_bytes": Routine(
        "dragonet_copy_bytes", Signature([BYTES, INT, BYTES, INT, INT], INT), writes_bytes=True
    ),
}

_OF_ONE_FLOAT = """acos acosh asin asinh atan atanh cbrt ceil cos cosh erf erfc exp exp2 expm1 fabs
    floor lgamma log log10 log1p log2 nearbyint rint round sin sinh sqrt tan tanh tgamma trunc"""
_OF_TWO_FLOATS = "atan2 copysign fdim fmax fmin fmod hypot nextafter pow remainder"

# C's maths library. An extern is one of these if it has both the name and the signature.
MATHS = {
    **dict.fromkeys(_OF_ONE_FLOAT.split(), Signature([FLOAT], FLOAT)),
    **dict.fromkeys(_OF_TWO_FLOATS.split(), Signature([FLOAT, FLOAT], FLOAT)),
    **dict.fromkeys(("ldexp", "scalbn"), Signature([FLOAT, INT32], FLOAT)),
    "fma": Signature([FLOAT, FLOAT, FLOAT], FLOAT),
    "ilogb": Signature([FLOAT], INT32),
}
