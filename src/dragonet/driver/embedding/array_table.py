"""The arrays of one call. They cross in a table, where a reference is a number from 1; nil is 0.

So an array that is passed twice, or is twice a row, is one array on the other side too.
"""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from dragonet.driver.embedding.buffers import (
    Items,
    code_of,
    items_of,
    store_back,
    view_of,
    wrong_type,
)
from dragonet.lir.types import BYTE, Array


@dataclass(slots=True)
class Given:
    """An argument, or a row of one. A call writes to its `items`, and then sets `changed`."""

    value: Any
    type: Array
    place: str  # for messages
    items: Items = field(init=False)
    changed: bool = False


class ArrayTable:
    def __init__(self) -> None:
        self.given: list[Given] = []
        self.made: list[bytes] = []  # the items of the arrays that the call adds
        self._numbers: dict[tuple[int, Array], int] = {}

    def add(self, value: object, type_: Array, place: str) -> int:
        """Raises `TypeError` or `OverflowError`, with the place."""
        done = len(self.given)
        number = self._number(value, type_, place)
        while done < len(self.given):
            entry, done = self.given[done], done + 1
            if isinstance(element := entry.type.element, Array):
                rows = enumerate(_rows(entry.value, entry.place))
                numbers = [self._number(row, element, f"{entry.place}[{n}]") for n, row in rows]
                entry.items = array("q", numbers)
            else:
                entry.items = items_of(entry.value, entry.type, entry.place)
        return number

    def _number(self, value: object, type_: Array, place: str) -> int:
        if value is None:
            return 0
        # Whether two equal constants are one object is an accident.
        if (id(value), type_) not in self._numbers or isinstance(value, tuple | bytes | range):
            self.given.append(Given(value, type_, place))
            self._numbers[id(value), type_] = len(self.given)
        return self._numbers[id(value), type_]

    def copy_of(self, number: int, type_: Array, known: dict[int, Any] | None = None) -> Any:
        """New lists and bytes, but for the arrays that `known` has. It gains the new ones."""
        known = {} if known is None else known
        holder = [number]
        pending: list[tuple[list[Any], Array]] = [(holder, type_)]
        while pending:
            references, type_ = pending.pop()
            for index, number in enumerate(references):
                if number and number not in known:
                    known[number] = self._contents(number, type_)
                    if isinstance(type_.element, Array):
                        pending.append((known[number], type_.element))
                references[index] = known.get(number)
        return holder[0]

    def _contents(self, number: int, type_: Array) -> Any:
        if number <= len(self.given):
            items = self.given[number - 1].items
            return items.tobytes() if type_.element is BYTE else items.tolist()
        content = self.made[number - len(self.given) - 1]
        return content if type_.element is BYTE else array(code_of(type_.element), content).tolist()

    def store_back(self) -> None:
        """Show the arguments what the call has stored."""
        known = {number: entry.value for number, entry in enumerate(self.given, 1)}
        blocks = []
        for number, entry in enumerate(self.given, 1):
            if not entry.changed:
                continue
            if not isinstance(element := entry.type.element, Array):
                store_back(entry.value, entry.items, entry.place)
            elif isinstance(entry.value, list):
                entry.value[:] = [self.copy_of(row, element, known) for row in entry.items]
            elif (view := view_of(entry.value)) is not None and not view.readonly:
                blocks.append((entry, self.copy_of(number, entry.type)))
        for entry, rows in blocks:  # the rows of a matrix lie in it, so they move by being copied
            try:
                entry.value[:] = rows
            except (TypeError, ValueError, NotImplementedError) as error:
                message = f"{entry.place} cannot hold the rows that the function stored"
                raise TypeError(message) from error

    def release(self) -> None:
        """A traceback may keep the table, which must not keep a `bytearray` from growing."""
        for entry in self.given:
            if isinstance(items := getattr(entry, "items", None), memoryview):
                items.release()


def _rows(value: Any, place: str) -> Sequence[Any]:
    view = view_of(value)
    if view is None and isinstance(value, Sequence) and not isinstance(value, str):
        return value
    if view is None or (view.ndim < 2 and view.format != "O") or not view.ndim:
        raise wrong_type(place, "a sequence of arrays", value)
    if not isinstance(value, memoryview):
        return list(value)
    if not (view.c_contiguous and view.nbytes and view.shape):
        return view.tolist()
    flat, size, shape = view.cast("B"), view.nbytes // len(view), view.shape[1:]
    rows = (flat[start : start + size] for start in range(0, len(flat), size))
    return [row.cast(view.format, shape) for row in rows]  # type: ignore[call-overload]
