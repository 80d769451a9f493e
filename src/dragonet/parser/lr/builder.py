"""From a grammar to LR tables. The methods differ in their lookaheads and in their states."""

from contextlib import suppress

from dragonet.grammar.bnf import Bnf
from dragonet.grammar.model import Grammar
from dragonet.parser.lr.automata.items import Items
from dragonet.parser.lr.automata.lr0 import Progress, lr0_states, quietly
from dragonet.parser.lr.tables.table import LrTable
from dragonet.parser.lr.tables.termination import require_termination
from dragonet.parser.methods import algorithm_of
from dragonet.text.errors import GrammarError

CLASSES = ("lr0", "slr", "lalr", "lr1")  # of grammars, weakest first; IELR(1) takes those of LR(1)
_MAX_STATES_FOR_LR1 = 100  # of LALR(1); canonical tables have many times more


def method_for(grammar: Grammar, method: str = "lalr") -> str:
    """The tables to build. Bison's `%define lr.type` takes the place of the default."""
    return grammar.lr_type if method == "lalr" else method


class Builder:
    """Makes the tables of one grammar, which must have no useless rules, on one LR(0) automaton."""

    def __init__(self, bnf: Bnf, progress: Progress = quietly) -> None:
        self.bnf = bnf
        self._items = Items(bnf)
        self._progress = progress
        self._states = lr0_states(self._items, progress)
        self._tables: dict[str, LrTable] = {}

    def table(self, method: str) -> LrTable:
        if method not in self._tables:
            automaton = algorithm_of(method)(self._items, self._states, self._progress)
            self._tables[method] = LrTable(automaton, method)
        return self._tables[method]


def advised_method(builder: Builder, weakest: str = "lalr") -> str | None:
    """The first method from `weakest` on whose tables take the grammar as it is."""
    methods = list(CLASSES[CLASSES.index(weakest) :])
    if len(builder.table("lalr").rows) > _MAX_STATES_FOR_LR1:
        methods[-1] = "ielr"
    for method in methods:
        with suppress(GrammarError):
            table = builder.table(method_for(builder.bnf.grammar, method))
            if table.is_as_declared:
                require_termination(table)
                return method
    return None
