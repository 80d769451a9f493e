"""Interval arithmetic on words. A result that may wrap may be anything."""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from dragonet.lir.arithmetic import BITS, quotient, unsigned
from dragonet.lir.model import MAX_INT, MIN_INT
from dragonet.optimizer.ir.layout import NIL_HEADER
from dragonet.optimizer.ir.model import Op, Relation
from dragonet.optimizer.ir.operations import UNCHECKED

Interval: TypeAlias = tuple[int, int]  # both ends are inside

ANY = MIN_INT, MAX_INT
EMPTY = MAX_INT, MIN_INT
NOT_NIL = 1, MAX_INT  # a pointer is taken for a positive number
MOST_ELEMENTS = 1 << 44  # the runtime refuses a longer array

_THRESHOLDS = (-1, 0, (1 << 31) - 1, (1 << 46) - 1, MAX_INT - 1, MAX_INT)


def hull(a: Interval, b: Interval) -> Interval:
    return a[0] if a[0] < b[0] else b[0], a[1] if a[1] > b[1] else b[1]


def widened(old: Interval, new: Interval) -> Interval:
    """Each end that has moved goes on to the next threshold, so that a loop soon settles."""
    low, high = new
    if low < old[0]:
        low = next(each for each in (1, 0, *(~t for t in _THRESHOLDS[1:])) if each <= low)
    if high > old[1]:
        high = next(each for each in _THRESHOLDS if each >= high)
    return low, high


def refined(a: Interval, relation: Relation, b: Interval) -> Interval:
    """The part of `a` that can stand in a relation to some of `b`."""
    low, high = a
    if relation == "ne":
        if b[0] == b[1]:
            low, high = low + (low == b[0]), high - (high == b[0])
    elif relation == "eq":
        low, high = max(low, b[0]), min(high, b[1])
    elif relation in ("lt", "le"):
        high = min(high, b[1] - (relation == "lt"))
    elif relation in ("gt", "ge"):
        low = max(low, b[0] + (relation == "gt"))
    elif relation in ("ult", "ule"):
        if b[0] >= 0:
            low, high = max(low, 0), min(high, b[1] - (relation == "ult"))
    elif low >= 0 and b[0] >= 0:
        low = max(low, b[0] + (relation == "ugt"))
    return (low, high) if low <= high else EMPTY


def _exact(low: int, high: int) -> Interval:
    return (low, high) if low >= MIN_INT and high <= MAX_INT else ANY


def _product(a: Interval, b: Interval) -> Interval:
    corners = a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]
    return min(corners), max(corners)


# The true results, which may not fit a word.
UNBOUNDED: dict[Op, Callable[[Interval, Interval], Interval]] = {
    Op.ADD: lambda a, b: (a[0] + b[0], a[1] + b[1]),
    Op.SUB: lambda a, b: (a[0] - b[1], a[1] - b[0]),
    Op.MUL: _product,
}


def _checked(op: Op, a: Interval, b: Interval) -> Interval:
    return refined(ANY, "eq", UNBOUNDED[op](a, b))


def _quotient(a: Interval, b: Interval) -> Interval:
    divisors = [each for each in (*b, -1, 1) if each and b[0] <= each <= b[1]]
    corners = [quotient(dividend, divisor) for dividend in a for divisor in divisors]
    return _exact(min(corners), max(corners)) if corners else EMPTY


def _remainder(a: Interval, b: Interval) -> Interval:
    most = max(-b[0], b[1], 1) - 1
    return -most if a[0] < 0 else 0, most if a[1] > 0 else 0


def _conjunction(a: Interval, b: Interval) -> Interval:
    bounds = [high for low, high in (a, b) if low >= 0]
    return (0, min(bounds)) if bounds else ANY


def _same_width(a: Interval, b: Interval) -> Interval:
    """`|` and `^` need no more bits than their operands."""
    low, high = hull(a, b)
    limit = 1 << max(high, ~low).bit_length()
    return -limit if low < 0 else 0, limit - 1


def _counts(b: Interval) -> Interval:
    return b if b[0] >= 0 and b[1] < BITS else (0, BITS - 1)


def _shifted_left(a: Interval, b: Interval) -> Interval:
    least, most = _counts(b)
    return _exact(*_product(a, (1 << least, 1 << most)))


def _shifted_right(a: Interval, b: Interval) -> Interval:
    corners = [end >> count for end in a for count in _counts(b)]
    return min(corners), max(corners)


def _shifted_without_sign(a: Interval, b: Interval) -> Interval:
    return _shifted_right(a, b) if a[0] >= 0 else _exact(0, unsigned(-1) >> _counts(b)[0])


def _type_of(object_: Interval, headers: Interval) -> Interval:
    return headers if object_[0] > 0 else hull(headers, (NIL_HEADER, NIL_HEADER))


# Each takes intervals that are not empty.
TRANSFERS: dict[Op, Callable[..., Interval]] = {
    Op.ADD: lambda a, b: _exact(a[0] + b[0], a[1] + b[1]),
    Op.SUB: lambda a, b: _exact(a[0] - b[1], a[1] - b[0]),
    Op.NEG: lambda a: _exact(-a[1], -a[0]),
    Op.MUL: lambda a, b: _exact(*_product(a, b)),
    Op.DIV: _quotient,
    Op.REM: _remainder,
    Op.AND: _conjunction,
    Op.OR: _same_width,
    Op.XOR: _same_width,
    Op.SHL: _shifted_left,
    Op.SHR: _shifted_without_sign,
    Op.SAR: _shifted_right,
    Op.TYPE_OF: _type_of,  # of an object, and the headers that it may have
    **{checked: partial(_checked, op) for checked, op in UNCHECKED.items()},
}
