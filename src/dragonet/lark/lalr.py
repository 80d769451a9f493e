"""The LALR parser as Lark runs it: no reduction is made by default, and none is taken back.

`parser/engines/native/lark/driver.c` does what `LalrParser._feed` does. Where it can, the C code
also runs the lexer and the `Indenter`, and Python sees only the end of the text or an error.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from copy import deepcopy
from typing import Any

from lark import ParseError, Token, UnexpectedCharacters, UnexpectedInput, UnexpectedToken
from lark.indenter import Indenter
from lark.lark import LarkOptions
from lark.parsers.lalr_analysis import Reduce, Shift

from dragonet.grammar.bnf import END
from dragonet.lark.building import TreeBuilder
from dragonet.lark.interactive import InteractiveParser, end_token
from dragonet.lark.lexing import Lexer, LexerThread, TokenSource, text_of
from dragonet.lark.records import Records
from dragonet.lark.tables import Tables
from dragonet.parser.engines.native.extension import require_extension
from dragonet.parser.lr.tables.packed import ERROR_ACTION

_REFUSED, _SHIFTED, _ACCEPTED = range(3)  # as in lalr.h
_IS_NEWLINE, _OPENS, _CLOSES = 1, 2, 4
_NO_STATE = -1


class LalrParser:
    """It never changes, so threads may share it."""

    def __init__(
        self,
        tables: Tables,
        options: LarkOptions,
        records: Records,
        builder: TreeBuilder,
        lexer: TokenSource,
    ) -> None:
        assert tables.lalr
        self._tables, self._packed = tables.lalr, tables.lalr.packed
        self._records, self._builder, self._lexer = records, builder, lexer
        self._numbers = {name: number for number, name in enumerate(tables.types)}
        # A transformer's method for a terminal is called as its token is shifted.
        converted = {terminal.name for terminal in tables.grammar.terminals}
        self._converters = tuple(
            getattr(options.transformer, name, None) if name in converted else None
            for name in tables.types
        )
        self._native = builder.native and self._make_native()
        self._indenter = None if options.use_bytes else self._plain_indenter(options.postlex)
        self.feed = self._native.feed if self._native else self._feed

    def _make_native(self) -> Any:
        packed, lexer = self._packed, self._lexer
        contexts = [0] * len(packed.token_set)
        if isinstance(lexer, Lexer):
            contexts = lexer.contexts or [lexer.root] * len(contexts)
        arrays = packed._asdict() | {"context": contexts}
        return require_extension().LarkParser(
            self._builder.native, arrays, packed.token_sets, self._numbers, self._converters
        )

    def _plain_indenter(self, postlex: Any) -> tuple[bytes, int, int, int] | None:
        """The settings of an `Indenter` that behaves as Lark's own, for the C code."""
        if not isinstance(postlex, Indenter) or any(
            getattr(getattr(postlex, name), "__func__", None) is not getattr(Indenter, name)
            for name in ("process", "_process", "handle_NL")
        ):
            return None
        indent, dedent = map(self._numbers.get, (postlex.INDENT_type, postlex.DEDENT_type))
        if not (indent and dedent and isinstance(postlex.tab_len, int)):
            return None
        roles = bytes(
            _IS_NEWLINE * (name == postlex.NL_type)
            | _OPENS * (name in postlex.OPEN_PAREN_types)
            | _CLOSES * (name in postlex.CLOSE_PAREN_types)
            for name in self._numbers
        )
        return roles, indent, dedent, postlex.tab_len

    def begin(self, text: Any, start: str) -> ParserState:
        first, last = self._tables.ends[start]
        return ParserState(self, self._lexer.thread(text), last, [first], [])

    def parse(self, text: Any, start: str, on_error: Callable[[Any], bool] | None = None) -> Any:
        try:
            return self.finish(self.begin(text, start))
        except UnexpectedInput as error:
            if on_error is None:
                raise
            return _recover(error, on_error)

    def finish(self, state: ParserState, last: Token | None = None) -> Any:
        """Parse the rest of the text. `last` gives its end a place, if no token is left."""
        try:
            verdict, token = self._feed_rest(state)
            if verdict == _ACCEPTED:
                return state.value_stack[-1]
            if verdict == _REFUSED:
                raise state.refusal(token)
            return state.feed_token(end_token((last if token is None else token) or None), True)
        except UnexpectedInput as error:
            error.interactive_parser = InteractiveParser(state, state.lexer)  # type: ignore
            raise

    def _feed_rest(self, state: ParserState) -> tuple[int, Any]:
        """Gives the last token, and the verdict on it. The end of the text may be left to feed."""
        lexer, place, token = self._lexer, state.lexer.state, None
        if not (self._native and isinstance(lexer, Lexer) and place):
            for token in state.lexer.lex(state):  # A user's lexer may read both stacks.
                state.feed_token(token)
            return _SHIFTED, token
        stacks = state.state_stack, state.value_stack
        if lexer.postlex and (lexer.can_change_tokens or not self._indenter):
            verdict, token = self._native.parse_stream(*stacks, iter(state.lexer.lex(state)))
            return verdict, token
        text = text_of(place)
        verdict, token = self._native.parse_text(
            *stacks, state.end_state, lexer.native, place, text.text, text.end, self._indenter
        )
        if verdict == _SHIFTED:
            lexer.require_end(place, state)
        return verdict, token

    def _feed(self, states: list[int], values: list[Any], token: Token, end_state: int) -> int:
        packed, terminal = self._packed, self._numbers.get(token.type)
        max_height = len(states) + len(packed.token_set)
        while terminal is not None and (action := packed.action(states[-1], terminal)):
            if len(states) > max_height:  # Some state has come back above itself.
                raise ParseError("the priorities make the parser reduce empty rules for ever")
            if action > 0:
                converter = self._converters[terminal]
                values.append(token if converter is None else converter(token))
                states.append(action)
                return _SHIFTED
            kept = len(values) - packed.length[~action]
            children = values[kept:]
            del values[kept:], states[kept + 1 :]
            values.append(self._builder.apply(~action, children))
            states.append(packed.goto(states[-1], packed.left[~action]))
            if states[-1] == end_state:
                return _ACCEPTED
        return _REFUSED

    def expected(self, state: int) -> set[str]:
        """Lark knows a terminal by its capitals, so it leaves out one such as `module__NAME`."""
        names = (self._tables.names[terminal] for terminal in self._packed.terminals(state))
        return set(filter(str.isupper, names))

    def choices(self, state: int) -> Iterator[tuple[str, tuple[Any, Any]]]:
        packed, names = self._packed, self._tables.names
        for terminal in packed.terminals(state):
            action = packed.action(state, terminal)
            choice = (Shift, action) if action > 0 else (Reduce, self._records.rules[~action])
            yield names[terminal], choice
        for nonterminal in self._tables.gotos[state]:
            yield names[nonterminal], (Shift, packed.goto(state, nonterminal))

    def would_take(self, states: list[int], name: str, end_state: int) -> bool:
        """Tries a terminal on a copy of the states, so that no callback is called."""
        packed, states, terminal = self._packed, states.copy(), self._numbers[name]
        max_height = len(states) + len(packed.token_set)
        while (action := packed.action(states[-1], terminal)) < 0 and len(states) <= max_height:
            del states[len(states) - packed.length[~action] :]
            states.append(packed.goto(states[-1], packed.left[~action]))
            if terminal == END and states[-1] == end_state:
                return True
        return action > ERROR_ACTION


class ParserState:
    """The stacks of one parse. An error handler may change them."""

    def __init__(
        self,
        parser: LalrParser,
        lexer: LexerThread,
        end_state: int,
        state_stack: list[int],
        value_stack: list[Any],
    ) -> None:
        self.parser = parser
        self.lexer = lexer
        self.end_state = end_state
        self.state_stack = state_stack
        self.value_stack = value_stack

    @property
    def position(self) -> int:
        return self.state_stack[-1]

    def __eq__(self, other: object) -> bool:
        """What `UnexpectedInput.match_examples` compares."""
        if not isinstance(other, ParserState):
            return NotImplemented
        return (len(self.state_stack), self.position) == (len(other.state_stack), other.position)

    def copy(self, deepcopy_values: bool = True) -> ParserState:
        values = deepcopy(self.value_stack) if deepcopy_values else self.value_stack.copy()
        return ParserState(self.parser, self.lexer, self.end_state, self.state_stack.copy(), values)

    __copy__ = copy

    def feed_token(self, token: Token, is_end: bool = False) -> Any:
        """Gives the result if the token ends the input, and otherwise None."""
        end_state = self.end_state if is_end else _NO_STATE
        verdict = self.parser.feed(self.state_stack, self.value_stack, token, end_state)
        if verdict == _REFUSED:
            raise self.refusal(token)
        return self.value_stack[-1] if verdict == _ACCEPTED else None

    def refusal(self, token: Token) -> UnexpectedToken:
        return UnexpectedToken(token, self.parser.expected(self.position), state=self)


def _recover(error: Any, on_error: Callable[[Any], bool]) -> Any:
    """Go on after each error for as long as the handler says so."""
    while True:
        parser = error.interactive_parser
        place = parser.lexer_thread.state
        offset = place.line_ctr.char_pos if isinstance(error, UnexpectedCharacters) else None
        if not on_error(error):
            raise error
        if offset is not None and offset == place.line_ctr.char_pos:
            place.line_ctr.feed(place.text.text[offset : offset + 1])
        try:
            return error.interactive_parser.resume_parse()
        except (UnexpectedToken, UnexpectedCharacters) as later:
            if _is_at_end(error) and _is_at_end(later) and parser == later.interactive_parser:
                raise
            error = later


def _is_at_end(error: UnexpectedInput) -> bool:
    return isinstance(error, UnexpectedToken) and error.token.type == "$END"
