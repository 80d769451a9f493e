"""Finding the leftmost longest match in linear time, with a DFA that is built as the text needs it.

A thread is an expression for what is left to match, and a state of the DFA is a list of threads. So
nothing is unrolled or determinised beforehand, and an expression whose whole DFA would explode
still runs. One pass finds where the match ends, and a pass backwards finds where it starts.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from dragonet.regex.automata.nfa import LimitError
from dragonet.regex.derivatives.derivative import derivative
from dragonet.regex.derivatives.simplification import SimplificationMemo, simplify
from dragonet.regex.syntax import expression as rx
from dragonet.regex.syntax.anchors import EDGE, context, kind_of
from dragonet.regex.syntax.expression import Expression

# One pass may visit this many threads, and so many more for each character of the text.
MAX_STEPS = 5_000_000
MAX_STEPS_PER_CHARACTER = 250
_COUNTED_AHEAD = 50_000  # So many characters count before they are read, so a refusal comes soon.
MAX_THREADS = 200_000
_CACHE_SIZE = 500_000
# A step is the visit of a known thread. Other work counts as so many steps.
_STEPS_PER_NEW_THREAD = 20
_STEPS_PER_GROUP = 4
_MIN_FAILURES_KEPT = 16

# Threads in groups, by where their match began. Those that began earlier come first.
_Groups = tuple[tuple[Expression, ...], ...]
# The threads that a thread turns into without reading; its first part, if that reads; the rest.
_Successors = tuple[list[Expression], Expression | None, Expression]
# Pairs of an index and the state after it, from which no match follows.
_Failures = set[tuple[int, "_State"]]


class Searcher:
    def __init__(self, expression: Expression) -> None:
        self._forwards = _LazyDfa(expression)

    @cached_property
    def _backwards(self) -> _LazyDfa:
        return _LazyDfa(rx.reverse(self._forwards.expression))

    def match(self, text: str, start: int) -> int | None:
        """The end of the longest match that begins at `start`."""
        return self._forwards.longest(text, range(start, len(text)))

    def search(
        self, text: str, position: int, failures: _Failures | None = None
    ) -> tuple[int, int] | None:
        ahead = range(position, len(text))
        # A match right here needs neither the threads of later starts nor the pass backwards.
        if (end := self._forwards.longest(text, ahead, False, failures)) is not None:
            return position, end
        if (end := self._forwards.longest(text, ahead, True, failures)) is None:
            return None
        before = self._backwards.longest(text, range(end - 1, position - 1, -1))
        assert before is not None
        return before + 1, end

    def search_all(self, text: str) -> Iterator[tuple[int, int]]:
        """The searches share their failures, as a scanner's do, so the whole time is linear."""
        failures: _Failures = set()
        position = 0
        while position <= len(text) and (span := self.search(text, position, failures)):
            yield span
            position = max(span[1], span[0] + 1)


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
        self._anchored = rx.has_anchors(expression)
        self._states: dict[tuple[_Groups, int, bool, bool], _State] = {}
        self._steps = self._allowed_steps = 0
        self._clear_cache()

    def _clear_cache(self) -> None:
        for state in list(self._states.values()):
            state.moves = {}
        self._states = {}
        self._size = 0
        self._successors: dict[int, dict[Expression, _Successors]] = defaultdict(dict)
        self._derivatives: dict[str, dict[Expression, Expression]] = defaultdict(dict)
        self._initial_threads: dict[tuple[str, int], tuple[tuple[Expression, ...], bool]] = {}

    def longest(
        self, text: str, indexes: range, searching: bool = False, failures: _Failures | None = None
    ) -> int | None:
        """Read `text` at `indexes`, and return the index that comes after the match."""
        self._steps = 0
        self._allow(indexes, indexes.start)
        before = self._kind(_character(text, indexes.start - indexes.step))
        state = self._state(() if searching else ((self.expression,),), before, searching, False)
        found, last_final = None, state
        index = indexes.start
        for index in indexes:
            if (following := state.moves.get(text[index])) is None:
                self._allow(indexes, index)
                following = self._move(state, text[index])
            state = following
            if state.matched:
                found, last_final = index, state
            if state.stuck or (failures and (index, state) in failures):
                break
        else:
            beyond = _character(text, indexes.stop)
            if (state.moves.get(beyond) or self._move(state, beyond)).matched:
                return indexes.stop
        # A search that finds nothing is the last, so its failures are of no use.
        if failures is not None and (found is not None or not searching):
            wasted = range(indexes.start if found is None else found + 1, index)
            if len(wasted) > _MIN_FAILURES_KEPT:
                failures.update(self._run(last_final, text, wasted))
        return found

    def _run(self, state: _State, text: str, indexes: range) -> Iterator[tuple[int, _State]]:
        for index in indexes:
            state = state.moves.get(text[index]) or self._move(state, text[index])
            yield index, state

    def _kind(self, c: str) -> int:
        return kind_of(c) if self._anchored else EDGE

    def _state(self, *key: *tuple[_Groups, int, bool, bool]) -> _State:
        return self._states.get(key) or self._states.setdefault(key, _State(*key))

    def _move(self, state: _State, c: str) -> _State:
        if self._size > _CACHE_SIZE:
            self._clear_cache()
        here = context(state.before, self._kind(c))
        seen: set[Expression] = set()
        groups = []
        for group in state.groups:
            groups.append(self._advance(group, c, here, seen))
            if rx.ONE in seen:  # No match that began later can now be the leftmost.
                break
        matched = rx.ONE in seen
        if state.searching and not matched:
            group, matched = self._begin(c, here)
            groups.append(group)
        searching = state.searching and not matched
        following = self._state(tuple(filter(None, groups)), self._kind(c), searching, matched)
        self._size += 5 + sum(map(len, groups))
        self._spend(len(seen) + _STEPS_PER_GROUP * len(groups))
        state.moves[c] = following
        return following

    def _begin(self, c: str, here: int) -> tuple[tuple[Expression, ...], bool]:
        """The threads of a match that begins with `c`, and whether an empty one ends before it."""
        if not (known := self._initial_threads.get((c, here))):
            seen: set[Expression] = set()
            group = self._advance((self.expression,), c, here, seen)
            known = self._initial_threads[c, here] = group, rx.ONE in seen
            self._spend(len(seen))
        return known

    def _advance(
        self, group: tuple[Expression, ...], c: str, here: int, seen: set[Expression]
    ) -> tuple[Expression, ...]:
        """The threads that a group leaves after `c`, but for those of an earlier group."""
        successors, derivatives = self._successors[here], self._derivatives[c]
        following: dict[Expression, None] = {}
        pending = list(group)
        for thread in pending:
            if thread in seen:
                continue
            seen.add(thread)
            known = successors.get(thread)
            by_epsilon, head, rest = known or self._add_successors(thread, here, len(seen))
            pending += by_epsilon
            if head and c:
                derived = derivatives.get(head) or self._derive(head, c)
                if derived is not rx.ZERO:
                    following[rest if derived is rx.ONE else _then(derived, rest)] = None
        return tuple(following)

    def _add_successors(self, thread: Expression, here: int, alive: int) -> _Successors:
        if alive > MAX_THREADS:
            raise LimitError(f"the search would be over the limit of {MAX_THREADS:,} threads")
        self._size += 1
        self._spend(_STEPS_PER_NEW_THREAD)
        return self._successors[here].setdefault(thread, _successors(thread, here))

    def _derive(self, head: Expression, c: str) -> Expression:
        known = SimplificationMemo()
        derived = self._derivatives[c][head] = simplify(derivative(head, c), known).expression
        self._size += known.parts
        self._spend(known.parts)
        return derived

    def _allow(self, indexes: range, index: int) -> None:
        characters = min(len(indexes), abs(index - indexes.start) + _COUNTED_AHEAD)
        self._allowed_steps = MAX_STEPS + MAX_STEPS_PER_CHARACTER * characters

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > self._allowed_steps:
            limit = f"{MAX_STEPS:,} steps and {MAX_STEPS_PER_CHARACTER:,} more for each character"
            raise LimitError(f"the search would be over the limit of {limit}")


def _successors(thread: Expression, here: int) -> _Successors:
    head, rest = (thread.first, thread.second) if isinstance(thread, rx.Seq) else (thread, rx.ONE)
    match head:
        case rx.Seq(first, second):
            by_epsilon = [_then(first, _then(second, rest))]
        case rx.Alt(items):
            by_epsilon = [_then(item, rest) for item in items]
        case rx.Record(item):
            by_epsilon = [_then(item, rest)]
        case rx.Repeat(item, least, most) if most != 0:
            by_epsilon = [_then(item, _then(head.rest(), rest))] + [rest] * (least == 0)
        case _:
            by_epsilon = [rest] if head.nullable & here else []
    return by_epsilon, head if isinstance(head, rx.Chars | rx.Not | rx.And) else None, rest


def _then(first: Expression, rest: Expression) -> Expression:
    return first if rest is rx.ONE else rx.Seq(first, rest)


def _character(text: str, index: int) -> str:
    return text[index] if 0 <= index < len(text) else ""
