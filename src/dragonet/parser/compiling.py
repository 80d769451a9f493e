"""From the text of a grammar to the plain data that engines run. The cache spares all this."""

import re
from bisect import bisect_right
from collections.abc import Callable, Collection, Sequence
from string import printable

from dragonet.grammar.analysis.hygiene import without_useless
from dragonet.grammar.analysis.sentences import Shortest
from dragonet.grammar.analysis.sets import Sets
from dragonet.grammar.bnf import ABSENT, END, Bnf, Production
from dragonet.grammar.expansion import expand, expand_for_ll
from dragonet.grammar.reading import read_grammar
from dragonet.grammar.token_mapping import map_tokens
from dragonet.lexer.automata import matcher_of
from dragonet.lexer.notations.escapes import quote
from dragonet.lexer.reading import read_rule_set
from dragonet.lexer.rules import RuleSet
from dragonet.lexer.tables import construction as build
from dragonet.lexer.tables.checks import unfollowed_warnings
from dragonet.lexer.tables.model import DEAD, NO_RULE, ScannerTables
from dragonet.parser.grammar_data import GrammarData, ProductionData
from dragonet.parser.lr.pipeline import build_tables
from dragonet.parser.specification import Specification, warn
from dragonet.parser.tables import LrParserTables
from dragonet.regex.ordered.examples import Examples
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source, Span


def read_bnf(specification: Specification) -> Bnf:
    """The grammar in the plain form that its method takes."""
    grammar = read_grammar(specification.grammar, specification.notation, specification.starts)
    if specification.method == "ll1":
        return expand_for_ll(grammar)
    return without_useless(expand(grammar))


def compile_lr(
    bnf: Bnf,
    specification: Specification,
    progress: Callable[[str], None],
    warn: Callable[[Diagnostic], None] = warn,
) -> LrParserTables:
    lr = build_tables(bnf, specification.method, progress=progress, warn=warn)
    contexts, token_sets = [0] * len(lr.token_set), []
    if bnf.grammar.contextual:
        contexts = [1 + lr.terminal_count + number for number in lr.token_set]
        a_state = {number: state for state, number in enumerate(lr.token_set)}
        token_sets = [[terminal] for terminal in range(lr.terminal_count)]  # See `Contexts`.
        always = _line_ends(bnf) if bnf.grammar.notation == "lark" else []
        token_sets += [[*lr.terminals(a_state[number]), *always] for number in sorted(a_state)]
    progress("Building the scanner")
    scanner = compile_scanner(bnf, specification.lexer, token_sets, warn)
    return LrParserTables(make_grammar_data(bnf, scanner), scanner, lr, contexts)


def _line_ends(bnf: Bnf) -> list[int]:
    """The terminals that match a line end before a token of Lark's `%declare`.

    They are scanned in every state, since it is `Indenter` that drops them inside brackets.
    """
    patterns = {rule.kind: rule.ordered.regexp for rule in bnf.grammar.token_rules if rule.ordered}
    declared = sum(1 << t for t in bnf.terminals[1:] if bnf.kinds[t] not in patterns)
    follow = Sets(bnf).follow if declared else [0] * bnf.terminal_count
    before = (t for t in bnf.terminals if follow[t] & declared and bnf.kinds[t] in patterns)
    return [t for t in before if re.match(patterns[bnf.kinds[t]], "\n ")]


def compile_scanner(
    bnf: Bnf,
    lexer: Source | None,
    contexts: Sequence[Collection[int]] = (),
    warn: Callable[[Diagnostic], None] = warn,
) -> ScannerTables:
    """A scanner whose kinds have the numbers of the terminals."""
    rules = RuleSet(bnf.grammar.token_rules)
    if bnf.grammar.contextual and not contexts and not rules.is_ordered:
        source = bnf.grammar.source
        start = source.text.rfind("%contextual")  # A comment about it would come before it.
        place = Span(source, start, start + len("%contextual"))
        raise GrammarError(
            "%contextual needs one of the methods lr0, slr, lalr, ielr and lr1", place
        )
    if lexer is not None:
        rules = map_tokens(read_rule_set(lexer), bnf.grammar)
    for warning in *bnf.grammar.unfollowed, *unfollowed_warnings(rules):
        warn(warning)
    return build.build_tables(rules, bnf.kinds, contexts)


def make_grammar_data(bnf: Bnf, scanner: ScannerTables) -> GrammarData:
    runs = {production.left for production in bnf.productions if production.shape.node is None}
    kept = {symbol for production in bnf.productions for symbol in _kept_symbols(production)}
    shortest, samples = Shortest(bnf), _samples(scanner)
    symbols = range(len(bnf.names))
    labels = [alternative.label for rule in bnf.grammar.rules for alternative in rule.alternatives]
    labels += (rule.node for rule in bnf.grammar.rules)
    return GrammarData(
        starts={bnf.names[start]: start for start in bnf.starts},
        error=bnf.error,
        fields={node: dict(fields) for node, fields in bnf.fields.items() if fields},
        action_names=list(dict.fromkeys([*bnf.numbers, *filter(None, labels)])),
        productions=[_production_data(production, runs) for production in bnf.productions],
        kinds=bnf.kinds,
        kept=[terminal in kept for terminal in bnf.terminals],
        samples=[samples.get(terminal, "") for terminal in bnf.terminals],
        titles=[_title(bnf, symbol) for symbol in symbols],
        first=Sets(bnf).first,
        shortest_length=shortest.length,
        shortest_production=[shortest.production.get(symbol) for symbol in symbols],
    )


def _kept_symbols(production: Production) -> list[int]:
    return [production.right[p] for p, _ in production.shape.children if p != ABSENT]


def _production_data(production: Production, runs: set[int]) -> ProductionData:
    node, children, collapses = production.shape
    return ProductionData(
        production.left,
        list(production.right),
        node,
        collapses,
        positions=[child.position for child in children],
        names=[child.field for child in children],
        splices=not runs.isdisjoint(_kept_symbols(production)),
    )


def _title(bnf: Bnf, symbol: int) -> str | None:
    name = bnf.names[symbol]
    if symbol == END:
        return "end of input"
    if not bnf.is_terminal(symbol):
        return None if symbol in bnf.helpers else name.lstrip("_") or name
    text = bnf.grammar.terminals[name].text
    return name if text is None or name.startswith(("'", '"')) else quote(text)


def _samples(scanner: ScannerTables) -> dict[int, str]:
    """A shortest text for each kind, by breadth-first search of the DFA."""
    if scanner.patterns:
        texts_of = Examples(matcher_of(scanner)).common_text
        return {scanner.kinds[t]: texts_of(t) or "" for t in range(len(scanner.patterns))}
    examples: dict[int, str] = {}  # by class, the most ordinary first
    for character in ("x", "1", *printable, *map(chr, scanner.bounds)):
        column = scanner.classes[bisect_right(scanner.bounds, ord(character)) - 1]
        examples.setdefault(column, character)
    texts = dict.fromkeys((DEAD, *scanner.starts), "")
    samples: dict[int, str] = {}
    pending = list(dict.fromkeys(scanner.starts))
    for state in pending:
        if (rule := scanner.accepts[state]) != NO_RULE:
            samples.setdefault(scanner.kinds[rule], texts[state])
        for column, character in examples.items():
            target = scanner.transitions[state * scanner.class_count + column]
            if target not in texts:
                texts[target] = texts[state] + character
                pending.append(target)
    return samples
