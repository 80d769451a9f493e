"""The user's hook as a token stream: it stands between the scanner and the parser."""

from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from typing import NamedTuple

from dragonet.lexer.token import BadToken, Token
from dragonet.parser.grammar_data import END
from dragonet.parser.input.machine import SHIFTED, Machine
from dragonet.parser.input.rescanning import ContextReader
from dragonet.parser.input.streams import (
    NO_TERMINAL,
    Cursor,
    Hook,
    Lookahead,
    ScannerStream,
    end_of,
)
from dragonet.parser.lr.tables.stacks import BOTTOM, Stack, advance
from dragonet.text.source import NOWHERE, Span


class Parse(NamedTuple):
    """What `Indenter` needs to know of the parse that it serves."""

    stream: ScannerStream
    reader: ContextReader | None
    tokens: Iterator[Token]  # those that the hook was given
    # Each is told the token at a syntax error, and gives any that should have come before it.
    listeners: list[Callable[[Token], Sequence[Token]]]


# The parse whose hook is running. `Indenter` finds it here, wherever it stands in a chain of hooks.
RUNNING: ContextVar[Parse | None] = ContextVar("parse", default=None)


class _Link:
    """A place in the hook's output. Those that no cursor can reach any more are freed."""

    __slots__ = ("ahead", "origin")

    def __init__(self) -> None:
        self.ahead: Lookahead | None = None
        self.origin: Cursor | None = None  # in the text, if the token depends on the context


class HookStream:
    """The hook is asked for a token only when the parser has done all that it can without."""

    max_lookahead = 8  # A hook that runs far ahead of the actions would judge by stale facts.

    def __init__(self, stream: ScannerStream, hook: Hook, kinds: Sequence[str]) -> None:
        self.source = stream.source
        self._stream = stream
        self._terminals = {kind: terminal for terminal, kind in enumerate(kinds)}
        self._reader = reader = ContextReader(stream) if stream.contexts else None
        self._end = 0  # of the last token
        tokens = reader.tokens() if reader else stream.tokens(every_error=False)
        self._parse = Parse(stream, reader, tokens, [])
        outer = RUNNING.set(self._parse)
        try:
            output = iter(hook(tokens))
        finally:
            RUNNING.reset(outer)
        self._tokens = reader.watch(output) if reader else output

    @property
    def start(self) -> _Link:
        return _Link()

    def read(self, cursor: _Link, stack: Stack = BOTTOM) -> Lookahead:
        if cursor.ahead is None:
            if self._reader:
                self._reader.scan_for_stack(stack)
            outer = RUNNING.set(self._parse)
            try:
                for token in self._tokens:
                    return self._put(cursor, token)
            finally:
                RUNNING.reset(outer)
            cursor.ahead = end_of(self.source, _Link())
        contexts = self._stream.contexts
        if contexts and cursor.origin and not advance(contexts.lr, stack, cursor.ahead.terminal):
            # A repair read this for one stack. For another, the same text may be another token.
            terminal, token, _ = self._stream.read(cursor.origin, stack)
            if token.span == cursor.ahead.token.span:
                return Lookahead(terminal, token, cursor.ahead.after)
        return cursor.ahead

    def parse_fast(self, machine: Machine, cursor: _Link) -> _Link:
        push, reduce_by_default = machine.push, machine.reduce_by_default
        reduce_by_default()
        if cursor.ahead:
            return cursor
        if self._reader:
            self._reader.scan_for_machine(machine)
        source, terminals = self.source, self._terminals
        outer = RUNNING.set(self._parse)
        try:
            for token in self._tokens:
                is_ordinary = type(token) is Token and token._source is source
                terminal = terminals.get(token.kind, END) if is_ordinary else END
                if terminal == END or push(terminal, token) != SHIFTED:
                    self._end = max(self._end, machine.end)
                    self._put(cursor, token)
                    break
                reduce_by_default()
        finally:
            RUNNING.reset(outer)
        return cursor

    def note_error(self, cursor: _Link) -> bool:
        assert cursor.ahead
        refused = cursor.ahead.token
        missing = [token for listener in self._parse.listeners for token in listener(refused)]
        for token in reversed(missing):
            moved = _Link()
            moved.ahead, moved.origin = cursor.ahead, cursor.origin
            cursor.ahead, cursor.origin = Lookahead(self._terminal(token), token, moved), None
        return bool(missing)

    def _put(self, link: _Link, token: object) -> Lookahead:
        if not isinstance(token, Token):
            raise TypeError(f"the hook must yield tokens, and yielded {token!r}")
        if self._reader:
            link.origin = self._reader.origin(token)
        if token._source is NOWHERE.source:
            token = Token(token.kind, token.text, Span(self.source, self._end, self._end))
        self._end = token._end
        link.ahead = Lookahead(self._terminal(token), token, _Link())
        return link.ahead

    def _terminal(self, token: Token) -> int:
        is_bad = isinstance(token, BadToken)
        return NO_TERMINAL if is_bad else self._terminals.get(token.kind, NO_TERMINAL)
