"""The LLVM types of functions and of calls.

LLVM guarantees a tail call in C's convention (`musttail`) only between functions of one type. So
where a module has such calls, each function that fits gets the same parameters: so many words, and
then so many floats. Those that it does not need are undefined, and cost nothing. All lie in
registers, and each class counts its own, so C can still call such a function by its real type.
"""

from collections.abc import Sequence
from typing import NamedTuple

from dragonet.optimizer.ir.model import Kind, Module, Op, Value

_WORD_REGISTERS, _FLOAT_REGISTERS = 6, 8  # x86-64 and AArch64 pass at least so many


class Prototype(NamedTuple):
    result: str
    parameters: tuple[str, ...]
    variadic: bool = False

    def __str__(self) -> str:
        return f"{self.result} ({', '.join([*self.parameters, *['...'] * self.variadic])})"

    def listed(self, operands: Sequence[str]) -> str:
        return ", ".join(map(" ".join, zip(self.parameters, operands, strict=True)))


def type_of(kind: Kind) -> str:
    return "double" if kind is Kind.FLOAT else "i64"


def natural(result: Kind, values: Sequence[Value]) -> Prototype:
    return Prototype(type_of(result), tuple(type_of(value.kind) for value in values))


class Padding:
    def __init__(self, module: Module) -> None:
        counts = [
            _counts(values)
            for function in module.functions.values()
            for end in (block.terminator for block in function.blocks)
            if end.op is Op.TAIL_CALL and end.site.tail
            for values in (function.parameters, end.args[1:])
        ]
        counts = [(w, f) for w, f in counts if w <= _WORD_REGISTERS and f <= _FLOAT_REGISTERS]
        self._words = max((words for words, _ in counts), default=0)
        self._floats = max((floats for _, floats in counts), default=0)

    def fits(self, values: Sequence[Value]) -> bool:
        words, floats = _counts(values)
        return words <= self._words and floats <= self._floats

    def prototype(self, result: Kind, values: Sequence[Value]) -> Prototype:
        """Of a function of ours with these parameters, or of a call with these arguments."""
        if not self.fits(values):
            return natural(result, values)
        return Prototype(type_of(result), ("i64",) * self._words + ("double",) * self._floats)

    def arranged(self, values: Sequence[Value], operands: list[str]) -> list[str | None]:
        """The operand for each parameter of that prototype, or None if there is none."""
        if not self.fits(values):
            return [*operands]
        arranged: list[str | None] = []
        for type_, count in (("i64", self._words), ("double", self._floats)):
            own = [o for v, o in zip(values, operands, strict=True) if type_of(v.kind) == type_]
            arranged += [*own, *[None] * (count - len(own))]
        return arranged


def _counts(values: Sequence[Value]) -> tuple[int, int]:
    floats = sum(value.kind is Kind.FLOAT for value in values)
    return len(values) - floats, floats
