"""Flex's trailing context, `r/s`: the match is that of `rs`, and the token is its part for `r`.

The text of `s` is read again for the next tokens, which may match up to the same end. So all that
is learnt about that end is kept, and time stays linear. A constant `yyless` splits a match in the
same way, with an `r` or an `s` of fixed length.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from dragonet.lexer.tables.model import DEAD, NO_RULE, ScannerTables


class _Ending(NamedTuple):
    """What is known of the matches of one rule that end in one place."""

    start: int  # of the earliest
    splits: set[int]  # the positions from which `s` matches up to the end
    failed: set[tuple[int, int]]  # states of `r` and positions, after which no split comes


class TrailingContexts:
    def __init__(
        self, tables: ScannerTables, move: Callable[[int, Any], int], symbols: Sequence[Any]
    ) -> None:
        self._tables = tables
        self._move = move
        self._symbols = symbols
        self._endings: dict[tuple[int, int], _Ending] = {}
        # From a state and a position to the rule and the end of the longest match through them.
        self.matches: dict[tuple[int, int], tuple[int, int]] = {}

    def forget(self) -> None:
        self._endings.clear()
        self.matches.clear()

    def split(self, rule: int, first_state: int, start: int, end: int) -> int:
        """Where the token of a match ends, so that `r` is as long as it can be."""
        for position, state in self._run(first_state, range(start, end)):
            if (state, position + 1) in self.matches:
                break
            self.matches[state, position + 1] = rule, end

        _, splits, failed = self._ending(rule, start, end)
        best = start
        beyond: list[tuple[int, int]] = []
        for position, state in self._run(self._tables.heads[rule], range(start, end)):
            if (state, position) in failed:
                break
            beyond.append((state, position))
            if position + 1 in splits and self._accepts(state):
                best, beyond = position + 1, []
        failed.update(beyond)
        return best

    def _ending(self, rule: int, start: int, end: int) -> _Ending:
        ending = self._endings.get((rule, end))
        if ending is None or start < ending.start:
            first = self._tables.tails[rule]
            backwards = [(end, first), *self._run(first, range(end - 1, start, -1))]
            splits = {position for position, state in backwards if self._accepts(state)}
            ending = self._endings[rule, end] = _Ending(start, splits, set())
        return ending

    def _accepts(self, state: int) -> bool:
        return self._tables.accepts[state] != NO_RULE

    def _run(self, state: int, positions: range) -> Iterator[tuple[int, int]]:
        """Each position with the state after its character, while there is a move."""
        for position in positions:
            if (state := self._move(state, self._symbols[position])) == DEAD:
                return
            yield position, state
