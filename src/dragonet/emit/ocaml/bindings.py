"""The names that `as` binds in a pattern: their types, and where in the lexeme their texts lie.

A place at a fixed distance from an end of the lexeme costs nothing to find. For any other, the
pattern becomes an NFA with tags, as Laurikari's, which runs over the lexeme once it is matched.
"""

from functools import reduce
from operator import and_, or_
from typing import NamedTuple

from dragonet.lexer.notations.ocamllex_syntax import EOF
from dragonet.regex.syntax import expression as rx
from dragonet.regex.syntax.charset import CharSet
from dragonet.regex.syntax.expression import Expression
from dragonet.support.graphs import postorder
from dragonet.support.walk import Walk, walk

# The symbols of the automata are the bytes, the end of input, and then the tags.
END_OF_INPUT = 256
FIRST_TAG = 257
_BYTES = CharSet([(0, 255)])


class Offset(NamedTuple):
    from_end: bool
    distance: int


class Binding(NamedTuple):
    name: str
    is_character: bool
    is_optional: bool
    offsets: tuple[Offset, Offset] | None  # of its start and its end, if both are fixed


class _Facts(NamedTuple):
    width: int | None  # of every match, if they have the same
    names: frozenset[str] = frozenset()
    optional: frozenset[str] = frozenset()
    repeated: frozenset[str] = frozenset()  # those that are bound in several places


def bindings_of(pattern: Expression) -> list[Binding]:
    facts: dict[Expression, _Facts] = {}
    is_character: dict[str, bool] = {}
    for r in postorder([pattern], rx.children):
        facts[r] = _facts(r, [facts[child] for child in rx.children(r)])
        if isinstance(r, rx.Record):
            is_character[r.name] = is_character.get(r.name, True) and facts[r].width == 1
    whole, offsets = facts[pattern], _fixed_offsets(pattern, facts)
    return [
        Binding(
            name,
            is_character[name],
            name in whole.optional,
            None if name in whole.repeated else offsets.get(name),
        )
        for name in is_character
    ]


def _facts(r: Expression, parts: list[_Facts]) -> _Facts:
    match r:
        case rx.Seq():
            first, second = parts
            return _Facts(
                _sum(first.width, second.width),
                first.names | second.names,
                first.optional | second.optional,
                first.repeated | second.repeated | (first.names & second.names),
            )
        case rx.Alt():
            widths, names, optional, _ = zip(*parts, strict=True)
            some, every = reduce(or_, names), reduce(and_, names)
            width = widths[0] if len(set(widths)) == 1 else None
            return _Facts(width, some, reduce(or_, optional, some - every), some)
        case rx.Repeat():
            [item] = parts
            return _Facts(None, item.names, item.optional if r.least else item.names, item.names)
        case rx.Record():
            [item] = parts
            name = {r.name}
            return _Facts(item.width, item.names | name, item.optional - name, item.repeated - name)
    return _Facts(int(isinstance(r, rx.Chars | rx.Zero)))


def _sum(first: int | None, second: int | None) -> int | None:
    return None if first is None or second is None else first + second


def _fixed_offsets(
    pattern: Expression, facts: dict[Expression, _Facts]
) -> dict[str, tuple[Offset, Offset] | None]:
    """For the names outside any choice or repetition."""
    offsets: dict[str, tuple[Offset, Offset] | None] = {}
    # A part, with the widths of what comes before it and after it.
    pending: list[tuple[Expression, int | None, int | None]] = [(pattern, 0, 0)]
    for r, before, after in pending:
        if isinstance(r, rx.Seq) and facts[r].names:
            pending.append((r.first, before, _sum(facts[r.second].width, after)))
            pending.append((r.second, _sum(before, facts[r.first].width), after))
        elif isinstance(r, rx.Record):
            start = _offset(before, _sum(facts[r].width, after))
            end = _offset(_sum(before, facts[r].width), after)
            offsets.setdefault(r.name, (start, end) if start and end else None)
            pending.append((r.item, before, after))
    return offsets


def _offset(before: int | None, after: int | None) -> Offset | None:
    if before is not None:
        return Offset(False, before)
    return None if after is None else Offset(True, after)


def over_symbols(pattern: Expression, tagged: tuple[str, ...] = ()) -> Expression:
    """The pattern for an automaton. Tags 2k and 2k + 1 surround the text of `tagged[k]`."""
    done: dict[tuple[Expression, frozenset[str]], Expression] = {}

    def symbol(number: int) -> Expression:
        return rx.literal(chr(number))

    def convert(r: Expression, names: frozenset[str]) -> Walk[Expression]:
        if (r, names) in done:
            return done[r, names]
        result: Expression
        match r:
            case rx.Chars(members):
                result = rx.one_of(members & _BYTES)
            case rx.Seq(first, second):
                result = rx.Seq((yield convert(first, names)), (yield convert(second, names)))
            case rx.Alt(items):
                converted = []
                for item in items:
                    converted.append((yield convert(item, names)))
                result = rx.choice(converted)
            case rx.Repeat(item, 1, None) if names:  # Only the last pass of `r+` binds.
                earlier = rx.Repeat((yield convert(item, frozenset())), 0, None)
                result = rx.Seq(earlier, (yield convert(item, names)))
            case rx.Repeat(item, least, most):
                result = rx.Repeat((yield convert(item, names)), least, most)
            case rx.Record(item, name):
                result = yield convert(item, names - {name})  # The outer of two alike binds.
                if name in names:
                    tag = FIRST_TAG + 2 * tagged.index(name)
                    result = rx.sequence([symbol(tag), result, symbol(tag + 1)])
            case _:
                result = symbol(END_OF_INPUT) if r is EOF else r
        done[r, names] = result
        return result

    return walk(convert(pattern, frozenset(tagged)))
