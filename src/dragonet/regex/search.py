"""Finding the leftmost longest match in linear time, with a DFA that is built as the text needs it.

A thread is an expression for what is left to match, and a state of the DFA is a list of threads. So
nothing is unrolled or determinised beforehand, and an expression whose whole DFA would explode
still runs. One pass finds where the match ends, and a pass backwards finds where it starts.
"""

from __future__ import annotations

from functools import cached_property

from dragonet.regex.context import EDGE, context, kind_of
from dragonet.regex.derivatives import derivative
from dragonet.regex.expression import (
    ONE,
    ZERO,
    Alt,
    And,
    Chars,
    Expression,
    Not,
    Record,
    Repeat,
    Seq,
    has_anchors,
    reverse,
)
from dragonet.regex.nfa import LimitError
from dragonet.regex.simplify import simplify

# One pass may visit this many threads, and so many more for each character of the text.
MAX_STEPS = 20_000_000
MAX_STEPS_PER_CHARACTER = 1000
MAX_THREADS = 500_000
_CACHE_SIZE = 500_000

# Threads in groups, by where their match began. Those that began earlier come first.
_Groups = tuple[tuple[Expression, ...], ...]
# The threads that a thread turns into without reading, and the one that it leaves after reading.
_Successors = tuple[list[Expression], Expression | None]


class Searcher:
    def __init__(self, expression: Expression) -> None:
        self._forwards = _LazyDfa(expression)

    @cached_property
    def _backwards(self) -> _LazyDfa:
        return _LazyDfa(reverse(self._forwards.expression))

    def match(self, text: str, start: int) -> int | None:
        """The end of the longest match that begins at `start`."""
        return self._forwards.longest(text, range(start, len(text)), searching=False)

    def search(self, text: str, position: int) -> tuple[int, int] | None:
        if (end := self.match(text, position)) is not None:
            return position, end
        end = self._forwards.longest(text, range(position, len(text)), searching=True)
        if end is None:
            return None
        before = self._backwards.longest(text, range(end - 1, position - 1, -1), searching=False)
        assert before is not None
        return before + 1, end


class _State:
    """An anchor may look one character ahead, so `matched` tells of the position before."""

    __slots__ = ("before", "groups", "matched", "moves", "searching", "stuck")

    def __init__(self, groups: _Groups, before: int, searching: bool, matched: bool) -> None:
        self.groups = groups
        self.before = before  # the kind of the last character
        self.searching = searching  # a match may still begin here
        self.matched = matched
        self.stuck = not groups and not searching
        self.moves: dict[str, _State] = {}


class _LazyDfa:
    def __init__(self, expression: Expression) -> None:
        self.expression = expression
        self._anchored = has_anchors(expression)
        self._states: dict[tuple[_Groups, int, bool, bool], _State] = {}
        self._successors: dict[tuple[str, int], dict[Expression, _Successors]] = {}
        self._size = self._steps_left = 0

    def longest(self, text: str, indexes: range, searching: bool) -> int | None:
        """Read `text` at `indexes`, and return the index that comes after the match."""
        self._steps_left = MAX_STEPS + MAX_STEPS_PER_CHARACTER * len(indexes)
        before = self._kind(_character(text, indexes.start - indexes.step))
        state = self._state(() if searching else ((self.expression,),), before, searching, False)
        found = None
        for index in indexes:
            state = state.moves.get(text[index]) or self._move(state, text[index])
            if state.matched:
                found = index
            if state.stuck:
                return found
        beyond = _character(text, indexes.stop)
        state = state.moves.get(beyond) or self._move(state, beyond)
        return indexes.stop if state.matched else found

    def _kind(self, c: str) -> int:
        return kind_of(c) if self._anchored else EDGE

    def _state(self, *key: *tuple[_Groups, int, bool, bool]) -> _State:
        return self._states.get(key) or self._states.setdefault(key, _State(*key))

    def _move(self, state: _State, c: str) -> _State:
        if self._size > _CACHE_SIZE:
            self._forget()
        here = context(state.before, self._kind(c))
        seen: set[Expression] = set()
        groups = []
        for group in (*state.groups, (self.expression,)) if state.searching else state.groups:
            if survivors := self._advance(group, c, here, seen):
                groups.append(survivors)
            if ONE in seen:  # No match that began later can now be the leftmost.
                break
        matched = ONE in seen
        searching = state.searching and not matched
        following = self._state(tuple(groups), self._kind(c), searching, matched)
        self._size += 5 + sum(map(len, groups))
        self._steps_left -= len(seen)
        if self._steps_left < 0:
            limit = f"{MAX_STEPS:,} steps and {MAX_STEPS_PER_CHARACTER:,} more for each character"
            raise LimitError(f"the search would be over the limit of {limit}")
        state.moves[c] = following
        return following

    def _advance(
        self, group: tuple[Expression, ...], c: str, here: int, seen: set[Expression]
    ) -> tuple[Expression, ...]:
        """The threads that a group leaves after `c`, but for those of an earlier group."""
        known = self._successors.setdefault((c, here), {})
        survivors: dict[Expression, None] = {}
        pending = list(group)
        for thread in pending:
            if thread not in seen:
                seen.add(thread)
                silent, survivor = known.get(thread) or self._learn(thread, c, here, len(seen))
                pending += silent
                if survivor:
                    survivors[survivor] = None
        return tuple(survivors)

    def _learn(self, thread: Expression, c: str, here: int, alive: int) -> _Successors:
        if alive > MAX_THREADS:
            raise LimitError(f"the search would be over the limit of {MAX_THREADS:,} threads")
        # A new thread costs many times what a known one does.
        self._size += 1
        self._steps_left -= 20
        found = self._successors.setdefault((c, here), {})[thread] = _successors(thread, c, here)
        return found

    def _forget(self) -> None:
        states, self._states, self._successors, self._size = self._states, {}, {}, 0
        for state in states.values():
            state.moves = {}


def _successors(thread: Expression, c: str, here: int) -> _Successors:
    head, rest = (thread.first, thread.second) if isinstance(thread, Seq) else (thread, ONE)
    match head:
        case Chars(members):
            return [], rest if c and c in members else None
        case Seq(first, second):
            return [_then(first, _then(second, rest))], None
        case Alt(items):
            return [_then(item, rest) for item in items], None
        case Record(item):
            return [_then(item, rest)], None
        case Repeat(item, least, most) if most != 0:
            return [_then(item, _then(head.rest(), rest))] + [rest] * (least == 0), None
    skipped = [rest] if head.nullable & here else []
    if c and isinstance(head, Not | And):
        derived = simplify(derivative(head, c)).expression
        return skipped, None if derived is ZERO else _then(derived, rest)
    return skipped, None


def _then(first: Expression, rest: Expression) -> Expression:
    return first if rest is ONE else Seq(first, rest)


def _character(text: str, index: int) -> str:
    return text[index] if 0 <= index < len(text) else ""
