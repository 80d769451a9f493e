"""Values: parse trees that say how an expression matched a string (Sulzmann and Lu)."""

from __future__ import annotations

from collections.abc import Iterator


class Value:
    __slots__ = ("size",)

    size: int  # the length of the string

    def __repr__(self) -> str:
        written: list[str] = []
        pending: list[Value | str] = [self]
        while pending:
            piece = pending.pop()
            if isinstance(piece, str):
                written.append(piece)
            else:
                pending += reversed(piece.pieces())
        return "".join(written)

    def pieces(self) -> list[Value | str]:
        """How the value is written: its parts in order, with the text around them."""
        raise NotImplementedError


class Empty(Value):
    __slots__ = ()

    def __init__(self) -> None:
        self.size = 0

    def pieces(self) -> list[Value | str]:
        return ["Empty"]


class Char(Value):
    __slots__ = ("character",)

    def __init__(self, character: str) -> None:
        self.character = character
        self.size = 1

    def pieces(self) -> list[Value | str]:
        c = self.character
        return [f"Char({c if c.isalnum() else repr(c)})"]


class Branch(Value):
    """One of `count` alternatives. It is written as if they were pairs, nested to the right."""

    __slots__ = ("count", "index", "value")

    def __init__(self, index: int, count: int, value: Value) -> None:
        self.index = index
        self.count = count
        self.value = value
        self.size = value.size

    def pieces(self) -> list[Value | str]:
        sides = ["Right("] * self.index + ["Left("] * (self.index < self.count - 1)
        return ["".join(sides), self.value, ")" * len(sides)]


class Pair(Value):
    """The value of a `Seq`."""

    __slots__ = ("first", "second")

    def __init__(self, first: Value, second: Value) -> None:
        self.first = first
        self.second = second
        self.size = first.size + second.size

    def pieces(self) -> list[Value | str]:
        return ["Seq(", self.first, ", ", self.second, ")"]


class Stars(Value):
    """The passes of a repeat as a linked list, so that to put one in front takes constant time.

    A complement or an intersection has the list of its characters for a value.
    """

    __slots__ = ("first", "rest")

    def __init__(self, first: Value | None = None, rest: Stars | None = None) -> None:
        self.first = first
        self.rest = rest
        self.size = first.size + rest.size if first and rest else 0

    def __iter__(self) -> Iterator[Value]:
        cell = self
        while cell.first and cell.rest:
            yield cell.first
            cell = cell.rest

    def pieces(self) -> list[Value | str]:
        passes: list[Value | str] = [piece for value in self for piece in (", ", value)]
        return ["Stars[", *passes[1:], "]"]


class Rec(Value):
    __slots__ = ("name", "value")

    def __init__(self, name: str, value: Value) -> None:
        self.name = name
        self.value = value
        self.size = value.size

    def pieces(self) -> list[Value | str]:
        return [f"Rec({self.name}, ", self.value, ")"]


EMPTY = Empty()
NO_STARS = Stars()


def flatten(value: Value) -> str:
    """The string that the value is a match of."""
    return "".join(part.character for part in _preorder(value) if isinstance(part, Char))


def env(value: Value) -> list[tuple[str, str]]:
    """The name and the text of each record, from every pass of every repeat."""
    text = flatten(value)
    records = []
    position = 0
    for part in _preorder(value):
        if isinstance(part, Rec):
            records.append((part.name, text[position : position + part.size]))
        position += isinstance(part, Char)
    return records


def _preorder(value: Value) -> Iterator[Value]:
    pending = [value]
    while pending:
        yield (part := pending.pop())
        pending += (piece for piece in reversed(part.pieces()) if isinstance(piece, Value))
