"""Constant folding, and a way to build operations that folds as it goes."""

from dragonet.lir.arithmetic import wrap
from dragonet.optimizer.ir.model import (
    AuxValue,
    Kind,
    Op,
    Value,
    constant,
    float_constant,
    float_of,
)
from dragonet.optimizer.ir.operations import DIVISIONS, FOLDS, UNCHECKED
from dragonet.text.source import Span

CONSTANTS = frozenset({Op.CONST, Op.FCONST})


def fold(op: Op, args: list[Value]) -> Value | None:
    """The result of arithmetic on constants. What would panic has none."""
    if op not in FOLDS or args[0].op not in CONSTANTS or args[-1].op not in CONSTANTS:
        return None
    if op in DIVISIONS and args[1].number == 0:
        return None
    result = FOLDS[op](*[each.number if each.op is Op.CONST else float_of(each) for each in args])
    if op.row.result is Kind.FLOAT:
        return float_constant(result)
    return None if op in UNCHECKED and wrap(result) != result else constant(wrap(result))


def split_constant(value: Value) -> tuple[Value | None, int]:
    """A value as a base plus a constant. A constant has no base."""
    if value.op is Op.ADD and value.args[1].op is Op.CONST:
        return value.args[0], value.args[1].number
    return (None, value.number) if value.op is Op.CONST else (value, 0)


class Emitter:
    """Appends operations on words to a list. An operand may be a plain int."""

    def __init__(self, values: list[Value], span: Span | None) -> None:
        self.values = values
        self.span = span

    def __call__(self, op: Op, *operands: Value | int, aux: AuxValue = None) -> Value:
        args = [constant(wrap(each)) if isinstance(each, int) else each for each in operands]
        if op in (Op.ADD, Op.SHR, Op.SAR) and args[1].op is Op.CONST and args[1].number == 0:
            return args[0]
        value = fold(op, args)
        if value is None:
            value = Value(op, Kind.WORD, args, aux, self.span)
            self.values.append(value)
        return value
