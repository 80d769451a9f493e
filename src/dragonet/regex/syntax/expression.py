"""Regular expressions as immutable trees, hash-consed: equal expressions are the same object.

So `==` and `hash` take constant time at any depth, and derivatives share their common parts.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Self
from weakref import WeakValueDictionary

from dragonet.regex.syntax import anchors
from dragonet.regex.syntax.anchors import EVERYWHERE, NOWHERE, mirrored
from dragonet.regex.syntax.charset import EVERY_CHARACTER, CharSet
from dragonet.regex.syntax.charset_printer import show_set
from dragonet.regex.syntax.unicode import fold_case
from dragonet.support.graphs import postorder
from dragonet.support.walk import Walk, walk

_INSTANCES: WeakValueDictionary[tuple[Any, ...], Any] = WeakValueDictionary()


class Expression:
    """A subclass lists its fields in `__match_args__`, and is called with their values."""

    __slots__ = ("__weakref__", "nullable")
    __match_args__: tuple[str, ...] = ()

    nullable: int  # the contexts in which it matches ε; without anchors, all or none

    def __new__(cls, *fields: Any) -> Self:
        key = (cls, *fields)
        self: Self | None = _INSTANCES.get(key)
        if self is None:
            self = _INSTANCES[key] = super().__new__(cls)
            for name, value in zip(cls.__match_args__, fields, strict=True):
                setattr(self, name, value)
            self.nullable = _nullable(self)
        return self

    def __repr__(self) -> str:
        return show(self)


class Zero(Expression):
    """Matches nothing."""

    __slots__ = ()


class One(Expression):
    """Matches the empty string."""

    __slots__ = ()


class Chars(Expression):
    """Matches one character of a set that is not empty."""

    __slots__ = __match_args__ = ("members",)
    members: CharSet


class Anchor(Expression):
    """Matches the empty string in some contexts."""

    __slots__ = __match_args__ = ("contexts",)
    contexts: int


class Seq(Expression):
    __slots__ = __match_args__ = ("first", "second")
    first: Expression
    second: Expression


class Alt(Expression):
    """Two alternatives or more. Of two that match the same text, the earlier is preferred."""

    __slots__ = __match_args__ = ("items",)
    items: tuple[Expression, ...]


class Repeat(Expression):
    __slots__ = __match_args__ = ("item", "least", "most")
    item: Expression
    least: int
    most: int | None

    def rest(self) -> Repeat:
        """What is left to match after one pass."""
        most = None if self.most is None else self.most - 1
        return Repeat(self.item, max(self.least - 1, 0), most)


class Record(Expression):
    """A group, which remembers the text that it matched. An unnamed one is named by its number."""

    __slots__ = __match_args__ = ("item", "name", "number")
    item: Expression
    name: str
    number: int


class Not(Expression):
    """Matches every string that its item does not. There are no anchors inside."""

    __slots__ = __match_args__ = ("item",)
    item: Expression


class And(Expression):
    """Matches what both sides match. There are no anchors inside."""

    __slots__ = __match_args__ = ("left", "right")
    left: Expression
    right: Expression


def _nullable(r: Expression) -> int:
    match r:
        case Seq(left, right) | And(left, right):
            return left.nullable & right.nullable
        case Alt(items):
            contexts = NOWHERE
            for item in items:
                contexts |= item.nullable
            return contexts
        case One() | Repeat(least=0):
            return EVERYWHERE
        case Repeat(item) | Record(item):
            return item.nullable
        case Not(item):
            return EVERYWHERE ^ item.nullable
        case Anchor(contexts):
            return contexts
    return NOWHERE


ZERO = Zero()
ONE = One()
ANY_CHARACTER = Chars(EVERY_CHARACTER)
ANYTHING = Repeat(ANY_CHARACTER, 0, None)


def one_of(members: CharSet) -> Expression:
    return Chars(members) if members else ZERO


def sequence(items: Iterable[Expression]) -> Expression:
    """The items in a row, nested to the right."""
    *others, result = list(items) or [ONE]
    for item in reversed(others):
        result = Seq(item, result)
    return result


def choice(items: Iterable[Expression]) -> Expression:
    alternatives = tuple(items) or (ZERO,)
    return Alt(alternatives) if len(alternatives) > 1 else alternatives[0]


def literal(text: str, *, ignore_case: bool = False) -> Expression:
    sets = map(CharSet.of, text)
    return sequence(map(Chars, map(fold_case, sets) if ignore_case else sets))


def children(r: Expression) -> tuple[Expression, ...]:
    match r:
        case Seq(left, right) | And(left, right):
            return left, right
        case Alt(items):
            return items
        case Repeat(item) | Record(item) | Not(item):
            return (item,)
    return ()


def subexpressions(r: Expression) -> list[Expression]:
    """Each distinct part of the expression, after its own parts."""
    return postorder([r], children)


def character_sets(r: Expression) -> list[CharSet]:
    return [part.members for part in subexpressions(r) if isinstance(part, Chars)]


def has_anchors(r: Expression) -> bool:
    return any(isinstance(part, Anchor) for part in subexpressions(r))


def reverse(r: Expression) -> Expression:
    """The expression for the same strings read backwards, without its groups."""
    known: dict[Expression, Expression] = {}

    def backwards(r: Expression) -> Walk[Expression]:
        if r not in known:
            parts = []
            for part in factors(r) if isinstance(r, Seq) else children(r):
                parts.append((yield backwards(part)))
            known[r] = _reversed(r, parts)
        return known[r]

    return walk(backwards(r))


def _reversed(r: Expression, parts: list[Expression]) -> Expression:
    match r:
        case Seq():
            return sequence(reversed(parts))
        case Alt():
            return choice(parts)
        case Repeat(_, least, most):
            return Repeat(parts[0], least, most)
        case Record():
            return parts[0]
        case Anchor(contexts):
            return Anchor(mirrored(contexts))
    return type(r)(*parts) if isinstance(r, Not | And) else r


def factors(r: Expression) -> list[Expression]:
    """The items that `sequence` makes `r` from."""
    items = []
    while isinstance(r, Seq):
        items.append(r.first)
        r = r.second
    return [*items, r]


MAX_SHOWN = 2000

_CHOICE, _INTERSECTION, _SEQUENCE, _REPEAT, _ATOM = range(5)
_BINDING = {Alt: _CHOICE, And: _INTERSECTION, Seq: _SEQUENCE, Repeat: _REPEAT}
_POSTFIX = {(0, None): "*", (1, None): "+", (0, 1): "?"}
_ANCHORS = {
    anchors.TEXT_START: "^",
    anchors.TEXT_FINISH: "$",
    anchors.LINE_START: "(?m:^)",
    anchors.LINE_FINISH: "(?m:$)",
    anchors.BOUNDARY: r"\b",
    anchors.NO_BOUNDARY: r"\B",
}

# Text as it is, or an expression with how tightly it must bind to go without brackets.
_Piece = str | tuple[Expression, int]


def show(r: Expression) -> str:
    """The expression as a pattern, cut short if very long. `∅` and `ε` are the book's 0 and 1."""
    written: list[str] = []
    pending: list[_Piece] = [(r, _CHOICE)]
    while pending and len(written) < MAX_SHOWN:
        piece = pending.pop()
        if isinstance(piece, str):
            written.append(piece)
        elif _BINDING.get(type(piece[0]), _ATOM) < piece[1]:
            pending += (")", (piece[0], _CHOICE), "(")
        else:
            pending += reversed(_pieces(piece[0]))
    return "".join(written) + ("…" if pending else "")


def _pieces(r: Expression) -> list[_Piece]:
    match r:
        case Chars(members):
            return [show_set(members)]
        case Anchor(contexts):
            return [_ANCHORS[contexts]]
        case Seq(first, second):
            return [(first, _SEQUENCE), (second, _SEQUENCE)]
        case Alt(items):
            return [piece for item in items for piece in ("|", (item, _INTERSECTION))][1:]
        case And(left, right):
            return [(left, _INTERSECTION), "(?and)", (right, _INTERSECTION)]
        case Repeat(item, least, most):
            counts = str(least) if least == most else f"{least},{'' if most is None else most}"
            return [(item, _ATOM), _POSTFIX.get((least, most), f"{{{counts}}}")]
        case Record(item, name):
            return [f"(?<{name}>" if name.isidentifier() else "(", (item, _CHOICE), ")"]
        case Not(item):
            return ["(?not:", (item, _CHOICE), ")"]
    return ["ε" if isinstance(r, One) else "∅"]
