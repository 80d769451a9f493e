"""Lark's basic and contextual lexers, and the lexers that users write.

`parser/engines/native/lark/lexer.c` does what `Lexer._scan` does.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from copy import copy
from typing import TYPE_CHECKING, Any

from lark import LexError, TextSlice, Token, UnexpectedCharacters, UnexpectedToken
from lark.common import LexerConf
from lark.lark import LarkOptions
from lark.lexer import LexerState

from dragonet.lark.building import TreeBuilder
from dragonet.lark.records import Records
from dragonet.lark.tables import LexerTables
from dragonet.parser.engines.native.extension import require_extension

if TYPE_CHECKING:
    from dragonet.lark.lalr import ParserState

_IS_IGNORED, _HAS_NEWLINES = 1, 2  # as in lalr.h


class LexerThread:
    """A lexer at a place in a text. `state` is None if there is no text."""

    def __init__(self, lexer: TokenSource, state: Any) -> None:
        self.lexer = lexer
        self.state = state

    def __copy__(self) -> LexerThread:
        return LexerThread(self.lexer, copy(self.state))

    def lex(self, parser_state: Any) -> Iterator[Token]:
        """The rest of the tokens, after the option `postlex`."""
        if self.state is None:
            raise TypeError("Cannot lex: No text assigned to lexer state")
        tokens = self.lexer.lex(self.state, parser_state)
        return self.lexer.postlex.process(tokens) if self.lexer.postlex else tokens


class TokenSource:
    def __init__(self, options: LarkOptions, records: Records) -> None:
        self.postlex = options.postlex
        self._records = records

    @property
    def conf(self) -> LexerConf:
        return self._records.lexer_conf

    def thread(self, text: Any) -> LexerThread:
        if isinstance(text, str | bytes):
            text = TextSlice(text, 0, len(text))
        return LexerThread(self, None if text is None else LexerState(text))

    def lex(self, state: Any, parser_state: Any) -> Iterator[Token]:
        raise NotImplementedError


class CustomLexer(TokenSource):
    """A user's class. Its `__future_interface__` says what its `lex` takes."""

    def __init__(self, options: Any, records: Records) -> None:
        super().__init__(options, records)
        self._interface = getattr(options.lexer, "__future_interface__", 0)
        if self._interface not in (0, 1, 2):
            raise ValueError(f"__future_interface__ is {self._interface!r}, and must be 0, 1 or 2")
        self._lex: Callable[..., Iterable[Token]] = options.lexer(self.conf).lex

    def lex(self, state: Any, parser_state: Any) -> Iterator[Token]:
        is_slice = isinstance(state.text, TextSlice)
        if self._interface < 2 and is_slice and not state.text.is_complete_text():
            raise TypeError(f"a lexer of interface {self._interface} cannot take a TextSlice")
        if self._interface:
            return iter(self._lex(state, parser_state))
        return iter(self._lex(state.text.text if is_slice else state.text))


class Lexer(TokenSource):
    """It is contextual if the tables have contexts, and it is given a parser's state."""

    def __init__(
        self,
        tables: LexerTables,
        ignore: Collection[str],
        options: LarkOptions,
        records: Records,
        builder: TreeBuilder,
    ) -> None:
        super().__init__(options, records)
        self.ordered, self.root, self.contexts = tables
        self._names = [terminal.name for terminal in self.ordered.terminals]
        self._ignore = frozenset(ignore)
        callbacks = options.lexer_callbacks or {}
        self.can_change_tokens = any(n in callbacks for n in self._names if n not in ignore)
        self._callbacks = tuple(map(callbacks.get, self._names))
        # Where a terminal has keywords, Lark calls its callback only if the token's type is the
        # last key of `lexer_callbacks`. These are those pairs of a context and a terminal.
        self._keyworded = frozenset(
            number * len(self._names) + terminal
            for number, context in enumerate(self.ordered.matcher.contexts if callbacks else ())
            for terminal, _ in context.keywords
        )
        last = next(reversed(callbacks), None)
        self._last_key = self._names.index(last) if last in self._names else -1
        self._traits = [
            _IS_IGNORED * (name in ignore) | _HAS_NEWLINES * _counts_lines(pattern)
            for name, (pattern, _) in zip(self._names, self.ordered.matcher.patterns, strict=True)
        ]
        self.matcher: Any = self.ordered.matcher
        self.native = None
        if builder.native:
            from dragonet.parser.engines.native.matching import native_matcher

            self.matcher = native_matcher(self.matcher)
            self.native = require_extension().LarkLexer(
                builder.native,
                self.matcher,
                self._traits,
                self._callbacks,
                self._keyworded,
                self._last_key,
            )
        self._next = self.native.scan if self.native else self._scan

    def lex(self, state: Any, parser_state: ParserState | None) -> Iterator[Token]:
        scan, contexts = self._next, self.contexts
        states = parser_state.state_stack if contexts and parser_state else None
        while True:
            text = text_of(state)
            context = contexts[states[-1]] if states else self.root
            if (token := scan(context, state, text.text, text.end)) is None:
                return self.require_end(state, parser_state)
            yield token

    def require_end(self, state: Any, parser_state: ParserState | None) -> None:
        """Where no token was found, and the text goes on, raise Lark's error."""
        text, counter, last = state.text, state.line_ctr, state.last_token
        if counter.char_pos >= text.end:
            return
        is_contextual = bool(self.contexts and parser_state)
        context = (
            self.contexts[parser_state.position] if self.contexts and parser_state else self.root
        )
        tried = self.ordered.matcher.contexts[context].terminals
        allowed = {self._names[terminal] for terminal in tried} - self._ignore or {"<END-OF-FILE>"}
        known: dict[str, Any] = {"state": parser_state}
        known["terminals_by_name"] = self.conf.terminals_by_name
        place = counter.char_pos, counter.line, counter.column
        if (
            is_contextual
            and (token := self._next(self.root, state, text.text, text.end)) is not None
        ):
            raise UnexpectedToken(token, allowed, token_history=[last], **known)
        raise UnexpectedCharacters(
            text.text, *place, allowed, token_history=last and [last], **known
        )

    def _scan(self, context: int, state: Any, text: Any, end: int) -> Token | None:
        """None at the end, and where nothing matches."""
        counter = state.line_ctr
        while counter.char_pos < end:
            start = counter.char_pos, counter.line, counter.column
            if not (match := self.matcher.match(context, text, start[0], end)):
                break
            terminal, stop, kind = match
            value, traits = text[start[0] : stop], self._traits[terminal]
            counter.feed(value, traits & _HAS_NEWLINES)
            token = Token(self._names[kind], value, *start, counter.line, counter.column, stop)
            if (callback := self._callbacks[terminal]) is not None and (
                kind == self._last_key
                or context * len(self._names) + terminal not in self._keyworded
            ):
                token = callback(token)
            if not traits & _IS_IGNORED:
                if not isinstance(token, Token):
                    raise LexError(f"Callbacks must return a token (returned {token!r})")
                state.last_token = token
                return token
        return None


def text_of(state: Any) -> TextSlice[Any]:
    if not isinstance(state.text, TextSlice):
        raise TypeError(
            f"the text must be a str, bytes or a TextSlice, not {type(state.text).__name__}"
        )
    return state.text


def _counts_lines(regexp: str) -> bool:
    r"""Lark guesses from its spelling whether a terminal can match a newline, and misses `\W`."""
    signs = "\n", r"\n", r"\s", "[^"
    return any(sign in regexp for sign in signs) or ("(?s" in regexp and "." in regexp)
