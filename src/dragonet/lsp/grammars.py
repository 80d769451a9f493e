"""The analysis of an `.ebnf` file for an editor: its names, their sets, and its conflicts."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator

from dragonet.grammar.analysis import hygiene
from dragonet.grammar.analysis.sets import Sets
from dragonet.grammar.bnf import EMPTY
from dragonet.grammar.expansion import expand
from dragonet.grammar.notations.ebnf.names import NameKind, Occurrence
from dragonet.grammar.notations.ebnf.reader import inspect_ebnf
from dragonet.grammar.notations.ebnf.scanner import scan
from dragonet.languages.index import Index, Kind, Symbol
from dragonet.lexer.rules import RuleSet
from dragonet.lexer.tables import checks
from dragonet.parser.lr.builder import Builder, method_for
from dragonet.parser.lr.tables.table import LrTable
from dragonet.parser.methods import TITLES
from dragonet.parser.report import token_warnings
from dragonet.text.cursor import Lexeme
from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.errors import DragonetError
from dragonet.text.source import Source, Span

_KINDS: dict[NameKind, Kind] = {"rule": "rule", "mode": "mode"}  # the others are like tokens


def analyse(source: Source) -> tuple[Index, list[Diagnostic]]:
    grammar, diagnostics, occurrences = inspect_ebnf(source, needs_rules=False)
    index = _index(source, occurrences)
    if grammar is None:
        return index, diagnostics
    try:
        if grammar.rules:
            bnf = expand(grammar)
            add_sets(index, Sets(bnf))
            hygiene.require_sentences(bnf)
            useful = hygiene.without_useless(bnf)
            table = Builder(useful).table(method_for(grammar))
            diagnostics += (*hygiene.warnings(bnf), *conflicts(table), *token_warnings(useful))
        else:
            diagnostics += checks.warnings(RuleSet(grammar.token_rules))
    except DragonetError as error:
        diagnostics += error.diagnostics
    return index, diagnostics


def _index(source: Source, occurrences: list[Occurrence]) -> Index:
    index = Index()
    lexemes = scan(source)[0]
    ends = [lexeme.span.end for lexeme in lexemes if lexeme.kind in (";", "end")]
    symbols: dict[tuple[NameKind, str], Symbol[str]] = {}
    for kind, name, span, defines in occurrences:
        if defines and (kind, name) not in symbols:
            statement = span._replace(end=ends[bisect_right(ends, span.start)])
            shown_as = _KINDS.get(kind, "token")
            symbols[kind, name] = Symbol(name, shown_as, "", span, extent=statement)
    index.symbols += symbols.values()
    for token in _declared_tokens(lexemes, symbols):
        index.fixed[token] = "a hook or another lexer makes the tokens of a %token"
    for kind, name, span, _ in occurrences:
        # A literal such as "+" may stand for the token PLUS, but a new name does not replace it.
        if (symbol := symbols.get((kind, name))) and span != symbol.span and span.text == name:
            index.uses.append((span, symbol))
    return index


def _declared_tokens(
    lexemes: list[Lexeme], symbols: dict[tuple[NameKind, str], Symbol[str]]
) -> Iterator[Symbol[str]]:
    is_declaring = False
    for lexeme in lexemes:
        text = lexeme.span.text
        is_declaring = text == "%token" or (is_declaring and text != ";")
        if is_declaring and ("token", text) in symbols:
            yield symbols["token", text]


def add_sets(index: Index, sets: Sets) -> None:
    for symbol in index.symbols:
        number = sets.bnf.numbers.get(symbol.name)
        if number is None or symbol.kind not in ("rule", "token"):
            continue
        first = sets.names(sets.first[number]) + [EMPTY] * sets.nullable[number]
        lines = [f"FIRST   {' '.join(first)}"] if symbol.kind == "rule" else []
        symbol.type = "\n".join([*lines, f"FOLLOW  {' '.join(sets.names(sets.follow[number]))}"])


def conflicts(table: LrTable) -> Iterator[Diagnostic]:
    """One warning for each alternative. The search for examples is too slow for each keystroke."""
    bnf = table.bnf
    if table.is_as_declared:
        return
    terminals: defaultdict[tuple[Span, bool], dict[str, None]] = defaultdict(dict)
    for conflict in table.conflicts():
        for production in conflict.reductions:
            place = bnf.productions[production].span
            terminals[place, conflict.shifts][bnf.names[conflict.terminal]] = None
    note = Note("`dragonet grammar FILE --show conflicts` gives an example, and a remedy")
    for (span, shifts), names in terminals.items():
        message = f"{'shift' if shifts else 'reduce'}/reduce conflict on {' '.join(names)}"
        yield Diagnostic(f"{message} in the {TITLES[table.method]} table", span, (note,), "warning")
