"""What the runtime gives every program: its externs, and the wording of its panics.

No function here allocates or calls back into the program.
"""

from typing import NamedTuple

from dragonet.lir.types import BYTE, INT, Array, Signature

OUT_OF_BOUNDS = "out-of-bounds array access"
INVALID_AMOUNT = "invalid allocation amount"
NIL_DEREFERENCE = "nil dereference"
DIVISION_BY_ZERO = "division by zero"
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
