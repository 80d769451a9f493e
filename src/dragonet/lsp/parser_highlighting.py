"""Colours for a language that has no highlighter, from the tokens of its parser."""

from collections.abc import Iterator

from pygments.lexer import Lexer
from pygments.token import Comment, Keyword, Number, String, Text, _TokenType

from dragonet.lexer.token import Token
from dragonet.parser.api import Parser


class ParserLexer(Lexer):
    """A lexer of Pygments that asks a `Parser`."""

    def __init__(self, parser: Parser) -> None:
        super().__init__()
        self._parser = parser

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, _TokenType, str]]:
        covered = 0
        for token in self._parser.tokens(text, [], skipped=True):
            _, start, end = token.span
            if covered < start:
                yield covered, Text, text[covered:start]
            yield start, _type_of(token), text[start:end]
            covered = end


def _type_of(token: Token) -> _TokenType:
    if token.kind == "skip":
        return Text if token.text.isspace() else Comment
    if token.kind == "STRING":
        return String
    if token.text[:1].isdigit():
        return Number
    is_literal = not token.kind.isidentifier()
    return Keyword if is_literal and token.text.isalpha() else Text
