"""The token rules of an ocamllex `.mll` file, over characters, with its entry points as modes."""

from collections.abc import Sequence

from dragonet.lexer.notations.effects import RuleCollector
from dragonet.lexer.notations.escapes import OCAML_ESCAPE, byte_meaning, meaning
from dragonet.lexer.notations.ocaml_actions import ActionReader
from dragonet.lexer.notations.ocamllex_syntax import EOF, Case, alternatives_of, read_specification
from dragonet.lexer.notations.utf8 import read_utf8_or_latin1
from dragonet.lexer.rules import RuleSet, TokenRule
from dragonet.regex.syntax import expression as rx
from dragonet.text.source import Source, Span


def read_ocamllex(source: Source) -> RuleSet:
    return read_utf8_or_latin1(source.text, lambda as_bytes: _read_rules(source, as_bytes))


def _read_rules(source: Source, as_bytes: bool) -> RuleSet:
    def unquote(literal: Span) -> str:
        return OCAML_ESCAPE.sub(byte_meaning if as_bytes else meaning, literal.text[1:-1])

    entries = {
        entry.name.text: _shortest(entry.cases) if entry.shortest else entry.cases
        for entry in read_specification(source, unquote).entries
    }
    actions = ActionReader(source, list(entries))
    collector = RuleCollector(source.text)
    for entry, cases in entries.items():
        for expression, pattern, action in cases:
            alternatives = alternatives_of(expression)
            others = [each for each in alternatives if each is not EOF]
            rule = TokenRule("", rx.choice(others), pattern.text, modes=(entry,), span=pattern)
            if others:
                collector.add(rule, action, actions.effect(action, entry, at_end=False))
            if EOF in alternatives:
                rule = rule._replace(expression=rx.ZERO, at_end=True)
                collector.add(rule, action, actions.effect(action, entry, at_end=True))
    return collector.finish(next(iter(entries)))


def _shortest(cases: Sequence[Case]) -> Sequence[Case]:
    """The same cases, of which none matches a string that has a match for a proper prefix."""
    every = rx.choice(case.expression for case in cases if case.expression is not EOF)
    longer = rx.Not(rx.Seq(every, rx.Repeat(rx.ANY_CHARACTER, 1, None)))
    return [
        case
        if case.expression is EOF
        else case._replace(expression=rx.And(case.expression, longer))
        for case in cases
    ]
