"""Simplifying derivatives, with the rectification that takes a value back to the original.

The rules are 0·r = r·0 = 0, 1·r = r·1 = r and 0+r = r+0 = r; nested alternatives are flattened, and
one that repeats an earlier one is dropped. With them an expression has finitely many derivatives.
The second part of a sequence is left alone: in a derivative it comes from the original expression.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from dragonet.regex.automata.nfa import LimitError
from dragonet.regex.derivatives.values import EMPTY, NO_STARS, Branch, Pair, Value
from dragonet.regex.syntax import expression as rx
from dragonet.regex.syntax.expression import Expression
from dragonet.support.walk import Walk, walk

MAX_PARTS = 2_000_000


class Rectification:
    """A function on values, as data so that to apply it takes no recursion. None is the identity.

    Each rebuilds one constructor around the result of an inner rectification.
    """

    __slots__ = ("inner", "part")

    def __init__(self, inner: Rectification | None, part: Any = None) -> None:
        self.inner = inner
        self.part = part

    def inward(self, value: Any) -> tuple[Rectification | None, Value]:
        """The inner rectification, and what to apply it to."""
        return self.inner, value

    def outward(self, value: Any, result: Value) -> Value:
        """What `value` becomes, given the result of the inner rectification."""
        return result


class _Constant(Rectification):
    def outward(self, value: Value, result: Value) -> Value:
        constant: Value = self.part
        return constant


class _IntoBranch(Rectification):
    def outward(self, value: Value, result: Value) -> Value:
        index, count = self.part
        return Branch(index, count, result)


class _ByBranch(Rectification):
    def inward(self, value: Branch) -> tuple[Rectification | None, Value]:
        return self.part[value.index], value.value


class _AddFirst(Rectification):
    def outward(self, value: Value, result: Value) -> Value:
        return Pair(self.part, result)


class _AddSecond(Rectification):
    def outward(self, value: Value, result: Value) -> Value:
        return Pair(result, self.part)


class _OnFirst(Rectification):
    def inward(self, value: Pair) -> tuple[Rectification | None, Value]:
        return self.inner, value.first

    def outward(self, value: Pair, result: Value) -> Value:
        return Pair(result, value.second)


def rectify(f: Rectification | None, value: Value) -> Value:
    path = []
    while f is not None:
        path.append((f, value))
        f, value = f.inward(value)
    for step, original in reversed(path):
        value = step.outward(original, value)
    return value


class Simplified(NamedTuple):
    expression: Expression
    rectification: Rectification | None


# The alternatives of a simplified expression in order, each with its rectification. 0 has none.
Branches = dict[Expression, Rectification | None]


class SimplificationMemo(dict[Expression, Branches]):
    """Expressions that are already simplified. It refuses to grow past the limit."""

    parts = 0

    def add(self, r: Expression, result: Branches) -> None:
        self[r] = result
        self.parts += 2 + len(result)
        if self.parts > MAX_PARTS:
            raise LimitError(f"the derivatives would be over the limit of {MAX_PARTS:,} parts")


def simplify(r: Expression, known: SimplificationMemo | None = None) -> Simplified:
    return _joined(branches(r, SimplificationMemo() if known is None else known))


def branches(r: Expression, known: SimplificationMemo) -> Branches:
    return known[r] if r in known else walk(_branches(r, known))


def _joined(alternatives: Branches) -> Simplified:
    if len(alternatives) == 1:
        return Simplified(*next(iter(alternatives.items())))
    return Simplified(rx.choice(alternatives), _ByBranch(None, tuple(alternatives.values())))


def _branches(r: Expression, known: SimplificationMemo) -> Walk[Branches]:
    if r in known:
        return known[r]
    result: Branches = {}
    match r:
        case rx.Alt(items):
            for index, item in enumerate(items):
                inner = known[item] if item in known else (yield _branches(item, known))
                for alternative, f in inner.items():
                    if alternative not in result:
                        result[alternative] = _IntoBranch(f, (index, len(items)))
        case rx.Seq(first, second):
            result = yield _of_sequence((yield _branches(first, known)), second, known)
        case rx.Not(item):  # Its value is only its characters, so needs no rectification.
            inside = yield _branches(item, known)
            if rx.ANYTHING not in inside:
                result = {rx.Not(rx.choice(inside)): None}
        case rx.And(left, right):
            sides = (yield _branches(left, known)), (yield _branches(right, known))
            if all(sides):
                result = {rx.And(*map(rx.choice, sides)): None}
        case rx.Repeat(most=0):
            result = {rx.ONE: _Constant(None, NO_STARS)}
        case _ if r is not rx.ZERO:
            result = {r: None}
    known.add(r, result)
    return result


def _of_sequence(firsts: Branches, second: Expression, known: SimplificationMemo) -> Walk[Branches]:
    if not firsts or second is rx.ZERO:
        return {}
    if list(firsts) == [rx.ONE]:
        seconds: Branches = yield _branches(second, known)
        empty = rectify(firsts[rx.ONE], EMPTY)
        return {alternative: _AddFirst(f, empty) for alternative, f in seconds.items()}
    if second is rx.ONE or (isinstance(second, rx.Repeat) and second.most == 0):
        empty = EMPTY if second is rx.ONE else NO_STARS
        return {alternative: _AddSecond(f, empty) for alternative, f in firsts.items()}
    first, f = _joined(firsts)
    return {rx.Seq(first, second): f and _OnFirst(f)}
