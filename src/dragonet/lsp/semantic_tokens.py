"""Semantic colours: the lexer tells the kinds of words, and the index tells the kinds of names."""

from collections.abc import Iterator

from lsprotocol import types
from pygments.token import Comment, Keyword, Name, Number, Operator, String, is_token_subtype

from dragonet.languages.index import Kind
from dragonet.lsp.document import Document

_OF_WORDS = (
    (Comment, "comment"),
    (Keyword.Type, "type"),
    (Keyword, "keyword"),
    (Number, "number"),
    (String.Regex, "regexp"),
    (String, "string"),
    (Operator, "operator"),
    (Name.Attribute, "property"),
    (Name.Label, "method"),
)
_OF_NAMES: dict[Kind, str] = {
    "variable": "variable",
    "parameter": "parameter",
    "function": "function",
    "extern": "function",
    "type": "type",
    "field": "property",
    "rule": "function",
    "token": "enumMember",
    "mode": "namespace",
}
_COLOURS = sorted({*dict(_OF_WORDS).values(), *_OF_NAMES.values()})
_PLAIN, _DECLARATION, _FROM_LIBRARY = 0, 1, 2  # bits of the legend's modifiers

LEGEND = types.SemanticTokensLegend(_COLOURS, ["declaration", "defaultLibrary"])


def colours(document: Document, params: types.SemanticTokensParams) -> types.SemanticTokens:
    """Five numbers for each piece of one line. Its place is relative to the piece before."""
    data: list[int] = []
    line, column = 0, document.position(0).character
    down = across = 0  # where the piece before starts
    for text, colour, modifiers in _words(document):
        for number, piece in enumerate(text.split("\n")):
            if number:
                line, column = line + 1, 0
            width = document.width(piece)
            if colour and piece:
                step = column - across if line == down else column
                data += (line - down, step, width, _COLOURS.index(colour), modifiers)
                down, across = line, column
            column += width
    return types.SemanticTokens(data)


def _words(document: Document) -> Iterator[tuple[str, str | None, int]]:
    """The whole text in pieces, each with its colour and modifiers."""
    index = document.index
    names = {
        span[1:]: (_OF_NAMES[symbol.kind], _PLAIN if symbol.span else _FROM_LIBRARY)
        for span, symbol in index.uses
    }
    names |= {s.span[1:]: (_OF_NAMES[s.kind], _DECLARATION) for s in index.symbols if s.span}
    lexer = document.file_type.lexer()
    for start, kind, text in lexer.get_tokens_unprocessed(document.source.text):
        if named := names.get((start, start + len(text))):
            yield text, *named
        else:
            fitting = (colour for of, colour in _OF_WORDS if is_token_subtype(kind, of))
            yield text, next(fitting, None), _PLAIN
