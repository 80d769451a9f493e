"""From a grammar to LR tables. The methods differ in their lookaheads and in their states."""

from collections.abc import Callable, Sequence

from dragonet.grammar.bnf import Bnf
from dragonet.grammar.model import Grammar
from dragonet.parser.lr.automata.canonical import lr1_automaton
from dragonet.parser.lr.automata.ielr import ielr_automaton
from dragonet.parser.lr.automata.items import Items
from dragonet.parser.lr.automata.lalr import LalrLookaheads
from dragonet.parser.lr.automata.lr0 import Automaton, Progress, State, lr0_states, quietly
from dragonet.parser.lr.tables.table import LrTable
from dragonet.text.diagnostics import Diagnostic, Note

TITLES = {"lr0": "LR(0)", "slr": "SLR(1)", "lalr": "LALR(1)", "ielr": "IELR(1)", "lr1": "LR(1)"}
CLASSES = ("lr0", "slr", "lalr", "lr1")  # of grammars, weakest first; IELR(1) takes those of LR(1)


def method_for(grammar: Grammar, method: str = "lalr") -> str:
    """The tables to build. Bison's `%define lr.type` takes the place of the default."""
    return grammar.lr_type if method == "lalr" else method


def directive_warnings(table: LrTable) -> list[Diagnostic]:
    """Warnings about directives that this table does not bear out."""
    grammar, warnings = table.bnf.grammar, []
    declared = grammar.expectation
    is_bisons = grammar.notation == "y" and table.method == grammar.lr_type
    if is_bisons and declared and declared.shift_reduce and not table.has_conflicts:
        message = "the grammar has no conflict, so Bison would refuse this %expect"
        warnings.append(Diagnostic(message, declared.span, severity="warning"))
    if grammar.lr_type != "lalr" and table.method in ("lr0", "slr"):
        message = f"%define lr.type is not followed by the method {table.method}"
        warnings.append(Diagnostic(message, severity="warning"))
    if grammar.glr and table.has_conflicts:
        message = f"%glr-parser is not followed by the method {table.method}"
        advice = Note("it takes one action of each conflict; to try them all, use the method glr")
        warnings.append(Diagnostic(message, notes=(advice,), severity="warning"))
    return warnings


def _lr0(items: Items, states: Sequence[State], progress: Progress) -> Automaton:
    everything = (1 << items.bnf.terminal_count) - 1

    def lookahead(state: int, item: int) -> int:
        # `S → E $` is the author's own augmenting rule: it is reduced only at the end of input.
        is_marked = items.bnf.grammar.end_marker and items.left[item] in items.bnf.starts
        return items.follow(item) if is_marked else everything

    return Automaton(items, states, lookahead)


def _slr(items: Items, states: Sequence[State], progress: Progress) -> Automaton:
    return Automaton(items, states, lambda state, item: items.follow(item))


def _lalr(items: Items, states: Sequence[State], progress: Progress) -> Automaton:
    progress(f"Finding the lookaheads of {len(states):,} states")
    return Automaton(items, states, LalrLookaheads(items, states))


_METHODS: dict[str, Callable[[Items, Sequence[State], Progress], Automaton]] = {
    "lr0": _lr0,
    "slr": _slr,
    "lalr": _lalr,
    "ielr": ielr_automaton,
    "lr1": lr1_automaton,
}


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
            automaton = _METHODS[method](self._items, self._states, self._progress)
            self._tables[method] = LrTable(automaton, method)
        return self._tables[method]
