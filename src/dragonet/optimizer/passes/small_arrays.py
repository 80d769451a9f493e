"""A short array of known length is allocated like a record: inline, with stores for its zeros."""

from dragonet.optimizer.ir import ZERO, Access, Allocation, Function, Kind, Op, Value
from dragonet.optimizer.layout import WORD, Element, array_header

LONGEST = 8


def run(function: Function) -> None:
    for block in function.blocks:
        if any(map(_is_short, block.values)):
            block.values = [new for value in block.values for new in _expanded(value)]


def _is_short(value: Value) -> bool:
    if value.op is not Op.NEW_ARRAY or value.aux is Element.BYTE:
        return False
    return value.args[0].op is Op.CONST and 0 < value.args[0].aux <= LONGEST


def _expanded(value: Value) -> list[Value]:
    if not _is_short(value):
        return [value]
    element, length = value.aux, value.args[0].aux
    value.op, value.args = Op.NEW, []
    value.aux = Allocation(array_header(element, length), length + 1)
    zeros = [Access(n * WORD, 8, "new", element is Element.REFERENCE) for n in range(length)]
    return [value, *(Value(Op.STORE, Kind.NONE, [ZERO, value], zero, value.span) for zero in zeros)]
