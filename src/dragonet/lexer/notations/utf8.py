"""From patterns over the bytes of UTF-8, which Flex and ocamllex have, to patterns over characters.

A pattern is composed with a UTF-8 decoder. From a state of the decoder, each part of the pattern
leads to some states, and has for each an expression for the characters that it completes.
A byte beyond ASCII is written as a lone surrogate, as by Python's `surrogateescape`.
"""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

from dragonet.lexer.notations.escapes import FIRST_BYTE
from dragonet.lexer.rules import RuleSet, TokenRule
from dragonet.regex.syntax import expression as rx
from dragonet.regex.syntax.charset import ASCII, LAST_CODE_POINT, CharSet
from dragonet.regex.syntax.expression import Expression
from dragonet.support.walk import Walk, walk

_HIGH_ESCAPE = re.compile(r"\\(?:x[7-9A-Fa-f]|o?[123][0-9]{2})")
_BYTES = CharSet([(FIRST_BYTE + 0x80, FIRST_BYTE + 0xFF)])
_LAST = chr(LAST_CODE_POINT)
_LEADS = {2: (0xC0, 0xDF), 3: (0xE0, 0xEF), 4: (0xF0, 0xF7)}
_CONTINUATIONS = (0x80, 0xBF)
_OF_WIDTH = {
    1: ASCII,
    2: CharSet([(0x80, 0x7FF)]),
    3: CharSet([(0x800, 0xD7FF), (0xE000, 0xFFFF)]),
    4: CharSet([(0x10000, LAST_CODE_POINT)]),
}
_BEYOND_ASCII = _OF_WIDTH[2] | _OF_WIDTH[3] | _OF_WIDTH[4]
# The ways to divide n bytes into characters grow as 2ⁿ, so a larger count is one of characters.
_MAX_COUNTED = 8
_MAX_GROWTH = 100  # of a pattern, by decoding


class _State(NamedTuple):
    """What the decoder has read of a character."""

    width: int = 0
    missing: int = 0  # bytes
    bits: CharSet = CharSet()  # the values that those which were read may have


_BETWEEN = _State()  # two characters

_Paths: TypeAlias = dict[_State, Expression]


def read_utf8_or_latin1(text: str, read: Callable[[bool], RuleSet]) -> RuleSet:
    """The rules of a file. `read` is told whether escapes such as `\\xC3` are bytes.

    They are if some rule then spells out a whole character. Otherwise they are Latin-1.
    """
    if _HIGH_ESCAPE.search(text):
        rules, decoder = read(True), _Decoder()
        parts = (r for rule in rules.rules for r in (rule.expression, rule.trailing or rx.ONE))
        spelt = (decoder.whole(r) for r in parts if _names_bytes(r))
        if any(members & _BEYOND_ASCII for r in spelt for members in rx.character_sets(r)):
            return rules._replace(rules=tuple(r for old in rules.rules for r in decoder.rules(old)))
    return read(False)


def first_bytes(count: int, *, or_fewer: bool) -> Expression:
    """An expression for the characters that hold the first `count` bytes of a text."""
    shorter: list[Expression] = [rx.ONE] * 4
    for _ in range(min(count, _MAX_COUNTED)):
        ways = [_then(rx.Chars(members), shorter[-width]) for width, members in _OF_WIDTH.items()]
        shorter.append(_either([*ways, rx.ONE] if or_fewer else ways))
    if (rest := count - _MAX_COUNTED) > 0:
        return rx.Seq(rx.Repeat(rx.ANY_CHARACTER, 0 if or_fewer else rest, rest), shorter[-1])
    return shorter[-1]


def _names_bytes(r: Expression) -> bool:
    """Whether some set lists bytes beyond ASCII, or leaves out such bytes or all of ASCII."""
    return any(
        (_BYTES - each or not each & ASCII) if _LAST in each else each & _BYTES
        for each in rx.character_sets(r)
    )


def _size(r: Expression) -> int:
    """The number of its parts, each counted as often as an NFA would have it."""
    sizes: dict[Expression, int] = {}
    for part in rx.subexpressions(r):
        sizes[part] = 1 + sum(sizes[child] for child in rx.children(part))
    return sizes[r]


class _Decoder:
    """A coarse one lets a set with most bytes, as `.` is, match a whole character."""

    def __init__(self, coarse: bool = False) -> None:
        self._coarse = coarse
        self._known: dict[tuple[Expression, _State], _Paths] = {}

    def rules(self, rule: TokenRule) -> list[TokenRule]:
        """The rule, and one more if a match can end inside a character."""
        r = rule.expression
        if rule.trailing and _names_bytes(rule.trailing):
            after = _either([self.whole(rule.trailing), self._partial(rule.trailing)])
            rule = rule._replace(trailing=after)
        parts = rx.subexpressions(r)
        is_one_byte = all(isinstance(part, rx.Chars | rx.Alt | rx.Record) for part in parts)
        if not (_names_bytes(r) or is_one_byte):
            return [rule]
        whole = rule._replace(expression=self.whole(r))
        partial = rule._replace(expression=self._partial(r), partial=True)
        growth = (_size(whole.expression) + _size(partial.expression)) // _size(r)
        if growth > _MAX_GROWTH and not self._coarse:
            return _Decoder(coarse=True).rules(rule)
        return [each for each in (whole, partial) if each.expression is not rx.ZERO] or [whole]

    def whole(self, r: Expression) -> Expression:
        """The texts whose encoding `r` matches."""
        return walk(self._paths(r, _BETWEEN)).get(_BETWEEN, rx.ZERO)

    def _partial(self, r: Expression) -> Expression:
        """The texts of which `r` matches all but some bytes of the last character."""
        return _completed(walk(self._paths(r, _BETWEEN)))

    def _paths(self, r: Expression, state: _State) -> Walk[_Paths]:
        if (r, state) in self._known:
            return self._known[r, state]
        paths: _Paths = {state: rx.ONE}
        match r:
            case rx.Chars(members):
                paths = _step(members, state)
                if self._coarse and state == _BETWEEN and len(members & _BYTES) > 64:
                    paths = {state: _either([paths.get(state, rx.ZERO), _completed(paths)])}
            case rx.Seq() | rx.Record():
                for part in rx.factors(r) if isinstance(r, rx.Seq) else rx.children(r):
                    paths = yield self._extended(paths, part)
            case rx.Alt(items):
                ways = []
                for item in items:
                    ways += (yield self._paths(item, state)).items()
                paths = _gathered(ways)
            case rx.Repeat():
                paths = yield self._repeated(r, state)
            case rx.And() | rx.Not() if state == _BETWEEN:
                sides = []
                for side in rx.children(r):
                    sides.append((yield self._paths(side, state)).get(state, rx.ZERO))
                paths = {state: type(r)(*sides)}
            case _:
                paths = {state: r} if r is rx.ONE or (r.nullable and state == _BETWEEN) else {}
        self._known[r, state] = paths
        return paths

    def _extended(self, paths: _Paths, r: Expression) -> Walk[_Paths]:
        ways = []
        for state, before in paths.items():
            for end, after in (yield self._paths(r, state)).items():
                ways.append((end, _then(before, after)))
        return _gathered(ways)

    def _repeated(self, r: rx.Repeat, state: _State) -> Walk[_Paths]:
        once: _Paths = yield self._paths(r.item, state)
        if state == _BETWEEN and list(once) == [state]:
            return {state: rx.Repeat(once[state], r.least, r.most)}
        paths: _Paths = {state: rx.ONE}
        if self._coarse and state != _BETWEEN and r.most:  # A few passes end the character.
            paths = yield self._extended(once, r.rest())
            return paths if r.least else _gathered([(state, rx.ONE), *paths.items()])
        for _ in range(r.least):
            paths = yield self._extended(paths, r.item)
        if r.most is None:
            closed: _Paths = yield self._closure(paths, r.item)
            return closed
        ways = list(paths.items())
        for _ in range(r.most - r.least):
            paths = yield self._extended(paths, r.item)
            ways += paths.items()
        return _gathered(ways)

    def _closure(self, paths: _Paths, item: Expression) -> Walk[_Paths]:
        """The paths, each with any number of `item` after it. It solves by Arden's rule."""
        # For each state, how it is reached from each other one, and from the start: None.
        into: dict[_State, dict[_State | None, Expression]] = {s: {None: paths[s]} for s in paths}
        states = list(paths)
        for state in states:
            for end, r in (yield self._paths(item, state)).items():
                if end not in into:
                    states.append(end)
                into.setdefault(end, {})[state] = r
        for state in sorted(states, key=lambda state: -state.missing):
            loop = into[state].pop(state, rx.ONE)
            loop = rx.ONE if loop is rx.ONE else rx.Repeat(loop, 0, None)
            into[state] = {source: _then(r, loop) for source, r in into[state].items()}
            for sources in into.values():
                if last := sources.pop(state, None):
                    for source, r in into[state].items():
                        sources[source] = _either([sources.get(source, rx.ZERO), _then(r, last)])
        return {state: sources[None] for state, sources in into.items()}


def _step(members: CharSet, state: _State) -> _Paths:
    if state != _BETWEEN:
        bits = _appended(state.bits, _payloads(members, *_CONTINUATIONS))
        if state.missing > 1:
            return {_State(state.width, state.missing - 1, bits): rx.ONE} if bits else {}
        return _gathered([(_BETWEEN, _characters(bits, state.width))])
    if _LAST in members and _BEYOND_ASCII - members:  # `[^é]` is meant as a set of characters.
        return {state: rx.Chars(members)}
    ways = [(state, rx.one_of(members & ASCII if _LAST in members else members - _BYTES))]
    for width, leads in _LEADS.items():
        if bits := _payloads(members, *leads):
            ways.append((_State(width, width - 1, bits), rx.ONE))
    return _gathered(ways)


def _payloads(members: CharSet, first: int, last: int) -> CharSet:
    """The bits that the members from one byte to another add to a character."""
    base = FIRST_BYTE + first
    chosen = members & CharSet([(base, FIRST_BYTE + last)])
    return CharSet((low - base, high - base) for low, high in chosen.ranges)


def _appended(bits: CharSet, more: CharSet) -> CharSet:
    if len(more) == 64:
        return CharSet((low << 6, high << 6 | 63) for low, high in bits.ranges)
    return CharSet((ord(c) << 6 | a, ord(c) << 6 | b) for c in bits for a, b in more.ranges)


def _characters(codes: CharSet, width: int) -> Expression:
    """Those of the numbers that UTF-8 writes in so many bytes."""
    clipped = ((low, min(high, LAST_CODE_POINT)) for low, high in codes.ranges)
    valid = CharSet((low, high) for low, high in clipped if low <= high)
    return rx.one_of(valid & _OF_WIDTH[width])


def _completed(paths: _Paths) -> Expression:
    """The paths that end inside a character, each with any bytes that complete it."""
    endings: dict[Expression, list[Expression]] = {}
    for (width, missing, bits), r in paths.items():
        if missing:
            shift = 6 * missing
            codes = CharSet((low << shift, (high + 1 << shift) - 1) for low, high in bits.ranges)
            endings.setdefault(r, []).append(_characters(codes, width))
    return _either(_then(r, _either(lasts)) for r, lasts in endings.items())


def _gathered(ways: Iterable[tuple[_State, Expression]]) -> _Paths:
    by_state: dict[_State, list[Expression]] = {}
    for state, r in ways:
        if r is not rx.ZERO:
            by_state.setdefault(state, []).append(r)
    return {state: _either(each) for state, each in by_state.items()}


def _either(items: Iterable[Expression]) -> Expression:
    distinct = dict.fromkeys(items)
    members = CharSet.union(r.members for r in distinct if isinstance(r, rx.Chars))
    others = (r for r in distinct if not isinstance(r, rx.Chars))
    return rx.choice(r for r in (rx.one_of(members), *others) if r is not rx.ZERO)


def _then(first: Expression, second: Expression) -> Expression:
    parts = [r for r in (first, second) if r is not rx.ONE]
    return rx.ZERO if rx.ZERO in parts else rx.sequence(parts)
