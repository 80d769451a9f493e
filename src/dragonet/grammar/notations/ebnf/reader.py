"""The reader of `.ebnf` files: it resolves the names in their statements, and finds every error."""

from typing import Literal, NamedTuple, cast

from dragonet.grammar.model import ERROR, Associativity, Grammar, Level, Rule, Symbol, walk_symbols
from dragonet.grammar.notations.common import number_of, repeated_precedence
from dragonet.grammar.notations.ebnf import syntax
from dragonet.grammar.notations.ebnf.names import NameIndex, Occurrence
from dragonet.grammar.notations.ebnf.syntax import Declaration, TokenDefinition
from dragonet.grammar.notations.ebnf.tokens import Vocabulary
from dragonet.lexer.rules import RuleSet
from dragonet.text.cursor import Lexeme
from dragonet.text.diagnostics import Diagnostic, Note, in_order
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source, Span


class Reading(NamedTuple):
    """All that can be learnt from a file, however broken, as an editor needs it."""

    grammar: Grammar | None  # None if there are errors
    errors: list[Diagnostic]
    occurrences: list[Occurrence]  # every definition and use of a name, in order


def read_ebnf(source: Source, *, needs_rules: bool = True) -> Grammar:
    reading = inspect_ebnf(source, needs_rules=needs_rules)
    if reading.grammar is None:
        raise GrammarError(reading.errors)
    return reading.grammar


def read_token_rules(source: Source) -> RuleSet:
    """The token rules of a file, which need have no other rules."""
    return RuleSet(read_ebnf(source, needs_rules=False).token_rules)


def inspect_ebnf(source: Source, *, needs_rules: bool = True) -> Reading:
    _, statements, errors = syntax.parse(source)
    names = NameIndex(errors)
    resolver = _Resolver(source, names)
    for statement in statements:
        with names.collecting():
            resolver.add(statement)
    grammar = resolver.grammar()
    if needs_rules and not grammar.rules and not names.errors:
        example = 'a rule is written `list = "[" { ITEM } "]" ;`, with a name in lower case'
        names.report("the grammar has no rules", Span(source, 0, 0), Note(example))
    occurrences = sorted(names.occurrences, key=lambda occurrence: occurrence.span.start)
    return Reading(None if names.errors else grammar, in_order(names.errors), occurrences)


class _Resolver:
    def __init__(self, source: Source, names: NameIndex) -> None:
        self._options = Grammar(source, "ebnf", (), {}, ())  # what the directives have set
        self._names = names
        self._vocabulary = Vocabulary(names)
        self._rules: list[Rule] = []
        self._levels: list[Level] = []
        self._starts: list[Lexeme] = []

    def add(self, statement: Rule | TokenDefinition | Declaration) -> None:
        if isinstance(statement, TokenDefinition):
            self._vocabulary.define(statement)
        elif isinstance(statement, Declaration):
            self._declare(*statement)
        elif statement.name == ERROR:
            message = "error is the token of recovery; it cannot be a rule"
            self._names.report(message, statement.span)
        else:
            self._rules.append(statement)
            self._names.define("rule", statement.name, statement.span, once=True)

    def _declare(self, directive: Lexeme, arguments: tuple[Lexeme, ...]) -> None:
        match directive.text:
            case "%start":
                self._starts += arguments
            case "%token":
                self._vocabulary.declare(arguments)
            case "%mode":
                self._vocabulary.enter(arguments)
            case "%contextual":
                self._options = self._options._replace(contextual=True)
            case "%expect" | "%expect-rr":
                count = number_of(arguments[0])
                self._options = self._options.expecting(directive.text, count, directive.span)
            case _:
                associativity = cast(Associativity, directive.text[1:])
                symbols = tuple(map(syntax.symbol_of, arguments))
                self._levels.append(Level(associativity, symbols, directive.span))

    def grammar(self) -> Grammar:
        levels = tuple(
            level._replace(symbols=tuple(map(self._operator, level.symbols)))
            for level in self._levels
        )
        self._names.errors += repeated_precedence(levels)
        rules = tuple(rule.map_symbols(self._vocabulary.resolve) for rule in self._rules)
        ranked = {symbol.name for level in levels for symbol in level.symbols}
        for rule in rules:
            for symbol in walk_symbols(rule.alternatives):
                self._use(symbol)
            for alternative in rule.alternatives:
                if alternative.precedence is not None:
                    self._use_precedence(alternative.precedence, ranked)
        return self._options._replace(
            rules=rules,
            terminals=self._vocabulary.terminals,
            starts=self._start_names(),
            levels=levels,
            token_rules=self._vocabulary.token_rules(),
            fragments=tuple((name, each.text) for name, each in self._vocabulary.fragments.items()),
        )

    def _operator(self, symbol: Symbol) -> Symbol:
        if self._names.knows("rule", symbol.name):
            message = f"{symbol.name} is a rule; only tokens, and names for %prec, have precedence"
            self._names.report(message, symbol.span)
        elif self._names.knows("token", symbol.name):
            self._names.use("token", symbol.name, symbol.span)
        elif symbol.name.isidentifier():
            self._names.define("precedence", symbol.name, symbol.span)
        return self._vocabulary.resolve(symbol)

    def _use(self, symbol: Symbol) -> None:
        written = symbol.span.text
        if written == ERROR or not written[0].isidentifier():
            self._vocabulary.use_unnamed(symbol)
        else:
            kind: Literal["token", "rule"] = "token" if syntax.is_token_name(written) else "rule"
            self._names.use(kind, symbol.name, symbol.span)

    def _use_precedence(self, symbol: Symbol, ranked: set[str]) -> None:
        if symbol.name not in ranked:
            remedy = Note(f"give it a level, as in `%precedence {symbol.span.text} ;`")
            self._names.report(f"{symbol.span.text} has no precedence", symbol.span, remedy)
        elif self._names.knows("precedence", symbol.name):
            self._names.use("precedence", symbol.name, symbol.span)
        elif symbol.span.text == symbol.name and self._names.knows("token", symbol.name):
            self._names.use("token", symbol.name, symbol.span)

    def _start_names(self) -> tuple[str, ...]:
        for start in self._starts:
            self._names.use("rule", start.text, start.span)
        starts = {start.text: start.span for start in self._starts}
        starts = starts or {rule.name: rule.span for rule in self._rules[:1]}
        for name, span in starts.items():
            if name.startswith("_"):
                message = f"the start rule {name} must make a node, so it cannot begin with '_'"
                self._names.report(message, span)
        return tuple(starts)
