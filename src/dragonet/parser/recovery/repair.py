"""The cheapest repair of a syntax error, by a bounded search (Corchuelo; Diekmann and Tratt).

A repair inserts and deletes tokens until three in a row can be shifted. The search is breadth-first
in the number of edits. Of the cheapest repairs it takes the one that lets the parser go furthest.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from dragonet.parser.grammar_data import END, GrammarData
from dragonet.parser.input.streams import Lookahead, TokenStream
from dragonet.parser.lr.tables.packed import PackedTables
from dragonet.parser.lr.tables.stacks import ACCEPTED, BOTTOM, Stack, advance

CONFIRMING_SHIFTS = 3

_MAX_CANDIDATES = 64  # of the repairs of least cost, so many are tried further
_MERGED_STATES = 6  # stacks count as equal if so many states are, and all below is shared


class Edit(NamedTuple):
    operation: Literal["insert", "delete", "shift"]
    terminal: int
    ahead: Lookahead | None = None  # of the input


class Repair(NamedTuple):
    """Edits, and the configuration that they lead to."""

    edits: tuple[Edit, ...]
    stack: Stack
    cursor: Any
    consumed: int = 0  # tokens of the input
    shifts: int = 0  # in a row, at the end


class RepairSearch:
    def __init__(self, tables: PackedTables, grammar: GrammarData, stream: TokenStream) -> None:
        self._tables = tables
        self._grammar = grammar
        self._stream = stream
        self.steps_taken = 0  # shifts and reductions tried, over all searches

    def advance(self, stack: Stack, terminal: int) -> Stack | None:
        reductions: list[int] = []
        advanced = advance(self._tables, stack, terminal, reductions)
        self.steps_taken += 1 + len(reductions)
        return advanced

    def cheapest(self, stack: Stack, cursor: Any, budget: int) -> Repair | None:
        limit = self.steps_taken + budget
        seen: dict[tuple[int, ...], Stack] = {}  # It keeps alive the stacks whose ids are in keys.
        level = [Repair((), stack, cursor)]
        while level:
            dearer, complete = [], []
            for repair in (edited for cheaper in level for edited in self._edits(cheaper)):
                if self.steps_taken > limit:
                    break
                for shifted in self._shifts(repair):
                    if shifted.stack is ACCEPTED or shifted.shifts == CONFIRMING_SHIFTS:
                        complete.append(shifted)
                    elif (key := _identity(shifted)) not in seen:
                        seen[key] = shifted.stack
                        dearer.append(shifted)
            if complete:
                return self._best(complete)
            level = dearer
        return None

    def reach(self, stack: Stack, cursor: Any, limit: int) -> int:
        """How many tokens, up to `limit`, the parser takes without an error."""
        for count in range(limit):
            terminal, _, cursor = self._stream.read(cursor, stack)
            advanced = self.advance(stack, terminal)
            if advanced is None:
                return count
            if advanced is ACCEPTED:
                break
            stack = advanced
        return limit

    def _edits(self, repair: Repair) -> Iterator[Repair]:
        edits, stack, cursor, consumed, _ = repair
        # To insert after deleting gives nothing that deleting after inserting does not.
        if not edits or edits[-1].operation != "delete":
            for terminal in self._tables.terminals(stack[0]):
                is_real = terminal not in (END, self._grammar.error)
                if is_real and (advanced := self.advance(stack, terminal)):
                    yield Repair((*edits, Edit("insert", terminal)), advanced, cursor, consumed)
        terminal, _, after = ahead = self._stream.read(cursor, stack)
        if terminal != END:
            yield Repair((*edits, Edit("delete", terminal, ahead)), stack, after, consumed + 1)

    def _shifts(self, repair: Repair) -> Iterator[Repair]:
        """`repair`, and what it becomes with each token that then fits."""
        yield repair
        edits, stack, cursor, consumed, _ = repair
        for count in range(1, CONFIRMING_SHIFTS + 1):
            terminal, _, cursor = ahead = self._stream.read(cursor, stack)
            advanced = self.advance(stack, terminal)
            if advanced is None:
                return
            if terminal != END:
                edits += (Edit("shift", terminal, ahead),)
            stack = advanced
            yield Repair(edits, stack, cursor, consumed + count, count)
            if stack is ACCEPTED:
                return

    def _best(self, repairs: list[Repair]) -> Repair:
        candidates = sorted(repairs, key=self._penalty)[:_MAX_CANDIDATES]
        return candidates[0] if len(candidates) == 1 else max(candidates, key=self._distance)

    def _penalty(self, repair: Repair) -> tuple[int, int]:
        """Supplying punctuation is the likeliest edit, and making up a value the least likely."""
        inserted = [edit.terminal for edit in repair.edits if edit.operation == "insert"]
        return sum(self._grammar.kept[terminal] for terminal in inserted), -len(inserted)

    def _distance(self, repair: Repair) -> int:
        limit = self._stream.max_lookahead
        if repair.stack is ACCEPTED or repair.consumed >= limit:
            return limit
        return repair.consumed + self.reach(repair.stack, repair.cursor, limit - repair.consumed)


def _identity(repair: Repair) -> tuple[int, ...]:
    stack = repair.stack
    states: list[int] = []
    while stack is not BOTTOM and len(states) < _MERGED_STATES:
        states.append(stack[0])
        stack = stack[1]
    return repair.consumed, repair.edits[-1].operation == "delete", id(stack), *states
