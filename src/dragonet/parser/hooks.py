"""The user's hook as a feed: it stands between the scanner and the parser."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias

from dragonet.parser.blueprint import END
from dragonet.parser.feeds import NO_TERMINAL, ScannerFeed, Word, end_of
from dragonet.parser.machine import SHIFTED, Machine
from dragonet.parser.tree import BadToken, Token
from dragonet.text.source import NOWHERE, Span

Hook: TypeAlias = Callable[[Iterator[Token]], Iterable[Token]]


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
        self._reader = _ReaderInContext(feed) if feed.is_contextual else None
        self._tokens = iter(hook(iter(self._reader or feed.tokens(every_fault=False))))
        self._end = 0  # of the last token

    @property
    def start(self) -> _Link:
        return _Link()

    def read(self, cursor: _Link, state: int) -> Word:
        if cursor.word is None:
            if self._reader:
                self._reader.state = state
            token = next(self._tokens, _Link)
            cursor.word = end_of(self.source, _Link()) if token is _Link else self._word(token)
        return cursor.word

    def rush(self, machine: Machine, cursor: _Link) -> _Link:
        """Let `machine` take ordinary tokens at full speed, and stop before any that needs care."""
        push, settle = machine.push, machine.settle
        settle()
        if cursor.word or self._reader:
            return cursor
        source, terminals = self.source, self._terminals
        for token in self._tokens:
            is_ordinary = type(token) is Token and token._source is source
            terminal = terminals.get(token.kind, END) if is_ordinary else END
            if terminal == END or push(terminal, token) != SHIFTED:
                self._end = max(self._end, machine.end)
                cursor.word = self._word(token)
                break
            settle()
        return cursor

    def _word(self, token: object) -> Word:
        if not isinstance(token, Token):
            raise TypeError(f"the hook must yield tokens, and yielded {token!r}")
        if self._reader:
            token = self._reader.revised(token)
        if token._source is NOWHERE.source:
            token = Token(token.kind, token.text, Span(self.source, self._end, self._end))
        self._end = token._end
        terminal = NO_TERMINAL if isinstance(token, BadToken) else self._terminals.get(token.kind)
        return Word(NO_TERMINAL if terminal is None else terminal, token, _Link())


class _ReaderInContext:
    """What the hook reads: the scanner's tokens, for the state that the parser is then in."""

    def __init__(self, feed: ScannerFeed) -> None:
        self.state = 0
        self._feed = feed
        self._cursor = feed.start  # before the last word
        self._last = Word(NO_TERMINAL, Token("", ""), feed.start)
        self._last_state = 0  # for which it was read

    def __iter__(self) -> Iterator[Token]:
        while True:
            self._cursor, self._last_state = self._last.after, self.state
            self._last = self._feed.read(self._cursor, self.state)
            if self._last.terminal == END:
                return
            yield self._last.token

    def revised(self, token: Token) -> Token:
        """A hook may put tokens before the one that it has read, which is then scanned again."""
        if token is not self._last.token or self.state == self._last_state:
            return token
        word = self._feed.read(self._cursor, self.state)
        if word.terminal != END:
            self._last = word
        return self._last.token
