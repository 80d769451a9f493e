"""The reader of `.bnf` files: grammars as a textbook prints them, one rule a line."""

import re
from collections.abc import Iterator

from dragonet.grammar.bnf import END_NAME
from dragonet.grammar.model import Alternative, Grammar, Rule, Symbol, Terminal, walk_symbols
from dragonet.grammar.notations.common import unquote
from dragonet.grammar.notations.default_lexer import word_rules
from dragonet.lexer.notations.escapes import quote
from dragonet.text.cursor import Lexeme
from dragonet.text.diagnostics import Diagnostic, in_order
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source, Span
from dragonet.text.spelling import describe_character

_LINE = re.compile(r"[^\s\ufeff][^\r\n]*")
_BRACKETED = r"<[^\W\d][\w' -]{0,80}(?<!\ )>"  # the classic <digit sequence>
_HEAD = re.compile(rf"(?P<name>{_BRACKETED}|[^\s|]+?)\s*+(?P<arrow>->|→|⟶|::=)")
_WORD = re.compile(
    rf"""
      (?P<quoted> "(?!\s)(?:[^"\\]|\\.)++" | '(?!\s)(?:[^'\\]|\\.)++' )(?![^\s|])
    | (?P<empty>  [εϵ] | %empty )(?![^\s|])
    | (?P<symbol> {_BRACKETED} | (?<!\S)\|[|=>]+(?!\S) | [^\s|]+ )
    | (?P<bar>    \| )
    """,
    re.VERBOSE,
)


def read_bnf(source: Source) -> Grammar:
    rules: list[Rule] = []
    errors: list[Diagnostic] = []
    for line in _LINE.finditer(source.text):
        try:
            if not line[0].startswith(("#", "//")):
                rules.append(_rule(Span(source, *line.span()), rules[-1] if rules else None))
        except GrammarError as error:
            errors += error.diagnostics
    if errors:
        raise GrammarError(in_order(errors))
    if not rules:
        raise GrammarError("the grammar has no rules", Span(source, 0, 0))
    unmarked = _without_end_marker(rules)
    # A start rule that others use does not always end the input, whatever its marker says.
    used = {symbol.name for rule in rules for symbol in walk_symbols(rule.alternatives)}
    is_marked = unmarked is not rules and rules[0].name not in used
    return _with_terminals(source, unmarked)._replace(end_marker=is_marked)


def is_bare(text: str) -> bool:
    """Whether `text` can be a symbol without quotes."""
    word = _WORD.fullmatch(text)
    plain = text.isprintable() and text != END_NAME and text[0] not in "\"'"
    return plain and word is not None and word.lastgroup == "symbol"


def _rule(line: Span, previous: Rule | None) -> Rule:
    source = line.source
    if line.text.startswith("|"):
        arrow = line._replace(end=line.start + 1)
        if previous is None:
            raise GrammarError("this '|' has no rule to continue", arrow)
        return previous._replace(alternatives=tuple(_alternatives(arrow, line.end)))
    head = _HEAD.match(source.text, line.start, line.end)
    if head is None or head["name"] == END_NAME:
        odd = [describe_character(c) for c in line.text if c in "–—−‐"]
        notes = ["a line that continues a rule begins with '|'", *(f"it has {c}" for c in odd[:1])]
        raise GrammarError("expected a rule: one name, then ->, → or ::=", line, *notes)
    alternatives = _alternatives(Span(source, *head.span("arrow")), line.end)
    return Rule(head["name"], tuple(alternatives), Span(source, *head.span("name")))


def _alternatives(opener: Span, end: int) -> Iterator[Alternative]:
    source = opener.source
    symbols: list[Symbol] = []
    span, is_blank = opener, True
    for word in _WORD.finditer(source.text, opener.end, end):
        place = Span(source, *word.span())
        if word.lastgroup == "bar":
            yield Alternative(tuple(symbols), span)
            symbols, span, is_blank = [], place, True
            continue
        span, is_blank = place if is_blank else span.to(place), False
        if word.lastgroup == "quoted":
            text = unquote(Lexeme("literal", word[0], place))
            symbols.append(Symbol(text, place, literal=word[0]))
        elif word.lastgroup == "symbol":
            symbols.append(Symbol(word[0], place))
    yield Alternative(tuple(symbols), span)


def _without_end_marker(rules: list[Rule]) -> list[Rule]:
    """Drop the `$` of `S -> E $`: every parser looks for the end of input by itself."""
    start = rules[0].name
    symbols = (symbol for rule in rules for symbol in walk_symbols(rule.alternatives))
    markers = [symbol for symbol in symbols if symbol.name == END_NAME and not symbol.literal]
    ends = [a.items[-1:] for rule in rules if rule.name == start for a in rule.alternatives]
    if ends != [(marker,) for marker in markers]:
        return rules
    return [
        rule._replace(alternatives=tuple(a._replace(items=a.items[:-1]) for a in rule.alternatives))
        if rule.name == start
        else rule
        for rule in rules
    ]


def _with_terminals(source: Source, rules: list[Rule]) -> Grammar:
    nonterminals = {rule.name for rule in rules}
    terminals: dict[str, Terminal] = {}

    def resolve(symbol: Symbol) -> Symbol:
        text = symbol.name
        if text in nonterminals and symbol.literal is None:
            return symbol
        name = text if is_bare(text) and text not in nonterminals else quote(text)
        terminals.setdefault(name, Terminal(name, symbol.span, text))
        return Symbol(name, symbol.span)

    rules = [rule.map_symbols(resolve) for rule in rules]
    words = word_rules(terminals.values())
    return Grammar(source, "bnf", tuple(rules), terminals, (rules[0].name,), token_rules=words)
