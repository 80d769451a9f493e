"""Where a parser gets its tokens: from the scanner, or through the user's hook.

A feed is read at a cursor, and gives the next cursor, so that a search may read ahead and return.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple, Protocol, TypeAlias

from dragonet.lexer.scanner import Automaton, Modes, Scanner
from dragonet.lexer.tables import END as SCANNED_END
from dragonet.lexer.tables import ERROR as SCANNED_ERROR
from dragonet.parser.blueprint import END
from dragonet.parser.tree import NOWHERE, BadToken, Token
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.source import Source, Span

Hook: TypeAlias = Callable[[Iterator[Token]], Iterable[Token]]
Cursor: TypeAlias = tuple[int, Modes]

NO_TERMINAL = -1  # of a token that the grammar does not have


class Word(NamedTuple):
    terminal: int
    token: Token
    after: Any  # the cursor after it


class Feed(Protocol):
    source: Source
    horizon: int  # how many tokens may be read ahead, to compare repairs

    @property
    def start(self) -> Any: ...

    def read(self, cursor: Any, state: int) -> Word:
        """The next token, for a parser in `state`. At the end it is END, time and again."""


class ScannerFeed:
    horizon = 200
    start: Cursor = (0, Modes())

    def __init__(self, automaton: Automaton, source: Source, contexts: Sequence[int]) -> None:
        self.source = source
        self._automaton = automaton
        self._contexts = contexts
        # Each has the modes in its key too, to keep them alive while their id stands for them.
        self._words: dict[tuple[int, int, int], tuple[Word, Modes]] = {}

    @cached_property
    def scanner(self) -> Scanner:
        scanner = Scanner(self._automaton, self.source.text)
        scanner.first = 0  # Reading a file drops its byte-order mark. In a string it is text.
        return scanner

    def read(self, cursor: Cursor, state: int) -> Word:
        offset, modes = cursor
        key = offset, id(modes), self._contexts[state]
        if key not in self._words:
            if len(self._words) > 8 * self.horizon:
                self._words.clear()
            self._words[key] = self._scan(offset, modes, key[2]), modes
        return self._words[key][0]

    def tokens(self) -> Iterator[Token]:
        """All of them, in no context."""
        source, names = self.source, self._automaton.tables.kind_names
        for kind, start, end in self.scanner.tokens():
            if kind == SCANNED_ERROR:
                yield self._bad_token(start, end)
            else:
                yield Token(names[kind], source.text[start:end], Span(source, start, end))

    def _scan(self, offset: int, modes: Modes, context: int) -> Word:
        source, tables = self.source, self._automaton.tables
        # After the native engine only the end is left, and it is not worth making a scanner.
        if offset == len(source.text) and not modes.below and not tables.end_rules:
            return _end_of(source, (len(source.text), modes))
        kind, start, end, modes = self.scanner.step(offset, modes, context)
        if kind == SCANNED_END:
            return _end_of(source, (len(source.text), modes))
        if kind == SCANNED_ERROR:
            return self._bad_word(start, end, modes)
        token = Token(tables.kind_names[kind], source.text[start:end], Span(source, start, end))
        return Word(kind, token, (end, modes))

    def _bad_word(self, start: int, end: int, modes: Modes) -> Word:
        """Bad text, with all that follows it directly."""
        diagnostic = self._bad_token(start, end).diagnostic
        while end < len(self.source.text):
            kind, next_start, next_end, _ = self.scanner.step(end, modes)
            if kind != SCANNED_ERROR or next_start != end:
                break
            end = next_end
        return Word(NO_TERMINAL, BadToken(Span(self.source, start, end), diagnostic), (end, modes))

    def _bad_token(self, start: int, end: int) -> BadToken:
        message, first, last = self.scanner.explain(start)
        diagnostic = Diagnostic(message, Span(self.source, first, last))
        return BadToken(Span(self.source, start, end), diagnostic)


def _end_of(source: Source, after: Any) -> Word:
    return Word(END, Token("$", "", Span(source, len(source.text), len(source.text))), after)


class _Link:
    """A place in the hook's output. Those that no cursor can reach any more are freed."""

    __slots__ = ("word",)

    def __init__(self) -> None:
        self.word: Word | None = None


class HookFeed:
    """The hook is asked for a token only when the parser has done all that it can without."""

    horizon = 8  # A hook that runs far ahead of the actions would judge by stale facts.

    def __init__(self, feed: ScannerFeed, hook: Hook, kinds: Sequence[str]) -> None:
        self.source = feed.source
        self._terminals = {kind: terminal for terminal, kind in enumerate(kinds)}
        self._reader = _Reader(feed)
        self._tokens = iter(hook(iter(self._reader)))
        self._end = 0  # of the last token

    @property
    def start(self) -> _Link:
        return _Link()

    def read(self, cursor: _Link, state: int) -> Word:
        if cursor.word is None:
            self._reader.state = state
            cursor.word = self._pull()
        return cursor.word

    def _pull(self) -> Word:
        source = self.source
        token = next(self._tokens, _Link)
        if token is _Link:
            return _end_of(source, _Link())
        if not isinstance(token, Token):
            raise TypeError(f"the hook must yield tokens, and yielded {token!r}")
        if token._source is NOWHERE.source:
            token = Token(token.kind, token.text, Span(source, self._end, self._end))
        self._end = token._end
        terminal = NO_TERMINAL if isinstance(token, BadToken) else self._terminals.get(token.kind)
        return Word(NO_TERMINAL if terminal is None else terminal, token, _Link())


class _Reader:
    """What the hook reads: the scanner's tokens, for the state that the parser is then in."""

    def __init__(self, feed: ScannerFeed) -> None:
        self._feed = feed
        self.state = 0

    def __iter__(self) -> Iterator[Token]:
        cursor = self._feed.start
        while True:
            terminal, token, cursor = self._feed.read(cursor, self.state)
            if terminal == END:
                return
            yield token
