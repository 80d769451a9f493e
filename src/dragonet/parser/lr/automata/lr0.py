"""The LR(0) automaton: the canonical collection of item sets, built by closure and goto.

States are numbered as by hand: breadth first, and within a state in the order of its items.
LR(0) and SLR(1) have these states, and differ only in their lookaheads.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, TypeVar

from dragonet.grammar.bnf import END
from dragonet.parser.lr.automata.items import GOAL, NOTHING, Items
from dragonet.text.errors import GrammarError

if TYPE_CHECKING:
    from dragonet.parser.lr.tables.table import Row

MAX_STATES = 100_000
MAX_TRANSITIONS = 4_000_000

Progress: TypeAlias = Callable[[str], None]
_Node = TypeVar("_Node", "State", "Row")


def quietly(message: str) -> None:
    """The `Progress` that shows nothing."""


class State(NamedTuple):
    kernel: tuple[int, ...]
    shifts: dict[int, int]  # from a terminal to a state
    gotos: dict[int, int]  # from a nonterminal to a state
    reductions: tuple[int, ...]  # the productions of the complete items, in rising order
    terminals: int  # the set of those that are shifted, with the end of input if it accepts
    accepts: bool


class Automaton(NamedTuple):
    """State `k` is the start for the grammar's start symbol `k`."""

    items: Items
    states: Sequence[State]
    # For a state and an item of its closure, the terminals that may follow the item's production.
    lookahead: Callable[[int, int], int]


class _Moves(NamedTuple):
    """What a list of items can do."""

    kernels: dict[int, tuple[int, ...]]  # for each symbol, the items with the dot moved over it
    complete: list[int]
    terminals: int


def lr0_states(items: Items, progress: Progress = quietly) -> list[State]:
    kernels: list[tuple[int, ...]] = [(goal,) for goal in items.goals]
    numbers = {kernel: number for number, kernel in enumerate(kernels)}
    predicted: dict[frozenset[int], _Moves] = {}  # Many states share one closure.
    states: list[State] = []
    size = SizeGuard("LR(0)", items, progress)
    first_nonterminal = items.bnf.terminal_count
    for kernel in kernels:
        awaited = items.awaited(kernel)
        if awaited not in predicted:
            predicted[awaited] = _moves(items, items.predictions(awaited))
        moves = _merge(_moves(items, kernel), predicted[awaited])
        accepts = any(items.left[item] == GOAL for item in moves.complete)
        shifts: dict[int, int] = {}
        gotos: dict[int, int] = {}
        for symbol, successor in moves.kernels.items():
            if accepts and symbol == END:  # It also has S' → S $ •, so no other state equals it.
                target = len(kernels)
            else:
                target = numbers.setdefault(successor, len(kernels))
            if target == len(kernels):
                kernels.append(successor)
            (shifts if symbol < first_nonterminal else gotos)[symbol] = target
        reductions = sorted(items.production[i] for i in moves.complete if items.left[i] != GOAL)
        terminals = moves.terminals | accepts << END
        states.append(State(kernel, shifts, gotos, tuple(reductions), terminals, accepts))
        size.add(len(moves.kernels))
    return states


def lr0_automaton(items: Items, states: Sequence[State], progress: Progress) -> Automaton:
    everything = (1 << items.bnf.terminal_count) - 1

    def lookahead(state: int, item: int) -> int:
        # `S → E $` is the author's own augmenting rule: it is reduced only at the end of input.
        is_marked = items.bnf.grammar.end_marker and items.left[item] in items.bnf.starts
        return items.follow(item) if is_marked else everything

    return Automaton(items, states, lookahead)


def slr_automaton(items: Items, states: Sequence[State], progress: Progress) -> Automaton:
    return Automaton(items, states, lambda state, item: items.follow(item))


def _moves(items: Items, item_set: Sequence[int]) -> _Moves:
    kernels: dict[int, list[int]] = {}
    for item in item_set:
        kernels.setdefault(items.next[item], []).append(item + 1)
    complete = [item - 1 for item in kernels.pop(NOTHING, ())]
    terminals = sum(1 << symbol for symbol in kernels if symbol < items.bnf.terminal_count)
    return _Moves({symbol: tuple(moved) for symbol, moved in kernels.items()}, complete, terminals)


def _merge(own: _Moves, predicted: _Moves) -> _Moves:
    kernels = own.kernels | predicted.kernels
    for symbol in own.kernels.keys() & predicted.kernels.keys():
        kernels[symbol] = tuple(sorted(own.kernels[symbol] + predicted.kernels[symbol]))
    return _Moves(kernels, own.complete + predicted.complete, own.terminals | predicted.terminals)


def predecessors(states: Sequence[State | Row]) -> list[list[int]]:
    sources: list[list[int]] = [[] for _ in states]
    for number, state in enumerate(states):
        for target in *state.shifts.values(), *state.gotos.values():
            sources[target].append(number)
    return sources


def renumbered(states: Sequence[_Node], order: Sequence[int]) -> list[_Node]:
    """The states in `order`, with their transitions leading to their new numbers."""
    number = {old: new for new, old in enumerate(order)}

    def renumber(transitions: dict[int, int]) -> dict[int, int]:
        return {symbol: number[target] for symbol, target in transitions.items()}

    kept = (states[old] for old in order)
    return [s._replace(shifts=renumber(s.shifts), gotos=renumber(s.gotos)) for s in kept]


class SizeGuard:
    """Counts an automaton's states as they are made, to show progress and to stop an explosion."""

    def __init__(self, title: str, items: Items, progress: Progress) -> None:
        self._title = title
        self._items = items
        self._progress = progress
        self._states = self._transitions = 0

    def add(self, transitions: int) -> None:
        self._states += 1
        self._transitions += transitions
        if self._states % 500 == 0:
            self._progress(f"Building the {self._title} automaton: {self._states:,} states")
        if self._states > MAX_STATES:
            limit = f"{MAX_STATES:,} states"
        elif self._transitions > MAX_TRANSITIONS:
            limit = f"{MAX_TRANSITIONS:,} transitions"
        else:
            return
        smaller = {"LR(1)": "ielr merges states", "IELR(1)": "lalr merges states"}
        raise GrammarError(
            f"the {self._title} automaton is over the limit of {limit}",
            self._items.bnf.grammar.rules[0].span,
            f"the method {smaller.get(self._title, 'earley builds no automaton')}",
        )
