"""Getting an LR parser past a syntax error. The first of these ways that works is taken.

1. The grammar's own `error` rules, as in yacc.
2. The cheapest repair, if a bounded search finds one.
3. Röhrich's method, which is coarse but sure: skip to a token that fits somewhere in the
   *continuation*, the shortest text that finishes the input, and insert that up to there.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise
from typing import Any

from dragonet.lexer.token import BadToken, InsertedToken, Token
from dragonet.parser.grammar_data import END
from dragonet.parser.input.machine import Machine
from dragonet.parser.input.streams import Lookahead, ScannerStream, TokenStream
from dragonet.parser.lr.tables.stacks import BOTTOM, Stack, height, reduce_by_default
from dragonet.parser.recovery.continuation import ContinuationFinder
from dragonet.parser.recovery.messages import syntax_error
from dragonet.parser.recovery.repair import CONFIRMING_SHIFTS, Edit, RepairSearch
from dragonet.parser.tables import LrParserTables
from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.errors import ParseError
from dragonet.text.source import Span

MAX_ERRORS = 1000
MAX_OPEN = 120_000  # symbols on the stack at the end of the input
# The steps of a search are the shifts and reductions that it tries.
SEARCH_STEPS = 20_000  # for one error
SMALL_SEARCH_STEPS = 500  # for a hint, and for one error after `MAX_FULL_SEARCH_STEPS` in all
MAX_FULL_SEARCH_STEPS = 400_000
MAX_STEPS = 3_000_000

_MAX_INSERTED = 40  # before the end of the input
_MAX_POPPED = 1000  # in search of an `error` rule
_MAX_DETOURS = 20


class Recovery:
    """The errors of one parse."""

    def __init__(
        self, tables: LrParserTables, start: str, machine: Machine, stream: TokenStream
    ) -> None:
        self.errors: list[Diagnostic] = []
        self._lr, self._grammar = tables.lr, tables.grammar
        self._source = stream.source
        self._machine = machine
        self._stream = stream
        self._finder = ContinuationFinder(tables.lr, tables.grammar, tables.grammar.starts[start])
        self._search = RepairSearch(tables.lr, tables.grammar, stream)
        self._error_terminal = tables.grammar.error
        self._resumed: tuple[Stack, Any] | None = None  # just after the last `error` token

    def explain(self, cursor: Any, ahead: Lookahead) -> ParseError:
        stack = self._machine.stack
        rules = self._finder.awaited_rules(reduce_by_default(self._lr, stack, []))
        expected = [t for t in self._lr.terminals(stack[0]) if self._search.advance(stack, t)]
        return syntax_error(self._grammar, ahead, expected, rules, self._hints(cursor, ahead))

    def _hints(self, cursor: Any, ahead: Lookahead) -> list[Note]:
        """Punctuation that is forgotten at the end of a line is only missed on the next."""
        gap = Span(self._source, self._machine.end, ahead.token._start)
        # Reading on through a hook would run the user's code past the error.
        is_hooked = not isinstance(self._stream, ScannerStream)
        if ahead.terminal == END or "\n" not in gap.text or is_hooked:
            return []
        repair = self._search.cheapest(self._machine.stack, cursor, SMALL_SEARCH_STEPS)
        match [edit for edit in repair.edits if edit.operation != "shift"] if repair else []:
            case [Edit("insert", terminal)] if gap.start and not self._grammar.kept[terminal]:
                message = f"{self._grammar.titles[terminal]} may be missing here"
                return [Note(message, gap._replace(end=gap.start))]
        return []

    def recover(self, cursor: Any, ahead: Lookahead) -> Any:
        """Note the error at `ahead`, which `cursor` stands before. Return where to go on."""
        if len(self.errors) >= MAX_ERRORS or self._search.steps_taken > MAX_STEPS:
            return self._give_up(cursor, ahead)
        if not self._is_cascading():
            self.errors += self.explain(cursor, ahead).diagnostics
        if self._stream.note_error(cursor) and self._search.reach(self._machine.stack, cursor, 1):
            return cursor
        for way in (self._by_error_rule, self._by_repair):
            if (resume := way(cursor)) is not None:
                return resume
        return self._by_continuation(cursor)

    def _is_cascading(self) -> bool:
        """As in yacc, an error goes unreported until three tokens follow the `error` token."""
        resumed, self._resumed = self._resumed, None
        return bool(resumed and self._search.reach(*resumed, CONFIRMING_SHIFTS) < CONFIRMING_SHIFTS)

    def _by_error_rule(self, cursor: Any) -> Any:
        machine, error = self._machine, self._error_terminal
        if error is None or (found := self._error_state(error)) is None:
            return None
        popped, stack = found
        start = (ahead := self._stream.read(cursor, machine.stack)).token._start
        end = machine.end
        while self._search.advance(stack, (ahead := self._stream.read(cursor, stack))[0]) is None:
            if ahead.terminal == END:
                self._error_terminal = None  # Each later error would search to the end again.
                return None
            cursor, end = ahead.after, ahead.token._end
        first = machine.discard(popped)
        span = Span(self._source, min(start if first is None else first, end), end)
        machine.push(error, Token("error", span.text, span))
        self._resumed = stack, cursor
        return cursor

    def _error_state(self, error: int) -> tuple[int, Stack] | None:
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
        is_limited = self._search.steps_taken > MAX_FULL_SEARCH_STEPS
        budget = SMALL_SEARCH_STEPS if is_limited else SEARCH_STEPS
        repair = self._search.cheapest(self._machine.stack, cursor, budget)
        if repair is None:
            return None
        edits = repair.edits
        for index, (previous, edit) in enumerate(pairwise(edits), 1):
            is_apart = previous.operation == "shift" and edit.operation != "shift"
            if is_apart and previous.ahead and _is_new_error(edits[index:], edits[0]):
                # Stop before it, so that it gets a report of its own.
                self._apply(edits[:index])
                return previous.ahead.after
        self._apply(edits)
        return repair.cursor

    def _by_continuation(self, cursor: Any) -> Any:
        stacks, inserts = [self._machine.stack], []
        for terminal, stack in islice(self._continuation(stacks[0]), _MAX_INSERTED):
            stacks.append(stack)
            inserts.append(Edit("insert", terminal))
        anchors: dict[int, list[int]] = {}  # for a terminal, where on the inserts it fits
        while (ahead := self._stream.read(cursor, stacks[0])).terminal != END:
            if ahead.terminal not in anchors:
                fits = (self._search.advance(stack, ahead.terminal) for stack in stacks)
                anchors[ahead.terminal] = [length for length, fit in enumerate(fits) if fit][:4]
            for length in anchors[ahead.terminal]:
                if self._search.reach(stacks[length], cursor, 2) == 2:
                    self._apply(inserts[:length])
                    return cursor
            cursor = ahead.after
        self._finish()
        return cursor

    def _give_up(self, cursor: Any, ahead: Lookahead) -> Any:
        message = "too many errors; the rest of the input is not parsed"
        self.errors.append(Diagnostic(message, ahead.token.span))
        while ahead.terminal != END:
            cursor = ahead.after
            ahead = self._stream.read(cursor, self._machine.stack)
        self._finish()
        return cursor

    def _finish(self) -> None:
        """Insert all that the end of the input needs."""
        stack = self._machine.stack
        if (depth := height(stack)) > MAX_OPEN:
            note = Note(f"recovery closes at most {MAX_OPEN:,} symbols that are open")
            last = self.errors[-1]
            raise ParseError([*self.errors[:-1], last._replace(notes=(*last.notes, note))])
        inserts = islice(self._continuation(stack), 1000 + 20 * depth)
        self._apply(Edit("insert", terminal) for terminal, _ in inserts)
        if self._search.advance(self._machine.stack, END) is None:
            # Precedence has ruled out every short continuation.
            raise ParseError(self.errors)

    def _continuation(self, stack: Stack) -> Iterator[tuple[int, Stack]]:
        """The terminals that finish the input soonest, each with the stack that it leads to."""
        detours = 0
        while detours < _MAX_DETOURS and self._search.advance(stack, END) is None:
            before = stack
            for terminal in self._finder.continuation(stack):
                shifted = None if terminal == END else self._search.advance(stack, terminal)
                if shifted is None:
                    break
                stack = shifted
                yield terminal, stack
            if stack is before:
                return
            # A settled conflict can send the parser another way than the grammar alone would.
            detours += shifted is None or _has_grown(before, stack)

    def _apply(self, edits: Iterable[Edit]) -> None:
        for operation, terminal, ahead in edits:
            if operation != "delete":
                self._machine.push(terminal, ahead.token if ahead else self._inserted(terminal))

    def _inserted(self, terminal: int) -> Token:
        span = Span(self._source, self._machine.end, self._machine.end)
        return InsertedToken(self._grammar.kinds[terminal], self._grammar.samples[terminal], span)


def _has_grown(before: Stack, after: Stack) -> bool:
    """Whether all that was under the top of `before` is still near the top of `after`."""
    for _ in range(_MAX_POPPED):
        if after is BOTTOM or (after := after[1]) is before[1]:
            break
    return after is before[1]


def _is_new_error(later: Sequence[Edit], first: Edit) -> bool:
    """Whether the later edits of a repair mend a second mistake, and not the rest of the first."""
    has_bad_text = any(edit.ahead and isinstance(edit.ahead.token, BadToken) for edit in later)
    return has_bad_text or later[0][:2] == first[:2]
