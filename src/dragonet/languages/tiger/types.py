"""The types of Tiger. Each declaration of a record or an array makes a new one: equal is `is`."""

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from dragonet import Span, Symbol

_MAX_LISTED = 16


class Type:
    def __init__(self, name: str, span: Span | None = None) -> None:
        self.name = name
        self.span = span

    def __str__(self) -> str:
        return self.name


INT = Type("int")
STRING = Type("string")
NIL = Type("nil")
UNIT = Type("no value")
UNKNOWN = Type("?")  # of what has been reported as wrong; it fits everything, so nothing cascades


class Record(Type):
    def __init__(self, name: str, span: Span) -> None:
        super().__init__(name, span)
        self.fields: dict[str, Symbol[Type]] = {}


class Array(Type):
    element = UNKNOWN  # until the rest of its batch is known


class Signature(NamedTuple):
    parameters: list[tuple[str, Type]]
    result: Type

    def __str__(self) -> str:
        parameters = listed(f"{name}: {type_}" for name, type_ in self.parameters)
        return f"({parameters})" if self.result is UNIT else f"({parameters}): {self.result}"


def listed(items: Iterable[str], separator: str = ", ") -> str:
    """For a message, so it is short however many they are."""
    shown = list(islice(items, _MAX_LISTED + 1))
    return separator.join(shown if len(shown) <= _MAX_LISTED else [*shown[:-1], "..."])


def fits(actual: Type, wanted: Type) -> bool:
    if actual is wanted or UNKNOWN in (actual, wanted):
        return True
    return actual is NIL and isinstance(wanted, Record)


def join(a: Type, b: Type) -> Type | None:
    """The type that both fit, if there is one."""
    if UNKNOWN in (a, b):
        return UNKNOWN
    return a if fits(b, a) else b if fits(a, b) else None


LIBRARY = {
    "print": Signature([("s", STRING)], UNIT),
    "printi": Signature([("i", INT)], UNIT),
    "flush": Signature([], UNIT),
    "getchar": Signature([], STRING),
    "ord": Signature([("s", STRING)], INT),
    "chr": Signature([("i", INT)], STRING),
    "size": Signature([("s", STRING)], INT),
    "substring": Signature([("s", STRING), ("first", INT), ("n", INT)], STRING),
    "concat": Signature([("a", STRING), ("b", STRING)], STRING),
    "not": Signature([("i", INT)], INT),
    "exit": Signature([("i", INT)], UNIT),
}
