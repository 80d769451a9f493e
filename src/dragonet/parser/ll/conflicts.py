"""Why a grammar is not LL(1), in the user's own rules, each time with an example and a remedy."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Literal, NamedTuple, TypeAlias

from dragonet.grammar.analysis.hygiene import definition, without_useless
from dragonet.grammar.analysis.sentences import Shortest
from dragonet.grammar.bnf import Bnf, Production
from dragonet.grammar.expansion import expand
from dragonet.grammar.printing import spell_items
from dragonet.parser.ll.examples import Example, ExampleFinder
from dragonet.parser.ll.table import Conflict, LlTable
from dragonet.parser.lr.builder import Builder, advised_method
from dragonet.support.graphs import shortest_cycle
from dragonet.support.wording import abridged, listing
from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.errors import GrammarError
from dragonet.text.source import Span

Cause: TypeAlias = Literal[
    "left recursion", "empty repetition", "FIRST/FIRST", "FIRST/FOLLOW", "two empty choices"
]

MAX_EXPLAINED = 10  # in a refusal
_MAX_LISTED = 6
_MAX_EXAMPLE = 40  # tokens shown on each side of the choice

_REMEDIES: dict[Cause, str] = {
    "left recursion": "write it as a repetition, or run `dragonet rewrite GRAMMAR left-recursion`",
    "empty repetition": "make what is repeated take at least one token",
    "FIRST/FIRST": "move the common beginning out of the alternatives "
    "(`dragonet rewrite GRAMMAR left-factor`)",
    "FIRST/FOLLOW": "end it with a token of its own, or merge it with what follows",
    "two empty choices": "let only one of them be empty",
}


class Explanation(NamedTuple):
    """Conflicts that have one cause."""

    cause: Cause
    conflicts: tuple[Conflict, ...]
    example: Example  # for the first two productions of the first conflict
    diagnostic: Diagnostic


def explain(table: LlTable, *, advise: bool = True) -> Iterator[Explanation]:
    """Explain each left recursion, and then the other conflicts. The work is done on demand.

    To `advise` another method, LR tables are built.
    """
    explainer = _Explainer(table, advise)
    cycle_of = {symbol: n for n, cycle in enumerate(table.left_recursion) for symbol in cycle}
    recursive: dict[int, list[Conflict]] = {}
    others: dict[tuple[int, ...], list[Conflict]] = {}
    for conflict in table.conflicts:
        if conflict.nonterminal in cycle_of:
            recursive.setdefault(cycle_of[conflict.nonterminal], []).append(conflict)
        else:
            others.setdefault(conflict.productions, []).append(conflict)
    yield from map(explainer.left_recursion, recursive.values())
    yield from map(explainer.choice, others.values())


def refusal(table: LlTable) -> GrammarError:
    """The error for a table that is not usable."""
    explanations = list(islice(explain(table), MAX_EXPLAINED))
    diagnostics = [explanation.diagnostic for explanation in explanations]
    if untold := len(table.conflicts) - sum(len(e.conflicts) for e in explanations):
        diagnostics.append(Diagnostic(f"conflicts not shown: {untold}", severity="note"))
    return GrammarError(diagnostics)


class _Explainer:
    def __init__(self, table: LlTable, advise: bool) -> None:
        self._advise = advise
        self._table = table
        self._bnf = table.bnf
        self._shortest = Shortest(table.sets.bnf)
        self._finders: dict[int, ExampleFinder] = {}

    @cached_property
    def _lr_method(self) -> str | None:
        try:
            return advised_method(Builder(without_useless(expand(self._bnf.grammar))))
        except GrammarError:  # The automaton is over its limit.
            return None

    def left_recursion(self, conflicts: list[Conflict]) -> Explanation:
        bnf, symbol = self._bnf, conflicts[0].nonterminal
        path = shortest_cycle(self._table.sets.left_corners, symbol)
        first_step = next(
            production
            for production in self._productions(bnf.alternatives[symbol])
            if path[1] in self._table.sets.leading(production.right)
        )
        rules = [bnf.names[step] for step in path[:-1] if step not in bnf.helpers]
        if not rules:
            message = f"{self._subject(symbol)} repeats what can be empty"
            return self._explanation("empty repetition", conflicts, message, first_step.span)
        chain = ", which can begin with ".join([*abridged(rules[1:], _MAX_LISTED), rules[0]])
        message = f"{rules[0]} is left-recursive: it can begin with {chain}"
        return self._explanation("left recursion", conflicts, message, first_step.span)

    def choice(self, conflicts: list[Conflict]) -> Explanation:
        symbol, terminal, numbers = conflicts[0]
        subject = self._subject(symbol)
        tokens = listing([self._bnf.spell_token(c.terminal) for c in conflicts], "or")
        beginning = [number for number in numbers if self._table.begins(number, terminal)]
        span = self._bnf.productions[numbers[1]].span
        cause: Cause
        if len(beginning) > 1:
            cause = "FIRST/FIRST"
            message = f"{len(beginning)} alternatives of {subject} can begin with {tokens}"
        elif beginning:
            cause, span = "FIRST/FOLLOW", definition(self._bnf, symbol)
            message = f"{subject} can be empty, and {tokens} can both begin it and follow it"
        else:
            cause = "two empty choices"
            message = f"{subject} can be empty in more than one way, before {tokens}"
        return self._explanation(cause, conflicts, message, span)

    def _explanation(
        self, cause: Cause, conflicts: list[Conflict], message: str, span: Span
    ) -> Explanation:
        symbol, terminal, numbers = conflicts[0]
        choices = self._productions(numbers[:2])
        if terminal not in self._finders:
            self._finders[terminal] = ExampleFinder(self._table.sets, self._shortest, terminal)
        example = self._finders[terminal].example(symbol, [choice.right for choice in choices])
        remedy = _REMEDIES[cause]
        if cause in ("left recursion", "FIRST/FIRST") and self._advise and self._lr_method:
            remedy += f"; or use the method {self._lr_method}, which needs no change"
        notation = self._bnf.grammar.notation
        if cause == "FIRST/FOLLOW" and self._table.is_greedy and notation != "bnf":
            count, end = len(self._table.conflicts), " ;" * (notation == "ebnf")
            remedy += f"; if it should always take the token, declare `%expect {count}{end}`"
        notes = (Note(self._tell(example, terminal, choices)), Note(remedy))
        diagnostic = Diagnostic(f"not LL(1): {message}", span, notes)
        return Explanation(cause, tuple(conflicts), example, diagnostic)

    def _tell(self, example: Example, terminal: int, choices: list[Production]) -> str:
        names = self._bnf.names
        prefix = abridged([names[t] for t in reversed(example.prefix)], _MAX_EXAMPLE)[::-1]
        readings = [_reading(self._bnf, choice) for choice in choices]
        width = max(map(len, readings))
        token = self._bnf.spell_token(terminal)
        lines = [f"at the •, with {token} next, the parser cannot choose:"]
        for reading, ending in zip(readings, example.endings, strict=True):
            sentence = [*prefix, "•", *abridged([names[t] for t in ending], _MAX_EXAMPLE)]
            lines.append(f"  {reading:{width}}    as in   {' '.join(sentence)}")
        if example.endings[0] == example.endings[1]:
            lines.append("these are the same input, so the grammar is ambiguous")
        return "\n".join(lines)

    def _productions(self, numbers: Sequence[int]) -> list[Production]:
        return [self._bnf.productions[number] for number in numbers]

    def _subject(self, symbol: int) -> str:
        bnf = self._bnf
        rule = bnf.productions[bnf.alternatives[symbol][0]].rule
        return f"{bnf.names[symbol]} in {rule.name}" if symbol in bnf.helpers else rule.name


def _reading(bnf: Bnf, production: Production) -> str:
    """What it means to predict a production."""
    if production.left not in bnf.helpers:
        return f"{production.rule.name} → {spell_items(production.alternative.items)}"
    body = [symbol for symbol in production.right if symbol != production.left]
    return f"take {bnf.spell(body)}" if body else "take nothing"
