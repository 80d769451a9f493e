"""The analysis of a `.lark` file for an editor.

Names are found among the lexemes of each statement, so a syntax error hides none of them.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise, takewhile
from urllib.parse import urlparse
from urllib.request import url2pathname

from dragonet.grammar.notations.lark.conversion import grammar_of
from dragonet.grammar.notations.lark.definitions import Definitions
from dragonet.grammar.notations.lark.reader import LEXEME
from dragonet.grammar.notations.lark.terminals import Terminals
from dragonet.languages.index import Index, Kind, Symbol
from dragonet.lsp.grammars import add_sets, conflicts
from dragonet.parser.report import Report
from dragonet.text.cursor import Lexeme, lexemes_of
from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.errors import DragonetError
from dragonet.text.source import Source, Span

_KINDS: dict[str, Kind] = {"rule": "rule", "terminal": "token"}  # by the kind of a lexeme


def analyse(source: Source) -> tuple[Index, list[Diagnostic]]:
    index = _index(source)
    uri = urlparse(source.name)
    path = url2pathname(uri.path) if uri.scheme == "file" else source.name
    try:
        definitions = Definitions(source, path, ())
        if all(d.name.is_terminal or d.parameters for d in definitions.by_name.values()):
            Terminals(definitions)  # A file for others to import has no start rule.
            return index, []
        report = Report(grammar_of(definitions, source, ()), "lalr")
        add_sets(index, report.sets)
        found = [*report.warnings(), *conflicts(report.lr)]
    except DragonetError as error:
        found = list(error.diagnostics)
    return index, [_placed_in(source, diagnostic) for diagnostic in found]


def _placed_in(source: Source, diagnostic: Diagnostic) -> Diagnostic:
    """A place in an imported file becomes part of the message."""

    def moved(message: str, span: Span | None) -> Note:
        return Note(f"{span}: {message}") if span and span.source != source else Note(message, span)

    message, span, notes, severity = diagnostic
    return Diagnostic(*moved(message, span), tuple(moved(*note) for note in notes), severity)


def _index(source: Source) -> Index:
    lines = groupby(lexemes_of(source, LEXEME), lambda lexeme: lexeme.kind in ("newline", "end"))
    statements = [list(lexemes) for is_break, lexemes in lines if not is_break]
    index = Index()
    symbols: dict[str, Symbol[str]] = {}
    for statement in statements:
        first, extent = statement[0].kind, statement[0].span.to(statement[-1].span)
        for kind, name, span in _defined(statement):
            if name not in symbols:
                symbols[name] = Symbol(name, _KINDS[kind], "", span, extent=extent)
                if first == "%declare":
                    index.fixed[symbols[name]] = "a hook makes the tokens of a %declare"
                elif first == "%import" and statement[-2].kind != "->":
                    index.fixed[symbols[name]] = "it is the name in another file"
    index.symbols += symbols.values()
    for statement in statements:
        if statement[0].kind != "%import":
            _add_uses(index, statement, symbols)
    return index


def _defined(statement: Sequence[Lexeme]) -> list[Lexeme]:
    kinds = [lexeme.kind for lexeme in statement]
    if kinds[0] == "%import":
        statement = statement[kinds.index("(") if "(" in kinds else -1 :]
    elif kinds[0] != "%declare":
        statement = statement[: 1 + (kinds[0] == "modifiers")] if ":" in kinds else []
    return [lexeme for lexeme in statement if lexeme.kind in _KINDS]


def _add_uses(index: Index, statement: Sequence[Lexeme], symbols: dict[str, Symbol[str]]) -> None:
    scope = statement[0].span.to(statement[-1].span)
    parameters = {
        name: Symbol(name, "parameter", "any symbol", span, scope=scope)
        for _, name, span in _parameters(statement)
    }
    index.symbols += parameters.values()
    for before, (kind, name, span) in pairwise([statement[0], *statement]):
        symbol = parameters.get(name) or symbols.get(name)
        if kind in _KINDS and symbol and span != symbol.span and before.kind != "->":
            index.uses.append((span, symbol))


def _parameters(statement: Sequence[Lexeme]) -> Iterator[Lexeme]:
    head = takewhile(lambda lexeme: lexeme.kind != ":", statement)
    return (b for a, b in pairwise(head) if a.kind in ("{", ",") and b.kind == "rule")
