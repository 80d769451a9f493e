"""A function's frame on the shadow stack (Henderson's), which `shadow_stack.c` walks.

LLVM does not say where it keeps values. So around each safepoint a function copies its live
references into an array of its own, links that into a list, and afterwards reads them back.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from dragonet.codegen.llvm.body import Body
from dragonet.codegen.llvm.prototypes import type_of
from dragonet.codegen.llvm.roots import find_roots
from dragonet.optimizer.ir.model import Function, Value

LOCAL = "(local)"  # the region of frames and variables; no type has such a name

_TOP = "@dragonet_shadow_stack"
_LINK, _COUNT, _FIRST_ROOT = 0, 1, 2


class Frame:
    def __init__(self, function: Function, body: Body, always_linked: bool) -> None:
        self._body = body
        self._always_linked = always_linked
        movable, saved = find_roots(function)
        self._saved = saved or {}
        residents = movable if saved is None else []
        self._resident = function.fixed_roots + len(residents)
        most_saved = max(map(len, self._saved.values()), default=0)
        self._words = body.compute(f"alloca i64, i64 {_FIRST_ROOT + self._resident + most_saved}")
        self.address = body.compute(f"ptrtoint i64* {self._words} to i64")
        for number in range(self._resident):
            body.store("0", self.root(number), LOCAL)
        self._numbers = {value: n for n, value in enumerate(residents, function.fixed_roots)}
        self._variables: dict[Value, str] = {}
        self.give_homes(movable)

    def give_homes(self, values: list[Value]) -> None:
        """Keep these in variables, as a reference that may move must be. LLVM makes SSA of them."""
        for value in values:
            if value not in self._variables and value not in self._numbers:
                self._variables[value] = self._body.compute(f"alloca {type_of(value.kind)}")

    def home(self, value: Value) -> str | None:
        """The pointer to a value, if it lies in memory."""
        if value in self._numbers:
            return self.root(self._numbers[value])
        return self._variables.get(value)

    def root(self, number: int) -> str:
        return self._word(_FIRST_ROOT + number)

    @contextmanager
    def linked(self, safepoint: Value) -> Iterator[None]:
        """Keep the live references where the collector finds them, around the code of the block."""
        body, saved = self._body, self._saved.get(safepoint, [])
        count = self._resident + len(saved)
        if not count and not self._always_linked:
            yield
            return
        slots = {self._variables[v]: self.root(n) for n, v in enumerate(saved, self._resident)}
        for home, slot in slots.items():
            body.store(body.load(home, LOCAL), slot, LOCAL)
        caller = body.load(_TOP, LOCAL)
        body.store(caller, self._word(_LINK), LOCAL)
        body.store(str(count), self._word(_COUNT), LOCAL)
        body.store(self.address, _TOP, LOCAL)
        yield
        body.store(caller, _TOP, LOCAL)
        for home, slot in slots.items():
            body.store(body.load(slot, LOCAL), home, LOCAL)

    def _word(self, number: int) -> str:
        return self._body.compute(f"getelementptr i64, i64* {self._words}, i64 {number}")
