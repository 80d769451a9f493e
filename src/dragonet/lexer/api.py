"""`Lexer`: tokens without a parser, from the token rules of any notation."""

from __future__ import annotations

import os
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from dragonet.lexer.automata import OrderedAutomaton
from dragonet.lexer.by_derivatives import DerivativeAutomaton
from dragonet.lexer.direct import direct_automaton
from dragonet.lexer.reading import read_rule_set
from dragonet.lexer.scanner import Automaton, Scanner, TableAutomaton
from dragonet.lexer.tables.checks import unfollowed_warnings, warnings_of
from dragonet.lexer.tables.construction import build_dfa, build_tables, pack
from dragonet.lexer.tables.model import ERROR
from dragonet.lexer.tables.specification import ScannerSpec
from dragonet.lexer.token import Token
from dragonet.regex.automata.dfa import Dfa
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import ParseError
from dragonet.text.notations import notations_with
from dragonet.text.source import Input, Source, Span, as_source

if TYPE_CHECKING:
    from dragonet.views.regex import View

METHODS = ("table", "direct", "derivatives")


class Lexer:
    """A longest-match lexer, or else Lark's. Raises `GrammarError` if the rules are wrong.

    >>> list(Lexer('NUMBER = /[0-9]+/ ; %skip " " ;').tokens("1 23"))
    [Token('NUMBER', '1'), Token('NUMBER', '23')]
    """

    def __init__(self, rules: Input, *, notation: str | None = None, method: str = "table") -> None:
        if method not in METHODS:
            raise ValueError(f"{method!r} is not a method; they are {', '.join(METHODS)}")
        if notation not in (None, *(known := notations_with("token_reader"))):
            raise ValueError(f"{notation!r} is not a notation; they are {', '.join(known)}")
        self.rules = read_rule_set(as_source(rules, "<rules>"), notation)
        self._automaton: Automaton
        if self.rules.is_ordered and method == "table":
            self._automaton = OrderedAutomaton(build_tables(self.rules))
        elif method == "derivatives":
            self._automaton = DerivativeAutomaton(self._spec)
        else:
            tables = pack(self._spec, self._dfa)
            self._automaton = (direct_automaton if method == "direct" else TableAutomaton)(tables)

    @classmethod
    def from_file(
        cls, path: str | os.PathLike[str], *, notation: str | None = None, method: str = "table"
    ) -> Lexer:
        """Read the rules, by default in the notation that the ending of their name says."""
        return cls(Source.read(path), notation=notation, method=method)

    def tokens(self, text: Input, errors: list[Diagnostic] | None = None) -> Iterator[Token]:
        """Text that is no token raises `ParseError`, unless there is a list of `errors` for it.

        Then it becomes a token of the kind "error", and scanning goes on.
        """
        source = as_source(text, "<input>")
        scanner = Scanner(self._automaton, source.text)
        names = self._automaton.tables.kind_names
        for kind, start, end in scanner.tokens():
            if kind == ERROR:
                fault = scanner.explain(start)
                diagnostic = Diagnostic(fault.message, Span(source, fault.start, fault.end))
                if errors is None:
                    raise ParseError([diagnostic])
                errors.append(diagnostic)
            name = "error" if kind == ERROR else names[kind]
            yield Token(name, source.text[start:end], Span(source, start, end))

    @cached_property
    def warnings(self) -> list[Diagnostic]:
        """About rules that can never win, that match the empty string, or that are not followed."""
        if self.rules.is_ordered:
            from dragonet.lexer.collisions import collision_warnings

            return list(collision_warnings(self.rules))
        return warnings_of(self._spec, self._dfa) + unfollowed_warnings(self.rules)

    def dfa(self) -> View:
        """The minimal DFA, with the methods `table()`, `dot()` and `svg()`."""
        from dragonet.views.lexer import automaton_view

        return automaton_view(self._spec, self._dfa)

    @cached_property
    def _spec(self) -> ScannerSpec:
        return ScannerSpec(self.rules)

    @cached_property
    def _dfa(self) -> Dfa:
        return build_dfa(self._spec)
