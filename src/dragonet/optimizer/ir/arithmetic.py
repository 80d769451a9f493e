"""What the operations compute on 64-bit words, and a way to build them that folds constants."""

import operator
from collections.abc import Callable

from dragonet.lir.model import MIN_INT
from dragonet.optimizer.ir.model import Kind, Op, Value, constant
from dragonet.text.source import Span

BITS = 64


def unsigned(number: int) -> int:
    return number & (1 << BITS) - 1


def wrap(number: int) -> int:
    return unsigned(number - MIN_INT) + MIN_INT


def quotient(dividend: int, divisor: int) -> int:
    """Rounded toward zero."""
    magnitude = abs(dividend) // abs(divisor)
    return magnitude if (dividend < 0) == (divisor < 0) else -magnitude


def is_power_of_two(number: int) -> bool:
    return number > 0 and number.bit_count() == 1


# The results have yet to be wrapped.
OPERATIONS: dict[Op, Callable[..., int]] = {
    Op.ADD: operator.add,
    Op.SUB: operator.sub,
    Op.MUL: operator.mul,
    Op.DIV: quotient,
    Op.REM: lambda a, b: a - quotient(a, b) * b,
    Op.MULHI: lambda a, b: a * b >> BITS,
    Op.UMULHI: lambda a, b: unsigned(a) * unsigned(b) >> BITS,
    Op.NEG: operator.neg,
    Op.AND: operator.and_,
    Op.OR: operator.or_,
    Op.XOR: operator.xor,
    Op.SHL: operator.lshift,
    Op.SHR: lambda a, b: unsigned(a) >> b,
    Op.SAR: operator.rshift,
}
DIVISIONS = frozenset({Op.DIV, Op.REM})


def fold(op: Op, args: list[Value]) -> Value | None:
    """The result of arithmetic on constants. A division by zero has none: its check panics."""
    if op not in OPERATIONS or args[0].op is not Op.CONST or args[-1].op is not Op.CONST:
        return None
    if op in DIVISIONS and args[1].aux == 0:
        return None
    return constant(wrap(OPERATIONS[op](*[argument.aux for argument in args])))


def split_constant(value: Value) -> tuple[Value | None, int]:
    """A value as a base plus a constant. A constant has no base."""
    if value.op is Op.ADD and value.args[1].op is Op.CONST:
        return value.args[0], value.args[1].aux
    return (None, value.aux) if value.op is Op.CONST else (value, 0)


class Emitter:
    """Appends operations on words to a list. An operand may be a plain int."""

    def __init__(self, values: list[Value], span: Span | None) -> None:
        self.values = values
        self.span = span

    def __call__(self, op: Op, *operands: Value | int, aux: object = None) -> Value:
        args = [constant(wrap(each)) if isinstance(each, int) else each for each in operands]
        if op in (Op.ADD, Op.SHR, Op.SAR) and args[1].op is Op.CONST and args[1].aux == 0:
            return args[0]
        value = fold(op, args)
        if value is None:
            value = Value(op, Kind.WORD, args, aux, self.span)
            self.values.append(value)
        return value
