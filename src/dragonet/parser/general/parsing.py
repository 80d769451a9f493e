"""The one door to GLR, Earley and CYK: a recogniser fills a chart, and that becomes the forest."""

from collections.abc import Sequence
from functools import cached_property
from types import ModuleType

from dragonet.grammar.analysis.hygiene import unit_steps
from dragonet.grammar.bnf import END, Bnf
from dragonet.parser.derivation import Stuck
from dragonet.parser.general.chart import Chart
from dragonet.parser.general.cyk import Cyk
from dragonet.parser.general.earley import Earley
from dragonet.parser.general.forest import Forest
from dragonet.parser.general.forest_building import ForestBuilder
from dragonet.parser.general.glr import Glr
from dragonet.parser.general.native import NativeParser
from dragonet.parser.general.refinement import RefinedGrammar
from dragonet.parser.lr.automata.items import Items
from dragonet.parser.lr.builder import Builder, method_for
from dragonet.parser.lr.tables.table import LrTable
from dragonet.parser.methods import algorithm_of
from dragonet.support.graphs import cycles


class GeneralParser:
    """A parser for any grammar without useless rules. All three methods give the same forest."""

    def __init__(self, bnf: Bnf, method: str) -> None:
        self.bnf = bnf
        self._method = method
        self._precedence = self.table if bnf.precedence and self.table.resolved else None
        self._is_cyclic = any(cycles(unit_steps(bnf)))

    @cached_property
    def recogniser(self) -> Glr | Earley | Cyk:
        algorithm = algorithm_of(self._method)
        made: Glr | Earley | Cyk = algorithm(self.table if algorithm is Glr else Items(self.bnf))
        return made

    def native(self, engine: ModuleType) -> NativeParser:
        return NativeParser(engine, RefinedGrammar(Items(self.bnf), self._precedence), self._method)

    @cached_property
    def table(self) -> LrTable:
        return Builder(self.bnf).table(method_for(self.bnf.grammar))

    def forest(self, kinds: Sequence[int], start: int) -> Forest:
        """The trees by which the symbol `start` derives these terminals. Raises `Stuck`."""
        if isinstance(self.recogniser, Cyk) and not all(map(self.bnf.is_terminal, kinds)):
            self._locate_error(kinds, start)
        try:
            chart = self.recogniser.chart(kinds, start)
        except Stuck:
            if self._precedence and isinstance(self.recogniser, Earley):
                self._locate_error(kinds, start)
            raise
        forest = self.forest_of(chart, kinds, start)
        if not forest.packings[forest.root]:
            self._locate_error(kinds, start)
            raise Stuck(len(kinds), [END])
        return forest

    def forest_of(self, chart: Chart, kinds: Sequence[int], start: int) -> Forest:
        forest = ForestBuilder(self.bnf, kinds, chart, self._precedence).build(start)
        if self._precedence:
            forest.prune()
        if self._is_cyclic:
            forest.put_finite_first()
        return forest

    def _locate_error(self, kinds: Sequence[int], start: int) -> None:
        """Raise `Stuck`. CYK cannot place a fault, nor Earley one that precedence makes."""
        judge = Glr(self._precedence) if self._precedence else Earley(Items(self.bnf))
        judge.chart(kinds, start)
