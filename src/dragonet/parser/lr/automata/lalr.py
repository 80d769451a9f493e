"""LALR(1) lookaheads on the LR(0) automaton, by the relations of DeRemer and Pennello (1982).

For a transition (p, A) on a nonterminal, Follow(p, A) is the set of terminals that may come next:

    Read(p, A)    = DR(p, A)   ∪ ⋃ {Read(r, C)   | (p, A) reads (r, C)}
    Follow(p, A)  = Read(p, A) ∪ ⋃ {Follow(r, B) | (p, A) includes (r, B)}
    LA(q, A → ω•) =              ⋃ {Follow(p, A) | (q, A → ω) lookback (p, A)}

DR, "directly reads", is what the state after the transition can shift.
"""

from collections.abc import Collection, Iterable, Sequence
from functools import reduce
from operator import or_

from dragonet.grammar.bnf import END
from dragonet.parser.lr.automata.items import GOAL, Items
from dragonet.parser.lr.automata.lr0 import Automaton, Progress, State, predecessors
from dragonet.support.graphs import digraph

_SHORT_WALK = 8


def lalr_automaton(items: Items, states: Sequence[State], progress: Progress) -> Automaton:
    progress(f"Finding the lookaheads of {len(states):,} states")
    return Automaton(items, states, LalrLookaheads(items, states))


class LalrLookaheads:
    def __init__(self, items: Items, states: Sequence[State]) -> None:
        self._items = items
        self._states = states
        self._predecessors = predecessors(states)
        self._known_origins: dict[tuple[int, ...], Collection[int]] = {}
        # For each nonterminal and each state with a transition on it, the transition's number.
        self._transition: list[dict[int, int]] = [{} for _ in items.bnf.names]
        self._targets: list[int] = []
        for number, state in enumerate(states):
            for symbol, target in state.gotos.items():
                self._transition[symbol][number] = len(self._targets)
                self._targets.append(target)
        directly_reads = [states[target].terminals for target in self._targets]
        read = digraph(self._reads(), directly_reads)
        self._follow = digraph(self._includes(), read)

    def __call__(self, state: int, item: int) -> int:
        if self._items.left[item] == GOAL:
            return 1 << END
        return reduce(or_, map(self._follow.__getitem__, self._lookback(state, item)))

    def _reads(self) -> list[list[int]]:
        """(p, A) reads (r, C) if p goes to r on A, and C is nullable."""
        nullable = self._items.sets.nullable
        leaving = [
            [self._transition[symbol][number] for symbol in state.gotos if nullable[symbol]]
            for number, state in enumerate(self._states)
        ]
        return [leaving[target] for target in self._targets]

    def _includes(self) -> list[list[int]]:
        """(p, A) includes (r, B) if B → β A γ, where r goes to p on β, and γ is nullable."""
        items = self._items
        includes: list[list[int]] = [[] for _ in self._targets]
        for number, state in enumerate(self._states):
            for symbol, target in state.gotos.items():
                # The items with the dot before A are those of the next kernel, one step back.
                for moved in self._states[target].kernel:
                    if items.nullable_after[moved - 1] and items.left[moved] != GOAL:
                        transition = self._transition[symbol][number]
                        includes[transition] += self._lookback(number, moved - 1)
        return includes

    def _lookback(self, state: int, item: int) -> Iterable[int]:
        """The transitions on the item's left side, from where its production began."""
        origins = self._origins(state, self._items.dot[item])
        return map(self._transition[self._items.left[item]].__getitem__, origins)

    def _origins(self, state: int, steps: int) -> Collection[int]:
        """The states from which so many transitions lead to `state`."""
        origins: Collection[int] = (state,)
        for left in range(steps, 0, -1):
            # Without the memory, a long right side would be walked again from each of its states.
            if len(origins) == 1 and (known := self._known_origins.get((*origins, left))):
                origins = known
                break
            origins = set().union(*map(self._predecessors.__getitem__, origins))
        if steps > _SHORT_WALK:
            self._known_origins[state, steps] = origins
        return origins
