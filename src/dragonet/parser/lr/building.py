"""From a grammar to LR tables. The four methods differ only in where lookaheads come from."""

from collections.abc import Callable, Sequence

from dragonet.grammar.bnf import END, Bnf
from dragonet.parser.lr.automaton import Automaton, Progress, State, lr0_states, quietly
from dragonet.parser.lr.canonical import lr1_automaton
from dragonet.parser.lr.items import GOAL, Items
from dragonet.parser.lr.lalr import LalrLookaheads
from dragonet.parser.lr.packed import PackedTables
from dragonet.parser.lr.packing import pack
from dragonet.parser.lr.table import LrTable


def _lr0(items: Items, states: Sequence[State], progress: Progress) -> Automaton:
    everything = (1 << items.bnf.terminal_count) - 1
    return Automaton(items, states, lambda state, item: everything)


def _slr(items: Items, states: Sequence[State], progress: Progress) -> Automaton:
    def follow(state: int, item: int) -> int:
        return 1 << END if items.left[item] == GOAL else items.sets.follow[items.left[item]]

    return Automaton(items, states, follow)


def _lalr(items: Items, states: Sequence[State], progress: Progress) -> Automaton:
    progress(f"Finding the lookaheads of {len(states):,} states")
    return Automaton(items, states, LalrLookaheads(items, states))


_METHODS: dict[str, Callable[[Items, Sequence[State], Progress], Automaton]] = {
    "lr0": _lr0,
    "slr": _slr,
    "lalr": _lalr,
    "lr1": lr1_automaton,
}


class Builder:
    """Makes the tables of one grammar, which must have no useless rules, on one LR(0) automaton."""

    def __init__(self, bnf: Bnf, progress: Progress = quietly) -> None:
        self._items = Items(bnf)
        self._progress = progress
        self._states = lr0_states(self._items, progress)
        self._tables: dict[str, LrTable] = {}

    def table(self, method: str) -> LrTable:
        if method not in self._tables:
            automaton = _METHODS[method](self._items, self._states, self._progress)
            self._tables[method] = LrTable(automaton, method)
        return self._tables[method]


def build_tables(
    bnf: Bnf, method: str = "lalr", *, refuse_conflicts: bool = True, progress: Progress = quietly
) -> PackedTables:
    """The tables to run. Raises `GrammarError` unless `%expect` declares the conflicts."""
    table = Builder(bnf, progress).table(method)
    if refuse_conflicts and not table.is_as_declared:
        from dragonet.parser.lr.refusal import refusal

        raise refusal(table)
    progress("Compressing the tables")
    return pack(table)
