"""A parse that the user drives one token at a time, with the methods of Lark's own class."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from typing import TYPE_CHECKING, Any, Self

from lark import Token

if TYPE_CHECKING:
    from dragonet.lark.lalr import ParserState
    from dragonet.lark.lexing import LexerThread


def end_token(last: Token | None) -> Token:
    return Token("$END", "", 0, 1, 1) if last is None else Token.new_borrow_pos("$END", "", last)


class InteractiveParser:
    """`result` is what the last token gave."""

    def __init__(self, parser_state: ParserState, lexer_thread: LexerThread) -> None:
        self.parser = parser_state.parser
        self.parser_state = parser_state
        self.lexer_thread = lexer_thread
        self.result: Any = None

    @property
    def lexer_state(self) -> LexerThread:
        """Lark's older name for `lexer_thread`."""
        return self.lexer_thread

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, InteractiveParser)
            and self.parser_state == other.parser_state
            and self.lexer_thread is other.lexer_thread
        )

    def feed_token(self, token: Token) -> Any:
        """Gives the result of the parse for `$END`, and otherwise None."""
        return self.parser_state.feed_token(token, token.type == "$END")

    def feed_eof(self, last_token: Token | None = None) -> Any:
        return self.feed_token(end_token(last_token))

    def iter_parse(self) -> Iterator[Token]:
        """Yield each token of the rest of the text, and then feed it."""
        for token in self.lexer_thread.lex(self.parser_state):
            yield token
            self.result = self.feed_token(token)

    def exhaust_lexer(self) -> Any:
        """Feed the rest of the text, but not its end. Gives the list of the tokens."""
        return list(self.iter_parse())

    def resume_parse(self) -> Any:
        state = self.parser_state
        return state.parser.finish(state, self.lexer_thread.state.last_token)

    def choices(self) -> dict[str, tuple[Any, Any]]:
        """The row of the present state: an action for the name of each symbol."""
        return dict(self.parser_state.parser.choices(self.parser_state.position))

    def accepts(self) -> set[str]:
        """The terminals that can come next."""
        state = self.parser_state
        return {
            name
            for name in state.parser.expected(state.position)
            if state.parser.would_take(state.state_stack, name, state.end_state)
        }

    def pretty(self) -> str:
        rows = "".join(f"\t- {name} -> {action!r}\n" for name, action in self.choices().items())
        return f"Parser choices:\n{rows}stack size: {len(self.parser_state.state_stack)}"

    def copy(self, deepcopy_values: bool = True) -> Self:
        return type(self)(self.parser_state.copy(deepcopy_values), copy(self.lexer_thread))

    __copy__ = copy

    def as_immutable(self) -> ImmutableInteractiveParser:
        return ImmutableInteractiveParser(self.parser_state.copy(), copy(self.lexer_thread))


class ImmutableInteractiveParser(InteractiveParser):
    """What would change it gives a changed copy instead."""

    def feed_token(self, token: Token) -> Self:
        changed = self.copy()
        changed.result = InteractiveParser.feed_token(changed, token)
        return changed

    def exhaust_lexer(self) -> ImmutableInteractiveParser:
        changed = self.as_mutable()
        changed.exhaust_lexer()
        return changed.as_immutable()

    def as_mutable(self) -> InteractiveParser:
        return InteractiveParser(self.parser_state.copy(), copy(self.lexer_thread))
