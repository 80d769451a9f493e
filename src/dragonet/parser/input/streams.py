"""Where a parser gets its tokens: from the scanner, or through a hook (see `hooks`).

A stream is read at a cursor, and gives the next cursor, so that a search may read ahead and return.
The *fast path* takes ordinary tokens in bulk. It stops before an error or the end of the input,
and before any token that the native scanner leaves to Python. Those take the *slow path*, `read`.
"""

from collections.abc import Callable, Generator, Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple, Protocol, TypeAlias

from dragonet.lexer.scanner import Automaton, Modes, Scanner
from dragonet.lexer.tables.model import END as SCANNED_END
from dragonet.lexer.tables.model import ERROR as SCANNED_ERROR
from dragonet.lexer.token import BadToken, Token
from dragonet.parser.grammar_data import END
from dragonet.parser.input.contexts import Contexts, ContextScanner
from dragonet.parser.lr.tables.stacks import BOTTOM, Stack, advance
from dragonet.parser.trees.tree import make_token
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.source import Source, Span

Hook: TypeAlias = Callable[[Iterator[Token]], Iterable[Token]]
Cursor: TypeAlias = tuple[int, Modes]
# A faster scanner: it yields the first tokens of a source, and returns where it gave up.
FastScanner: TypeAlias = Callable[[Source], Generator[Token, None, Cursor]]

NO_TERMINAL = -1  # of a token that the grammar does not have


class Lookahead(NamedTuple):
    """A token as the parser reads it."""

    terminal: int
    token: Token
    after: Any  # the cursor after it


class TokenStream(Protocol):
    source: Source
    max_lookahead: int  # how many tokens may be read ahead, to compare repairs

    @property
    def start(self) -> Any: ...

    def read(self, cursor: Any, stack: Stack = BOTTOM) -> Lookahead:
        """The next token, for an LR parser's `stack`. At the end it is END, time and again."""

    def parse_fast(self, machine: Any, cursor: Any) -> Any:
        """Let a `machine.Machine` take ordinary tokens by the fast path, while it applies."""

    def note_error(self, cursor: Any) -> bool:
        """The parser will recover from an error at `cursor`. Says if other tokens are now there."""


class ScannerStream:
    max_lookahead = 200
    start: Cursor = (0, Modes())

    def __init__(
        self,
        automaton: Automaton,
        source: Source,
        contexts: Contexts | None = None,
        scan_fast: FastScanner | None = None,
    ) -> None:
        self.source = source
        self._scan_fast = scan_fast
        self.automaton = automaton
        self.contexts = contexts
        # Each has the modes in its key too, to keep them alive while their id stands for them.
        self._lookaheads: dict[tuple[int, int, int], tuple[Lookahead, Modes]] = {}

    @cached_property
    def scanner(self) -> Scanner:
        if self.contexts:
            scanner: Scanner = ContextScanner(self.automaton, self.source.text, self.contexts)
        else:
            scanner = Scanner(self.automaton, self.source.text)
        scanner.first = 0  # Reading a file drops its byte-order mark. In a string it is text.
        return scanner

    def read(self, cursor: Cursor, stack: Stack = BOTTOM) -> Lookahead:
        offset, modes = cursor
        contexts = self.contexts
        key = offset, id(modes), contexts.by_state[stack[0]] if contexts else 0
        if key not in self._lookaheads:
            if len(self._lookaheads) > 8 * self.max_lookahead:
                self._lookaheads.clear()
            self._lookaheads[key] = self._scan(offset, modes, key[2]), modes
        ahead = self._lookaheads[key][0]
        if not contexts or self.automaton.tables.patterns:
            return ahead
        if ahead.terminal > END and not advance(contexts.lr, stack, ahead.terminal):
            assert isinstance(self.scanner, ContextScanner)
            return self._lookahead(*self.scanner.step_for(offset, modes, stack))
        return ahead

    def parse_fast(self, machine: Any, cursor: Cursor) -> Any:
        return machine.parse_fast(self, cursor)

    def note_error(self, cursor: Cursor) -> bool:
        return False

    def tokens(self, *, every_error: bool = True) -> Iterator[Token]:
        """All of them, in no context. Without `every_error`, a run of bad text gives one token."""
        source, names = self.source, self.automaton.tables.kind_names
        cursor = (yield from self._scan_fast(source)) if self._scan_fast else self.start
        if self._is_at_end(*cursor):
            return
        bad_end = None
        for kind, start, end in self.scanner.tokens(*cursor):
            if kind != SCANNED_ERROR:
                yield make_token(names[kind], source, start, end)
                continue
            if every_error or start != bad_end or start == end:
                yield self._bad_token(start, end)
            bad_end = end

    def _is_at_end(self, offset: int, modes: Modes) -> bool:
        """After the native engine only the end is left, and it is not worth making a scanner."""
        is_plain = not modes.below and not self.automaton.tables.end_rules
        return offset == len(self.source.text) and is_plain

    def _scan(self, offset: int, modes: Modes, context: int) -> Lookahead:
        if self._is_at_end(offset, modes):
            return end_of(self.source, (offset, modes))
        return self._lookahead(*self.scanner.step(offset, modes, context))

    def _lookahead(self, kind: int, start: int, end: int, modes: Modes) -> Lookahead:
        source, tables = self.source, self.automaton.tables
        if kind == SCANNED_END:
            return end_of(source, (len(source.text), modes))
        if kind == SCANNED_ERROR:
            return self._bad_lookahead(start, end, modes)
        token = make_token(tables.kind_names[kind], source, start, end)
        return Lookahead(kind, token, (end, modes))

    def _bad_lookahead(self, start: int, end: int, modes: Modes) -> Lookahead:
        """Bad text, with all that follows it directly."""
        diagnostic = self._bad_token(start, end).diagnostic
        while end < len(self.source.text):
            kind, next_start, next_end, _ = self.scanner.step(end, modes)
            if kind != SCANNED_ERROR or next_start != end:
                break
            end = next_end
        token = BadToken(Span(self.source, start, end), diagnostic)
        return Lookahead(NO_TERMINAL, token, (end, modes))

    def _bad_token(self, start: int, end: int) -> BadToken:
        message, first, last = self.scanner.explain(start)
        diagnostic = Diagnostic(message, Span(self.source, first, last))
        return BadToken(Span(self.source, start, end), diagnostic)


def end_of(source: Source, after: Any) -> Lookahead:
    return Lookahead(END, Token("$", "", Span(source, len(source.text), len(source.text))), after)


def read_all(stream: TokenStream) -> Iterator[Lookahead]:
    """For a parser that never goes back. The end of the input comes time and again."""
    cursor = stream.start
    while True:
        yield (ahead := stream.read(cursor))
        cursor = ahead.after
