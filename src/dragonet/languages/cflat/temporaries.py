"""The variables that lowering adds to a function, named and reused as the course does it."""

from collections import defaultdict

from dragonet import Span
from dragonet.lir import INT, Pointer, Type
from dragonet.lir import model as lir


class Temporaries:
    """Adds constants and temporaries to `locals`. A released temporary is the next to be reused."""

    def __init__(self, locals: dict[str, Type]) -> None:
        self.locals = locals
        self._constants: dict[str, lir.Const] = {}
        self._free: defaultdict[tuple[str, Type], list[str]] = defaultdict(list)
        self._home: dict[str, list[str]] = {}  # the free list of each temporary

    def constant(self, value: int, span: Span) -> str:
        name = f"_const_{value}" if value >= 0 else f"_const_n{-value}"
        if name not in self._constants:
            self._constants[name] = lir.Const(name, value, span)
            self.locals[name] = INT
        return name

    def definitions(self) -> list[lir.Const]:
        """The instructions that set the constants, for the top of the function."""
        return [self._constants[name] for name in sorted(self._constants)]

    def temporary(self, type_: Type, prefix: str = "_tmp") -> str:
        free = self._free[prefix, type_]
        if free:
            return free.pop()
        name = f"{prefix}{len(self._home) + 1}"
        self._home[name] = free
        self.locals[name] = type_
        return name

    def inner_pointer(self, target: Type) -> str:
        return self.temporary(Pointer(target), lir.INNER)

    def release(self, *operands: str) -> None:
        for operand in operands:
            if operand in self._home:
                self._home[operand].append(operand)
