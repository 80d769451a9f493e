"""`Grammar`: what `dragonet grammar`, `rewrite` and `parse --trace` show, for use in Python."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from dragonet.grammar.reading import read_grammar
from dragonet.grammar.rewriting.steps import STEPS, rewrite
from dragonet.grammar.writing import write_grammar
from dragonet.parser.api import Parser, check_choice, grammar_source
from dragonet.parser.methods import LR_METHODS, METHODS
from dragonet.parser.report import Report
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.notations import notations_with, writable
from dragonet.text.source import Input, Source, as_source

if TYPE_CHECKING:
    from dragonet.views.lr import Automaton
    from dragonet.views.parses import TracedParse
    from dragonet.views.table import Table


class Grammar:
    """A grammar to study and to rewrite. Unlike a `Parser`, it may have conflicts.

    Raises `GrammarError` if it cannot be read. `notation` is ebnf, bnf, y, mly or lark.

    >>> Grammar("S -> ( S ) S | ε").follow
    {'S': [')', '$']}
    """

    def __init__(self, grammar: Input, *, notation: str | None = None) -> None:
        self._model = read_grammar(grammar_source(grammar, notation), notation)
        self._reports: dict[str, Report] = {}

    @classmethod
    def from_file(cls, path: str | os.PathLike[str], *, notation: str | None = None) -> Grammar:
        """Read a grammar, by default in the notation that the ending of its name says."""
        return cls(Source.read(path), notation=notation)

    @property
    def nullable(self) -> list[str]:
        """The rules that derive the empty string."""
        return [name for name, rule in self._rules.items() if self._report().sets.nullable[rule]]

    @property
    def first(self) -> dict[str, list[str]]:
        """For each rule, the tokens that can begin it. ε is never among them: see `nullable`."""
        return self._by_rule(self._report().sets.first)

    @property
    def follow(self) -> dict[str, list[str]]:
        """For each rule, the tokens that can come after it. `$` is the end of input."""
        return self._by_rule(self._report().sets.follow)

    @property
    def warnings(self) -> list[Diagnostic]:
        """About rules that are useless or cyclic, and the like."""
        return self._report().warnings()

    def sets(self) -> Table:
        """Nullable, FIRST and FOLLOW side by side."""
        from dragonet.views.grammar import set_table

        return set_table(self._report().sets)

    def classes(self) -> Table:
        """Whether it is LL(1), LR(0), SLR(1), LALR(1) and LR(1), and if not, why not."""
        from dragonet.views.grammar import class_table

        return class_table(self._report().classes)

    def productions(self, method: str = "lalr") -> Table:
        """The productions that `method` makes of the rules, numbered as in its table."""
        from dragonet.views.grammar import production_table

        return production_table(self._report(method).table)

    def table(self, method: str = "lalr") -> Table:
        """The LL(1) table, or else ACTION and GOTO."""
        from dragonet.views.grammar import parse_table

        return parse_table(self._report(method).table)

    def automaton(self, method: str = "lalr") -> Automaton:
        """The item sets of lr0, slr, lalr, ielr or lr1."""
        from dragonet.views.lr import Automaton

        check_choice(method, "an LR method", LR_METHODS)
        return Automaton(self._report(method).lr)

    def conflicts(self, method: str = "lalr") -> list[Diagnostic]:
        """An explanation of each group of conflicts that precedence leaves, declared or not."""
        return self._report(method).conflicts()

    def samples(self, count: int = 10) -> list[str]:
        """Up to `count` different sentences, the same on every call."""
        return self._report().samples(count)

    def rewrite(self, *steps: str) -> Grammar:
        """A grammar for the same language, after the steps of `dragonet rewrite`."""
        for step in steps:
            check_choice(step, "a step", STEPS)
        model = self._model
        notation = writable(model.notation)
        for step in steps:
            model = rewrite(model, step)
        return Grammar(write_grammar(model, notation), notation=notation)

    def to(self, notation: str) -> Grammar:
        """A grammar for the same language in the notation ebnf, bnf or y. `str` gives its text."""
        check_choice(notation, "a notation to write", notations_with("writer"))
        return Grammar(write_grammar(self._model, notation), notation=notation)

    def parser(self, method: str = "lalr") -> Parser:
        """Its parser. Raises `GrammarError` if there are conflicts that it does not declare."""
        return Parser(self._model.source, method, notation=self._model.notation)

    def trace(self, text: Input, method: str = "lalr") -> Table:
        """The steps of a parse, up to acceptance or to the first error."""
        return self._traced(text, method).trace()

    def derivation(
        self, text: Input, method: str = "lalr", *, rightmost: bool = False
    ) -> list[str]:
        """The sentential forms from the start symbol to `text`. Raises `ParseError`."""
        return self._traced(text, method).derivation(leftmost=not rightmost)

    def __str__(self) -> str:
        return self._model.source.text.rstrip()

    def __repr__(self) -> str:
        return f"<Grammar of {self._model.source.name}: {self._report().summary()[0]}>"

    @cached_property
    def _rules(self) -> dict[str, int]:
        """The numbers of the user's own rules."""
        bnf = self._report().sets.bnf
        return {bnf.names[rule]: rule for rule in bnf.nonterminals if rule not in bnf.helpers}

    def _by_rule(self, sets: Sequence[int]) -> dict[str, list[str]]:
        return {name: self._report().sets.names(sets[rule]) for name, rule in self._rules.items()}

    def _report(self, method: str = "lalr") -> Report:
        check_choice(method, "a method", METHODS)
        if method not in self._reports:
            self._reports[method] = Report(self._model, method)
        return self._reports[method]

    def _traced(self, text: Input, method: str) -> TracedParse:
        from dragonet.views.parses import TracedParse

        source, notation = self._model.source, self._model.notation
        return TracedParse(self.parser(method), source, as_source(text), notation=notation)
