"""Getting an LR parser past a syntax error. The first of these ways that works is taken.

1. The grammar's own `error` rules, as in yacc.
2. The cheapest repair, if a bounded search finds one.
3. Röhrich's method, which is coarse but sure: skip to a token that fits somewhere on the shortest
   way out of what is open, and insert that way up to there.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise
from typing import Any

from dragonet.parser.blueprint import END
from dragonet.parser.engines.machine import Machine
from dragonet.parser.engines.tables import LrParserTables
from dragonet.parser.input.feeds import Feed, ScannerFeed, Word
from dragonet.parser.recovery.completion import Outlook
from dragonet.parser.recovery.messages import syntax_error
from dragonet.parser.recovery.repair import CONFIRMING_SHIFTS, Edit, RepairSearch
from dragonet.parser.recovery.stacks import BOTTOM, Stack, height, settle
from dragonet.parser.trees.tree import BadToken, InsertedToken, Token
from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.errors import ParseError
from dragonet.text.source import Span

MAX_ERRORS = 1000
MAX_OPEN = 120_000  # symbols on the stack at the end of the input
# Effort is counted in shifts and reductions that are tried.
EFFORT_PER_ERROR = 20_000
EFFORT_WHEN_TIRED = 500
TIRING_EFFORT = 400_000
MAX_EFFORT = 3_000_000

_MAX_INSERTED = 40  # before the end of the input
_MAX_POPPED = 1000  # in search of an `error` rule
_MAX_DETOURS = 20


class Recovery:
    """The errors of one parse."""

    def __init__(self, tables: LrParserTables, start: str, machine: Machine, feed: Feed) -> None:
        self.errors: list[Diagnostic] = []
        self._lr, self._blueprint = tables.lr, tables.blueprint
        self._source = feed.source
        self._machine = machine
        self._feed = feed
        self._outlook = Outlook(tables.lr, tables.blueprint, tables.blueprint.starts[start])
        self._search = RepairSearch(tables.lr, tables.blueprint, feed)
        self._error_terminal = tables.blueprint.error
        self._resumed: tuple[Stack, Any] | None = None  # just after the last `error` token

    def explain(self, cursor: Any, word: Word) -> ParseError:
        stack = self._machine.stack
        rules = self._outlook.awaited_rules(settle(self._lr, stack, []))
        expected = [t for t in self._lr.terminals(stack[0]) if self._search.advance(stack, t)]
        return syntax_error(self._blueprint, word, expected, rules, self._hints(cursor, word))

    def _hints(self, cursor: Any, word: Word) -> list[Note]:
        """Punctuation that is forgotten at the end of a line is only missed on the next."""
        gap = Span(self._source, self._machine.end, word.token._start)
        # Reading on through a hook would run the user's code past the error.
        if word.terminal == END or "\n" not in gap.text or not isinstance(self._feed, ScannerFeed):
            return []
        repair = self._search.cheapest(self._machine.stack, cursor, EFFORT_WHEN_TIRED)
        match [edit for edit in repair.edits if edit.operation != "shift"] if repair else []:
            case [Edit("insert", terminal)] if gap.start and not self._blueprint.kept[terminal]:
                message = f"{self._blueprint.titles[terminal]} may be missing here"
                return [Note(message, gap._replace(end=gap.start))]
        return []

    def recover(self, cursor: Any, word: Word) -> Any:
        """Note the error at `word`, which `cursor` stands before. Return where to go on."""
        if len(self.errors) >= MAX_ERRORS or self._search.effort > MAX_EFFORT:
            return self._give_up(cursor, word)
        if not self._is_aftershock():
            self.errors += self.explain(cursor, word).diagnostics
        if self._feed.note_error(cursor) and self._search.reach(self._machine.stack, cursor, 1):
            return cursor
        for way in (self._by_error_rule, self._by_repair):
            if (resume := way(cursor)) is not None:
                return resume
        return self._by_way_out(cursor)

    def _is_aftershock(self) -> bool:
        """As in yacc, an error goes unreported until three tokens follow the `error` token."""
        resumed, self._resumed = self._resumed, None
        return bool(resumed and self._search.reach(*resumed, CONFIRMING_SHIFTS) < CONFIRMING_SHIFTS)

    def _by_error_rule(self, cursor: Any) -> Any:
        machine, error = self._machine, self._error_terminal
        if error is None or (catcher := self._catcher(error)) is None:
            return None
        popped, stack = catcher
        start = (word := self._feed.read(cursor, machine.stack)).token._start
        end = machine.end
        while self._search.advance(stack, (word := self._feed.read(cursor, stack))[0]) is None:
            if word.terminal == END:
                self._error_terminal = None  # Each later error would search to the end again.
                return None
            cursor, end = word.after, word.token._end
        first = machine.discard(popped)
        span = Span(self._source, min(start if first is None else first, end), end)
        machine.push(error, Token("error", span.text, span))
        self._resumed = stack, cursor
        return cursor

    def _catcher(self, error: int) -> tuple[int, Stack] | None:
        """How many states to pop before `error` can be shifted, and the stack once it is."""
        stack = self._machine.stack
        for popped in range(_MAX_POPPED):
            if stack is BOTTOM:
                break
            if shifted := self._search.advance(stack, error):
                return popped, shifted
            stack = stack[1]
        return None

    def _by_repair(self, cursor: Any) -> Any:
        is_tired = self._search.effort > TIRING_EFFORT
        budget = EFFORT_WHEN_TIRED if is_tired else EFFORT_PER_ERROR
        repair = self._search.cheapest(self._machine.stack, cursor, budget)
        if repair is None:
            return None
        edits = repair.edits
        for index, (previous, edit) in enumerate(pairwise(edits), 1):
            is_apart = previous.operation == "shift" and edit.operation != "shift"
            if is_apart and previous.word and _is_new_fault(edits[index:], edits[0]):
                # Stop before it, so that it gets a report of its own.
                self._apply(edits[:index])
                return previous.word.after
        self._apply(edits)
        return repair.cursor

    def _by_way_out(self, cursor: Any) -> Any:
        stacks, route = [self._machine.stack], []
        for terminal, stack in islice(self._way_out(stacks[0]), _MAX_INSERTED):
            stacks.append(stack)
            route.append(Edit("insert", terminal))
        anchors: dict[int, list[int]] = {}  # for a terminal, where on the route it fits
        while (word := self._feed.read(cursor, stacks[0])).terminal != END:
            if word.terminal not in anchors:
                fits = (self._search.advance(stack, word.terminal) for stack in stacks)
                anchors[word.terminal] = [length for length, fit in enumerate(fits) if fit][:4]
            for length in anchors[word.terminal]:
                if self._search.reach(stacks[length], cursor, 2) == 2:
                    self._apply(route[:length])
                    return cursor
            cursor = word.after
        self._finish()
        return cursor

    def _give_up(self, cursor: Any, word: Word) -> Any:
        message = "too many errors; the rest of the input is not parsed"
        self.errors.append(Diagnostic(message, word.token.span))
        while word.terminal != END:
            cursor = word.after
            word = self._feed.read(cursor, self._machine.stack)
        self._finish()
        return cursor

    def _finish(self) -> None:
        """Insert all that the end of the input needs."""
        stack = self._machine.stack
        if (depth := height(stack)) > MAX_OPEN:
            note = Note(f"recovery closes at most {MAX_OPEN:,} symbols that are open")
            last = self.errors[-1]
            raise ParseError([*self.errors[:-1], last._replace(notes=(*last.notes, note))])
        route = islice(self._way_out(stack), 1000 + 20 * depth)
        self._apply(Edit("insert", terminal) for terminal, _ in route)
        if self._search.advance(self._machine.stack, END) is None:
            # Precedence has cut every short way off the grammar.
            raise ParseError(self.errors)

    def _way_out(self, stack: Stack) -> Iterator[tuple[int, Stack]]:
        """The terminals that finish the input soonest, each with the stack that it leads to."""
        detours = 0
        while detours < _MAX_DETOURS and self._search.advance(stack, END) is None:
            before = stack
            for terminal in self._outlook.way_out(stack):
                shifted = None if terminal == END else self._search.advance(stack, terminal)
                if shifted is None:
                    # Precedence has sent the parser another way than the grammar alone would.
                    detours += 1
                    break
                stack = shifted
                yield terminal, stack
            if stack is before:
                return

    def _apply(self, edits: Iterable[Edit]) -> None:
        for operation, terminal, word in edits:
            if operation != "delete":
                self._machine.push(terminal, word.token if word else self._made_up(terminal))

    def _made_up(self, terminal: int) -> Token:
        span = Span(self._source, self._machine.end, self._machine.end)
        return InsertedToken(
            self._blueprint.kinds[terminal], self._blueprint.samples[terminal], span
        )


def _is_new_fault(later: Sequence[Edit], first: Edit) -> bool:
    """Whether the later edits of a repair mend a second mistake, and not the rest of the first."""
    has_bad_text = any(edit.word and isinstance(edit.word.token, BadToken) for edit in later)
    return has_bad_text or later[0][:2] == first[:2]
