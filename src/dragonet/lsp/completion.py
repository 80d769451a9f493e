"""Completion of names and fields.

The text at the cursor seldom parses, so it is analysed with a name put in there. The checker then
tells what is in scope at that name, or of which record it is a field.
"""

from collections.abc import Iterable
from typing import Any

from lsprotocol import types
from pygments.token import Comment, String, is_token_subtype

from dragonet.languages.index import Kind, Symbol
from dragonet.lsp.document import Document
from dragonet.lsp.navigation import detail
from dragonet.text.source import Source

_PLACEHOLDER = "x"
# What may finish the statement, where the parser's own repair goes another way.
_ENDINGS = ("", ";", ");", " {}")

_KINDS: dict[Kind, types.CompletionItemKind] = {
    "variable": types.CompletionItemKind.Variable,
    "parameter": types.CompletionItemKind.Variable,
    "function": types.CompletionItemKind.Function,
    "extern": types.CompletionItemKind.Function,
    "type": types.CompletionItemKind.Struct,
    "field": types.CompletionItemKind.Field,
    "rule": types.CompletionItemKind.Function,
    "token": types.CompletionItemKind.Constant,
    "mode": types.CompletionItemKind.Module,
}


def complete(document: Document, params: types.CompletionParams) -> list[types.CompletionItem]:
    text, offset = document.source.text, document.offset(params.position)
    if _is_in_prose(document, offset):
        return []
    start = offset
    while start and (text[start - 1].isalnum() or text[start - 1] == "_"):
        start -= 1
    after_dot = text[:start].rstrip(" \t").endswith(".")
    for ending in _ENDINGS if after_dot else _ENDINGS[:1]:
        filled = Source(text[:offset] + _PLACEHOLDER + ending + text[offset:])
        index, _ = document.file_type.analyse(filled)
        if (fields := index.fields_at(offset)) is not None:
            return _items(fields, offset)
    if after_dot:
        return []
    kind = types.CompletionItemKind.Keyword
    keywords = [types.CompletionItem(word, kind=kind) for word in document.file_type.keywords()]
    return _items(index.visible_at(offset), offset) + keywords


def _is_in_prose(document: Document, offset: int) -> bool:
    """Whether a letter typed at `offset` would be part of a comment or a string."""
    text = document.source.text
    line_end = text.find("\n", offset) + 1 or len(text)
    typed = text[:offset] + _PLACEHOLDER + text[offset:line_end]
    for start, kind, word in document.file_type.lexer().get_tokens_unprocessed(typed):
        if start + len(word) > offset:
            return is_token_subtype(kind, Comment) or is_token_subtype(kind, String)
    return False


def _items(symbols: Iterable[Symbol[Any]], offset: int) -> list[types.CompletionItem]:
    """Leaves out the name that is being typed, and those that the parser's repair made up."""
    return [
        types.CompletionItem(symbol.name, kind=_KINDS[symbol.kind], detail=detail(symbol))
        for symbol in symbols
        if not symbol.span
        or (symbol.span.text and not symbol.span.start <= offset < symbol.span.end)
    ]
