"""What a checker learns about the names of a file, in terms that belong to no language.

A checker fills an `Index` as it goes, on a wrong program too. An editor asks it about offsets.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Any, Generic, Literal, TypeAlias, TypeVar

from dragonet.text.source import Span

T = TypeVar("T")

Kind: TypeAlias = Literal[
    "variable", "parameter", "function", "extern", "type", "field", "rule", "token", "mode"
]


class Symbol(Generic[T]):
    """One definition. Two symbols of the same name are still two."""

    __slots__ = ("extent", "kind", "name", "parent", "scope", "span", "type")

    def __init__(
        self,
        name: str,
        kind: Kind,
        type: T,
        span: Span | None = None,
        *,
        extent: Span | None = None,
        scope: Span | None = None,
        parent: Symbol[Any] | None = None,
    ) -> None:
        self.name = name
        self.kind = kind
        self.type = type  # shown by `str`
        self.span = span  # the name in its definition; None for what the language provides
        self.extent = extent or span  # the whole definition
        self.scope = scope  # where it can be named; None for the whole file
        self.parent = parent  # the function or type that holds it, in an outline


class Index:
    """The definitions, uses and types in one file, by their places."""

    __slots__ = ("fixed", "selections", "symbols", "types", "uses")

    def __init__(self) -> None:
        self.symbols: list[Symbol[Any]] = []
        self.uses: list[tuple[Span, Symbol[Any]]] = []
        # The types of expressions, shown by `str`.
        self.types: list[tuple[Span, object]] = []
        # Each place that names a field, rightly or not, with the fields that it could name.
        self.selections: list[tuple[Span, Collection[Symbol[Any]]]] = []
        # The symbols whose names something outside the file relies on, each with the reason.
        self.fixed: dict[Symbol[Any], str] = {}

    def symbol_at(self, offset: int) -> tuple[Span, Symbol[Any]] | None:
        """The name that `offset` is in or just after, and what it stands for."""
        definitions = ((symbol.span, symbol) for symbol in self.symbols if symbol.span)
        return _narrowest([*definitions, *self.uses], offset)

    def type_at(self, offset: int) -> tuple[Span, object] | None:
        """The smallest expression around `offset`, and its type."""
        return _narrowest(self.types, offset)

    def occurrences(self, symbol: Symbol[Any]) -> list[Span]:
        """Where `symbol` is defined and used, in the order of the text."""
        spans = [span for span, used in self.uses if used is symbol]
        by_start = {span.start: span for span in (symbol.span, *spans) if span}
        return [by_start[start] for start in sorted(by_start)]

    def fields_at(self, offset: int) -> Collection[Symbol[Any]] | None:
        """The fields that could stand at `offset`, if a field is named there."""
        found = _narrowest(self.selections, offset)
        return found[1] if found else None

    def visible_at(self, offset: int) -> list[Symbol[Any]]:
        """What a name at `offset` could stand for. Types and other names do not hide each other."""
        in_scope = [
            symbol
            for symbol in self.symbols
            if symbol.kind != "field"
            and (symbol.scope is None or symbol.scope.start <= offset <= symbol.scope.end)
        ]
        in_scope.sort(key=lambda symbol: symbol.scope.start if symbol.scope else -1)
        return list({(symbol.name, symbol.kind == "type"): symbol for symbol in in_scope}.values())


def _narrowest(entries: Iterable[tuple[Span, T]], offset: int) -> tuple[Span, T] | None:
    """The shortest span around `offset`. One that ends there counts if no other holds it."""
    around = (entry for entry in entries if entry[0].start <= offset <= entry[0].end)
    return min(around, key=lambda e: (e[0].end == offset, e[0].end - e[0].start), default=None)
