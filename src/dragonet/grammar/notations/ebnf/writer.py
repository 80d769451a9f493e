"""A grammar as the text of an `.ebnf` file."""

from collections.abc import Iterator
from itertools import groupby
from textwrap import wrap

from dragonet.grammar.model import ERROR, Alternative, Grammar, Rule, Symbol
from dragonet.grammar.notations.ebnf.formatter import format_grammar
from dragonet.grammar.notations.ebnf.syntax import is_token_name
from dragonet.grammar.notations.renaming import identifier, literal_text, rename, token_names
from dragonet.grammar.printing import spell_expectation, spell_items
from dragonet.lexer.notations.escapes import quote
from dragonet.lexer.rules import MAIN_MODE
from dragonet.text.source import Source

_SHORT = 80  # A longer rule stands apart, with a line for each alternative.


def write_ebnf(grammar: Grammar) -> str:
    """The grammar has no mid-rule actions, and one rule for each name."""
    writer = _Writer(grammar)
    sections = [writer.options(), map(writer.rule, grammar.rules), writer.levels(), writer.tokens()]
    return format_grammar(Source("\n\n".join("\n".join(section) for section in sections)))


class _Writer:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._is_native = grammar.notation == "ebnf"
        tokens = rename(token_names(grammar), self._token_name)
        rules = (rule.name for rule in grammar.rules)
        self._names = tokens | rename(rules, self._rule_name, [ERROR, *tokens.values()])

    def _token_name(self, name: str) -> str:
        if self._is_native:
            # A pattern in a rule gets a name, which keeps its place among the other patterns.
            return "PATTERN" if name.startswith("/") else name
        text = literal_text(self._grammar, name)
        return quote(text) if text else identifier(name).upper()

    def _rule_name(self, name: str) -> str:
        if self._is_native:
            return name
        fitting = identifier(name)
        return fitting.lower() if is_token_name(name) or is_token_name(fitting) else fitting

    def _renamed(self, symbol: Symbol) -> Symbol:
        name = self._names.get(symbol.name, symbol.name)
        return symbol._replace(name=name) if self._is_native else Symbol(name, symbol.span)

    def options(self) -> Iterator[str]:
        grammar = self._grammar
        if grammar.starts != (grammar.rules[0].name,):
            yield f"%start {' '.join(self._names[start] for start in grammar.starts)} ;"
        if grammar.contextual:
            yield "%contextual ;"
        yield from (f"{line} ;" for line in spell_expectation(grammar))

    def rule(self, rule: Rule) -> str:
        alternatives = rule.map_symbols(self._renamed).alternatives
        head = ("?" if rule.inline == "single" else "") + self._names[rule.name]
        texts = list(map(_alternative, alternatives))
        line = f"{head} = {' | '.join(texts)} ;"
        if len(line) <= _SHORT and (len(texts) == 1 or not any(a.label for a in alternatives)):
            return line
        body = "\n| ".join(texts)
        return f"\n{head} = {body} ;\n"

    def levels(self) -> Iterator[str]:
        for level in self._grammar.levels:
            if level.symbols:
                yield f"%{level.associativity} {spell_items(map(self._renamed, level.symbols))} ;"

    def tokens(self) -> Iterator[str]:
        grammar = self._grammar
        defined = {rule.kind for rule in grammar.token_rules if self._is_native}
        bare = (self._names.get(name, "") for name in grammar.terminals if name not in defined)
        for line in wrap(" ".join(filter(str.isidentifier, bare)), _SHORT, break_long_words=False):
            yield f"%token {line} ;"
        if not self._is_native:
            yield r"%skip /[ \t\r\n]+/ ;"
            return
        yield from (f"%fragment {name} = {written} ;" for name, written in grammar.fragments)
        yield from self._definitions()

    def _definitions(self) -> Iterator[str]:
        rules = [rule for rule in self._grammar.token_rules if not rule.kind.startswith('"')]
        rules.sort(key=lambda rule: rule.span.start if rule.span else 0)
        current: tuple[str, ...] = (MAIN_MODE,)
        for (kind, modes, change), group in groupby(rules, lambda r: (r.kind, r.modes, r.change)):
            if modes != current:
                current = modes
                yield f"\n%mode {' '.join(modes)} ;"
            head = f"{self._names[kind]} =" if kind in self._names else "%skip"
            spellings = " | ".join(rule.written for rule in group)
            yield f"{head} {spellings}{f' -> {change}' if change else ''} ;"


def _alternative(alternative: Alternative) -> str:
    text = spell_items(alternative.items)
    if alternative.precedence is not None:
        text += f" %prec {spell_items([alternative.precedence])}"
    return f"{text} -> {alternative.label}" if alternative.label else text
