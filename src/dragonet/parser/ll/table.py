"""The predictive parsing table of LL(1), from FIRST and FOLLOW."""

from functools import cached_property
from typing import NamedTuple

from dragonet.grammar.analysis.hygiene import without_useless
from dragonet.grammar.analysis.sentences import MAX_SENTENCE, Shortest
from dragonet.grammar.analysis.sets import Sets
from dragonet.grammar.bnf import Bnf, members
from dragonet.parser.ll.stack import PackedLlTable
from dragonet.support.graphs import cycles
from dragonet.text.errors import GrammarError

MAX_ENTRIES = 2_000_000


class Conflict(NamedTuple):
    """A cell of the table with more than one production."""

    nonterminal: int
    terminal: int
    productions: tuple[int, ...]


class LlTable:
    """The table of a grammar from `expand_for_ll`. Useless productions have no entries."""

    def __init__(self, bnf: Bnf) -> None:
        self.bnf = bnf
        self.sets = sets = Sets(without_useless(bnf))
        useful = {id(production) for production in sets.bnf.productions}
        # Productions, each with a set of the terminals that predict it. One that begins with a
        # terminal comes before one that is empty there, and a parser takes the first.
        beginning, nullable = [], []
        for number, production in enumerate(bnf.productions):
            if id(production) in useful:
                first = sets.first_of(production.right)
                beginning.append((number, first))
                if sets.all_nullable(production.right):
                    nullable.append((number, sets.follow[production.left] & ~first))
        self._predictions = beginning + nullable

    @cached_property
    def cells(self) -> list[dict[int, list[int]]]:
        """For each symbol and next terminal, the productions to predict."""
        if sum(terminals.bit_count() for _, terminals in self._predictions) > MAX_ENTRIES:
            problem = f"the LL(1) table is over the limit of {MAX_ENTRIES:,} entries"
            raise GrammarError(problem, self.bnf.grammar.rules[0].span)
        cells: list[dict[int, list[int]]] = [{} for _ in self.bnf.names]
        for number, terminals in self._predictions:
            row = cells[self.bnf.productions[number].left]
            for terminal in members(terminals):
                row.setdefault(terminal, []).append(number)
        return cells

    @cached_property
    def packed(self) -> PackedLlTable:
        bnf, shortest = self.bnf, Shortest(self.bnf)
        return PackedLlTable(
            terminal_count=bnf.terminal_count,
            error=bnf.error,
            rights=[production.right for production in bnf.productions],
            predictions=[{t: cell[0] for t, cell in row.items()} for row in self.cells],
            nullable=self.sets.nullable,
            first=self.sets.first,
            follow=self.sets.follow,
            shortest={
                symbol: production
                for symbol, production in shortest.production.items()
                if shortest.length[symbol] <= MAX_SENTENCE
            },
        )

    @cached_property
    def conflicts(self) -> list[Conflict]:
        return [
            Conflict(nonterminal, terminal, tuple(cell))
            for nonterminal, row in enumerate(self.cells)
            for terminal, cell in sorted(row.items())
            if len(cell) > 1
        ]

    @cached_property
    def left_recursion(self) -> list[list[int]]:
        """The groups of nonterminals that can each begin with themselves."""
        return sorted(cycles(self.sets.left_corners))

    @property
    def is_ll1(self) -> bool:
        predicted = [0] * len(self.bnf.names)
        for number, terminals in self._predictions:
            left = self.bnf.productions[number].left
            if predicted[left] & terminals:
                return False
            predicted[left] |= terminals
        return not self.left_recursion

    @property
    def is_usable(self) -> bool:
        """Whether it has no conflicts, or only the greedy ones that `%expect` declares."""
        expectation = self.bnf.grammar.expectation
        declared = expectation is not None and expectation.shift_reduce == len(self.conflicts)
        return self.is_ll1 or (declared and self.is_greedy)

    @property
    def is_greedy(self) -> bool:
        """Whether each conflict is like the dangling else: take the token, or take nothing."""
        return not self.left_recursion and all(
            [self.begins(number, terminal) for number in productions] == [True, False]
            for _, terminal, productions in self.conflicts
        )

    def begins(self, production: int, terminal: int) -> bool:
        return bool(self.sets.first_of(self.bnf.productions[production].right) >> terminal & 1)
