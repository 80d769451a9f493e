"""Arithmetic on 64-bit words."""

from dragonet.lir.model import MIN_INT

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
