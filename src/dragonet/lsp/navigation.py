"""Questions about names: hover, definition, references and the outline."""

import re
from typing import Any

from lsprotocol import types

from dragonet.languages.index import Kind, Symbol
from dragonet.lsp.document import Document
from dragonet.support.wording import abridged

_DEFINITION_LINES = 12  # the most that a hover shows
_OUTLINE_DEPTH = 20  # deeper definitions are listed at this depth, since JSON writers recurse

_OUTLINE_KINDS: dict[Kind, types.SymbolKind] = {
    "variable": types.SymbolKind.Variable,
    "function": types.SymbolKind.Function,
    "extern": types.SymbolKind.Function,
    "type": types.SymbolKind.Struct,
    "field": types.SymbolKind.Field,
    "rule": types.SymbolKind.Function,
    "token": types.SymbolKind.Constant,
    "mode": types.SymbolKind.Namespace,
}


def hover(document: Document, params: types.HoverParams) -> types.Hover | None:
    if named := document.symbol_at(params.position):
        span, text = named[0], _describe(named[1])
    elif typed := document.index.type_at(document.offset(params.position)):
        span, text = typed[0], str(typed[1])
    else:
        return None
    fence = "`" * max(3, 1 + max(map(len, re.findall("`+", text)), default=0))
    content = types.MarkupContent(types.MarkupKind.Markdown, f"{fence}\n{text}\n{fence}")
    return types.Hover(content, document.range(span))


def _describe(symbol: Symbol[Any]) -> str:
    if symbol.kind not in ("type", "rule", "token", "mode"):
        return f"{symbol.kind} {symbol.name}: {symbol.type}"
    if symbol.extent is None:
        return f"{symbol.kind} {symbol.name}"
    lines = abridged(symbol.extent.text.split("\n"), _DEFINITION_LINES)
    if symbol.kind != "type" and str(symbol.type):
        lines += ("", str(symbol.type))
    return "\n".join(lines)


def definition(document: Document, params: types.DefinitionParams) -> types.Location | None:
    named = document.symbol_at(params.position)
    return document.location(named[1].span) if named and named[1].span else None


def references(document: Document, params: types.ReferenceParams) -> list[types.Location] | None:
    if not (named := document.symbol_at(params.position)):
        return None
    symbol, with_definition = named[1], params.context.include_declaration
    spans = document.index.occurrences(symbol)
    return [document.location(span) for span in spans if with_definition or span != symbol.span]


def highlights(
    document: Document, params: types.DocumentHighlightParams
) -> list[types.DocumentHighlight] | None:
    if not (named := document.symbol_at(params.position)):
        return None
    spans = document.index.occurrences(named[1])
    return [types.DocumentHighlight(document.range(span)) for span in spans]


def outline(document: Document, params: types.DocumentSymbolParams) -> list[types.DocumentSymbol]:
    top: list[types.DocumentSymbol] = []
    # For each symbol: the list that takes the symbols within it, and the depth of that list.
    homes: dict[Symbol[Any] | None, tuple[list[types.DocumentSymbol], int]] = {}
    for symbol in sorted(document.index.symbols, key=lambda s: s.span.start if s.span else 0):
        if not (symbol.span and symbol.span.text and symbol.kind in _OUTLINE_KINDS):
            continue
        siblings, depth = homes.get(symbol.parent, (top, 0))
        children: list[types.DocumentSymbol] = []
        homes[symbol] = (children, depth + 1) if depth < _OUTLINE_DEPTH else (siblings, depth)
        siblings.append(
            types.DocumentSymbol(
                name=symbol.name,
                kind=_OUTLINE_KINDS[symbol.kind],
                range=document.range(symbol.extent or symbol.span),
                selection_range=document.range(symbol.span),
                detail=detail(symbol),
                children=children,
            )
        )
    return top


def detail(symbol: Symbol[Any]) -> str:
    """What a list shows beside a name."""
    return symbol.kind if symbol.kind in ("type", "rule", "token", "mode") else str(symbol.type)
