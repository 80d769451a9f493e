"""Changes to the text: renaming, formatting, and putting a suggested name in its place."""

import re
from bisect import bisect_right
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from dragonet.driver.formatting import format_source, is_known
from dragonet.languages.index import Index, Symbol
from dragonet.lsp.document import Document
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import DragonetError
from dragonet.text.source import Source, Span

_SUGGESTION = re.compile(r"did you mean '?(\w+)'?\?")


def prepare_rename(document: Document, params: types.PrepareRenameParams) -> types.Range | None:
    named = document.symbol_at(params.position)
    return document.range(named[0]) if named and not _why_fixed(document, named[1]) else None


def rename(document: Document, params: types.RenameParams) -> types.WorkspaceEdit | None:
    """Refuses a name that changes what the text means, as found by analysing the result."""
    if not (named := document.symbol_at(params.position)):
        return None
    symbol, name = named[1], params.new_name
    if reason := _why_fixed(document, symbol):
        raise _refusal(f"'{symbol.name}' cannot be renamed: {reason}")
    if not name.isidentifier() or name in document.file_type.keywords():
        raise _refusal(f"'{name}' is not a name")
    spans = document.index.occurrences(symbol)
    index, diagnostics = document.file_type.analyse(_replaced(document.source, spans, name))
    if new := _new_error(document.diagnostics, diagnostics, spans, name):
        raise _refusal(f"renaming to '{name}' would cause an error: {new.message}")
    if _bindings(index) != _bindings(document.index):
        raise _refusal(f"renaming to '{name}' would change what some name stands for")
    edits = [types.TextEdit(document.range(span), name) for span in spans]
    return types.WorkspaceEdit(changes={document.uri: edits})


def _why_fixed(document: Document, symbol: Symbol[Any]) -> str | None:
    return document.index.fixed.get(symbol) if symbol.span else "it belongs to the language"


def _new_error(
    before: list[Diagnostic], after: list[Diagnostic], spans: list[Span], name: str
) -> Diagnostic | None:
    """An error in a place that had none. To count them would not do, as one may hide others."""
    ends, growth = [span.end for span in spans], len(name) - len(spans[0].text)
    old = {_start(d) + growth * bisect_right(ends, _start(d)) for d in _errors(before)}
    return next((error for error in _errors(after) if _start(error) not in old), None)


def _errors(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    return [diagnostic for diagnostic in diagnostics if diagnostic.severity == "error"]


def _start(diagnostic: Diagnostic) -> int:
    return diagnostic.span.start if diagnostic.span else 0


def _refusal(message: str) -> JsonRpcException:
    return JsonRpcException(message, types.LSPErrorCodes.RequestFailed)


def _replaced(source: Source, spans: list[Span], name: str) -> Source:
    starts, ends = [0, *(span.end for span in spans)], [*(span.start for span in spans), None]
    kept = (source.text[a:b] for a, b in zip(starts, ends, strict=True))
    return Source(name.join(kept), source.name)


def _bindings(index: Index) -> list[int | None]:
    """For each use, the number of its definition."""
    numbers: dict[Symbol[Any], int] = {symbol: n for n, symbol in enumerate(index.symbols)}
    return [numbers.get(symbol) for _, symbol in index.uses]


def format_document(
    document: Document, params: types.DocumentFormattingParams
) -> list[types.TextEdit] | None:
    source = document.source
    if not is_known(document.file_type.form):
        return None
    try:
        text = format_source(source, document.file_type.form)
    except DragonetError as error:
        if _errors(document.diagnostics):
            return None  # the diagnostics say why
        raise _refusal(error.diagnostics[0].message) from error
    if text == source.text:
        return []
    whole = document.range(Span(source, 0, len(source.text)))
    return [types.TextEdit(whole, text.replace("\n", document.line_end))]


def quick_fixes(document: Document, params: types.CodeActionParams) -> list[types.CodeAction]:
    start, end = document.offset(params.range.start), document.offset(params.range.end)
    actions = []
    for diagnostic in document.diagnostics:
        span = diagnostic.span
        if not (span and span.start <= end and start <= span.end and span.text.isidentifier()):
            continue
        messages = (diagnostic.message, *(note.message for note in diagnostic.notes))
        for match in filter(None, map(_SUGGESTION.search, messages)):
            edit = types.TextEdit(document.range(span), match[1])
            actions.append(
                types.CodeAction(
                    f"Change to '{match[1]}'",
                    kind=types.CodeActionKind.QuickFix,
                    diagnostics=[document.to_protocol(diagnostic)],
                    edit=types.WorkspaceEdit(changes={document.uri: [edit]}),
                )
            )
    return actions
