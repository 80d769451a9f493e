"""The reader of `.mly` files. One that is not in ocamlyacc's syntax is read in Menhir's."""

from collections.abc import Iterator

from dragonet.grammar.model import ERROR, Grammar, Symbol, Terminal, walk_symbols
from dragonet.grammar.notations.common import did_you_mean, repeated_precedence
from dragonet.grammar.notations.default_lexer import word_rules
from dragonet.grammar.notations.menhir.inlining import inline_rules
from dragonet.grammar.notations.menhir.instantiation import instantiate
from dragonet.grammar.notations.menhir.syntax import Specification
from dragonet.grammar.notations.yacc.reader import read_ocamlyacc
from dragonet.text.diagnostics import Diagnostic, Note, in_order
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source


def read_mly(source: Source) -> Grammar:
    try:
        return read_ocamlyacc(source)
    except GrammarError as error:
        first = error
    try:
        specification = Specification(source)
    except GrammarError as second:
        # The reader that comes further is likely the one that the file was written for.
        raise max(first, second, key=lambda error: error.span.start if error.span else 0) from None
    return _grammar(specification)


def _grammar(file: Specification) -> Grammar:
    def resolve(symbol: Symbol) -> Symbol:
        return symbol._replace(name=file.aliases.get(symbol.name, symbol.name))

    if not file.definitions:
        raise GrammarError("the grammar has no rules", file.previous.span)
    levels = tuple(lv._replace(symbols=tuple(map(resolve, lv.symbols))) for lv in file.levels)
    if errors := [*_misused_names(file), *repeated_precedence(levels)]:
        raise GrammarError(in_order(errors))
    rules = tuple(rule.map_symbols(resolve) for rule in inline_rules(*instantiate(file)))
    if not rules:
        raise GrammarError("every rule is inline or has parameters", file.previous.span)
    terminals = dict(file.terminals)
    for symbol in (symbol for rule in rules for symbol in walk_symbols(rule.alternatives)):
        if symbol.name == ERROR:
            terminals.setdefault(ERROR, Terminal(ERROR, symbol.span))
    starts = tuple(dict.fromkeys(start.name for start in file.starts)) or (rules[0].name,)
    words = word_rules(terminal for terminal in terminals.values() if terminal.name != ERROR)
    # Menhir builds LR(1) tables by Pager's method. IELR(1) has the same power.
    return Grammar(
        file.source, "mly", rules, terminals, starts, levels, token_rules=words, lr_type="ielr"
    )


def _misused_names(file: Specification) -> Iterator[Diagnostic]:
    for name, definition in file.definitions.items():
        if name in file.terminals or name == ERROR:
            declared = file.terminals.get(name)
            notes = (Note("it is declared here", declared.span),) if declared else ()
            yield Diagnostic(f"{name} is a token, so it cannot have a rule", definition.span, notes)
    for name, span, *_ in file.starts:
        start = file.definitions.get(name)
        if start is None:
            message = f"the start symbol {name} has no rule"
            yield Diagnostic(message, span, did_you_mean(name, file.definitions))
        elif start.inline or start.parameters:
            yield Diagnostic(f"the start symbol {name} cannot be inline or have parameters", span)
    for name, span, *_ in (symbol for level in file.levels for symbol in level.symbols):
        if name in file.definitions:
            yield Diagnostic(f"{name} is a rule, so it cannot have a precedence", span)
