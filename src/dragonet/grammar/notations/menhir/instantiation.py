"""From parameterised rules to plain ones: a copy for each list of arguments that is used."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from dragonet.grammar.model import ERROR, Alternative, Rule, Symbol
from dragonet.grammar.notations.common import did_you_mean
from dragonet.grammar.notations.menhir.syntax import Actual, Definition, Specification
from dragonet.support.wording import plural, shortened
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source, Span

MAX_SYMBOLS = 200_000
_MAX_NAME = 2000  # characters, with the arguments


class _Term(NamedTuple):
    """An actual with no parameter left in it."""

    name: str  # in full: `list(exp)`
    definition: Definition | None  # none for a token
    arguments: tuple[_Term, ...] = ()


def instantiate(specification: Specification) -> tuple[dict[str, Rule], set[str]]:
    """The rules by their names, and the names of those that are to be inlined."""
    return _Instantiation(specification).run()


def require_small(symbols: int, span: Span) -> None:
    if symbols > MAX_SYMBOLS:
        raise GrammarError(
            f"the expanded rules are over the limit of {MAX_SYMBOLS:,} symbols", span
        )


@cache
def _library() -> Specification:
    return Specification(Source.read(Path(__file__).with_name("standard.mly")))


class _Instantiation:
    def __init__(self, specification: Specification) -> None:
        self._file = specification
        self._used: list[tuple[_Term, Span]] = []  # each with the place of its first use
        self._names: set[str] = set()

    def run(self) -> tuple[dict[str, Rule], set[str]]:
        for name, definition in self._file.definitions.items():
            if not definition.parameters:
                self._use(_Term(name, definition), definition.span)
        rules, inline, size = {}, set(), 0
        for term, used_at in self._used:  # which grows meanwhile
            assert term.definition
            rule = rules[term.name] = self._rule(term, term.definition, used_at)
            if term.definition.inline:
                inline.add(term.name)
            size += sum(len(alternative.items) + 1 for alternative in rule.alternatives)
            require_small(size, rule.span)
        return rules, inline

    def _rule(self, term: _Term, definition: Definition, used_at: Span) -> Rule:
        def place(span: Span) -> Span:
            """Messages about the library's rules point to where the user asks for them."""
            return span if span.source is self._file.source else used_at

        bound = dict(zip(definition.parameters, term.arguments, strict=True))
        alternatives = []
        for actuals, span, precedence, action in definition.branches:
            items = []
            for actual in actuals:
                used = self._term(actual, bound, place(actual.span))
                self._use(used, place(actual.span))
                items.append(Symbol(used.name, place(actual.span), actual.field))
            if precedence and precedence.name in bound:
                precedence = precedence._replace(name=bound[precedence.name].name)
            action = action if place(span) is span else None
            alternatives.append(Alternative(tuple(items), place(span), None, precedence, action))
        return Rule(term.name, tuple(alternatives), place(definition.span))

    def _term(self, actual: Actual, bound: Mapping[str, _Term], place: Span) -> _Term:
        head = bound.get(actual.name) or self._lookup(actual)
        if not actual.arguments:
            return head
        if head.arguments or not head.definition:
            raise GrammarError(f"{head.name} takes no arguments", place)
        arguments = tuple(self._term(argument, bound, place) for argument in actual.arguments)
        name = f"{head.name}({','.join(argument.name for argument in arguments)})"
        if len(name) > _MAX_NAME:
            message = f"the arguments of {shortened(head.name, 40)} grow without end"
            raise GrammarError(message, place, f"the limit is {_MAX_NAME:,} characters")
        return _Term(name, head.definition, arguments)

    def _lookup(self, actual: Actual) -> _Term:
        """The user's rules hide those of the library, but not from the library itself."""
        file, library = self._file, _library().definitions
        name = file.aliases.get(actual.name, actual.name)
        if actual.span.source is not file.source:
            return _Term("standard_" * (name in file.definitions) + name, library[name])
        if name in file.terminals or name == ERROR:
            return _Term(name, None)
        if definition := file.definitions.get(name) or library.get(name):
            return _Term(name, definition)
        notes = did_you_mean(name, [*file.terminals, *file.aliases, *file.definitions, *library])
        message = f"{name} is undefined: it has no rule, and no %token declares it"
        raise GrammarError(message, actual.span, *notes)

    def _use(self, term: _Term, place: Span) -> None:
        if term.definition is None or term.name in self._names:
            return
        if (wanted := len(term.definition.parameters)) != len(term.arguments):
            message = f"takes {plural(wanted, 'argument')}, but has {len(term.arguments)}"
            raise GrammarError(f"{term.name.partition('(')[0]} {message}", place)
        self._names.add(term.name)
        self._used.append((term, place))
