"""Brzozowski's derivatives, with Sulzmann and Lu's `mkeps` and `inject`, which undo them on values.

`here` is the context of the position, which only anchors look at.
"""

from typing import Any

from dragonet.regex.automata.decision import shortest_match
from dragonet.regex.derivatives.values import EMPTY, NO_STARS, Branch, Char, Pair, Rec, Stars, Value
from dragonet.regex.syntax import expression as rx
from dragonet.regex.syntax.anchors import EMPTY_TEXT, EVERYWHERE
from dragonet.regex.syntax.expression import Expression
from dragonet.support.walk import Walk, walk

_Known = dict[Expression, Expression]


def nullable(r: Expression, here: int = EMPTY_TEXT) -> bool:
    """Whether `r` matches the empty string."""
    return bool(r.nullable & here)


def zeroable(r: Expression) -> bool:
    """Whether `r` matches no string at all."""
    empty: set[Expression] = set()
    for part in rx.subexpressions(r):
        if isinstance(part, rx.Not | rx.And | rx.Anchor):
            # The shape of the expression does not tell, but its automaton does.
            return shortest_match(r) is None
        are_empty = [child in empty for child in rx.children(part)]
        optional = isinstance(part, rx.Repeat) and part.least == 0
        combined = all if isinstance(part, rx.Alt) else any
        if part is rx.ZERO or (not optional and combined(are_empty)):
            empty.add(part)
    return r in empty


def derivative(
    r: Expression, c: str, here: int = EMPTY_TEXT, known: _Known | None = None
) -> Expression:
    """What must follow `c` to match `r`. `known` keeps results for this `c` and `here`."""
    return walk(_derivative(r, c, here, {} if known is None else known))


def _derivative(r: Expression, c: str, here: int, known: _Known) -> Walk[Expression]:
    if r in known:
        return known[r]
    result: Expression
    match r:
        case rx.Chars(members):
            result = rx.ONE if c in members else rx.ZERO
        case rx.Alt(items):
            derived = []
            for item in items:
                derived.append(known.get(item) or (yield _derivative(item, c, here, known)))
            result = rx.Alt(tuple(derived))
        case rx.Seq(first, second):
            result = rx.Seq((yield _derivative(first, c, here, known)), second)
            if first.nullable & here:
                result = rx.Alt((result, (yield _derivative(second, c, here, known))))
        case rx.Repeat(item, _, most) if most != 0:
            result = rx.Seq((yield _derivative(item, c, here, known)), r.rest())
            if _may_pass_empty(r, here):
                result = rx.Alt((result, (yield _derivative(r.rest(), c, here, known))))
        case rx.Record(item):
            result = yield _derivative(item, c, here, known)
        case rx.Not(item):
            result = rx.Not((yield _derivative(item, c, here, known)))
        case rx.And(left, right):
            left = yield _derivative(left, c, here, known)
            result = rx.And(left, (yield _derivative(right, c, here, known)))
        case _:
            result = rx.ZERO
    known[r] = result
    return result


def _may_pass_empty(r: rx.Repeat, here: int) -> bool:
    """Empty passes come last, unless they are needed and an anchor may forbid them there."""
    return r.least > 0 and r.item.nullable != EVERYWHERE and bool(r.item.nullable & here)


def mkeps(r: Expression, here: int = EMPTY_TEXT) -> Value:
    """The POSIX value of a nullable expression for the empty string."""
    return walk(_mkeps(r, here))


def _mkeps(r: Expression, here: int) -> Walk[Value]:
    match r:
        case rx.Alt(items):
            index = next(i for i, item in enumerate(items) if item.nullable & here)
            return Branch(index, len(items), (yield _mkeps(items[index], here)))
        case rx.Seq(first, second):
            return Pair((yield _mkeps(first, here)), (yield _mkeps(second, here)))
        case rx.Repeat(item, least) if least:
            each, passes = (yield _mkeps(item, here)), NO_STARS
            for _ in range(least):
                passes = Stars(each, passes)
            return passes
        case rx.Record(item, name):
            return Rec(name, (yield _mkeps(item, here)))
    return NO_STARS if isinstance(r, rx.Repeat | rx.Not | rx.And) else EMPTY


def inject(r: Expression, c: str, value: Any, here: int = EMPTY_TEXT) -> Value:
    """Turn a value of the derivative of `r` by `c` into a value of `r`, with `c` put back.

    The character belongs at the end of one path through the value. `around` is that path: each
    step is a constructor, with the arguments before and after the hole.
    """
    around: list[tuple[Any, tuple[Any, ...], tuple[Any, ...]]] = []
    while True:
        if isinstance(r, (rx.Seq, rx.Repeat)):
            join, first = (Pair, r.first) if isinstance(r, rx.Seq) else (Stars, r.item)
            if isinstance(value, Branch) and value.index == 1:  # `first` matched ε
                around.append((join, (mkeps(first, here),), ()))
                r, value = r.second if isinstance(r, rx.Seq) else r.rest(), value.value
            else:
                pair: Any = value.value if isinstance(value, Branch) else value
                around.append((join, (), (pair.second,)))
                r, value = first, pair.first
        elif isinstance(r, rx.Alt):
            around.append((Branch, (value.index, value.count), ()))
            r, value = r.items[value.index], value.value
        elif isinstance(r, rx.Record):
            around.append((Rec, (r.name,), ()))
            r = r.item
        else:
            break
    result: Value = Char(c) if isinstance(r, rx.Chars) else Stars(Char(c), value)
    for make, before, after in reversed(around):
        result = make(*before, result, *after)
    return result
