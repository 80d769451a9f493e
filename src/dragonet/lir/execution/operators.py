"""What each operator and relation computes, on Python's numbers."""

import operator
from collections.abc import Callable
from typing import Any

from dragonet.lir import arithmetic
from dragonet.lir.arithmetic import BITS, unsigned

# The result may not fit in 64 bits. A divisor of 0 raises `ZeroDivisionError`.
OF_INTS: dict[str, Callable[[int, int], int]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": arithmetic.quotient,
    "rem": arithmetic.remainder,
    "and": operator.and_,
    "or": operator.or_,
    "xor": operator.xor,
    "shl": lambda a, b: a << b % BITS,
    "shr": lambda a, b: unsigned(a) >> b % BITS,
    "sar": lambda a, b: a >> b % BITS,
    "checked_add": operator.add,
    "checked_sub": operator.sub,
    "checked_mul": operator.mul,
}

OF_FLOATS: dict[str, Callable[[float, float], float]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": arithmetic.float_quotient,
}

UNARY: dict[str, Callable[[Any], float]] = {
    "neg": operator.neg,
    "abs": abs,
    "sqrt": arithmetic.float_sqrt,
    "floor": arithmetic.float_floor,
    "to_float": float,
    "to_int": arithmetic.float_to_int,
}

RELATIONS: dict[str, Callable[[Any, Any], bool]] = {
    "eq": operator.eq,
    "ne": operator.ne,
    "lt": operator.lt,
    "lte": operator.le,
    "gt": operator.gt,
    "gte": operator.ge,
    "ult": lambda a, b: unsigned(a) < unsigned(b),
    "ulte": lambda a, b: unsigned(a) <= unsigned(b),
    "ugt": lambda a, b: unsigned(a) > unsigned(b),
    "ugte": lambda a, b: unsigned(a) >= unsigned(b),
}
