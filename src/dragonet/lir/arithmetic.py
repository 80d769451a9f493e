"""Arithmetic on 64-bit words, and on floats where Python would raise an exception."""

import math

from dragonet.lir.model import MAX_INT, MIN_INT

BITS = 64


def unsigned(number: int) -> int:
    return number & (1 << BITS) - 1


def wrap(number: int) -> int:
    """The 64-bit int that equals `number` modulo 2^64."""
    return (number - MIN_INT) % (1 << BITS) + MIN_INT


def quotient(dividend: int, divisor: int) -> int:
    """Rounded toward zero."""
    magnitude = abs(dividend) // abs(divisor)
    return magnitude if (dividend < 0) == (divisor < 0) else -magnitude


def remainder(dividend: int, divisor: int) -> int:
    return dividend - quotient(dividend, divisor) * divisor


def is_power_of_two(number: int) -> bool:
    return number > 0 and number.bit_count() == 1


def float_quotient(dividend: float, divisor: float) -> float:
    return dividend / divisor if divisor else dividend * math.copysign(math.inf, divisor)


def float_sqrt(number: float) -> float:
    return math.sqrt(number) if number >= 0 else math.nan


def float_floor(number: float) -> float:
    return float(math.floor(number)) if number and math.isfinite(number) else number


def float_to_int(number: float) -> int:
    """Truncated and saturated. NaN gives 0."""
    return 0 if math.isnan(number) else int(max(MIN_INT, min(number, MAX_INT)))
