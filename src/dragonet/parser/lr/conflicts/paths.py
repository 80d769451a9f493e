"""How the parser comes to a state, and how it then finishes: shortest paths in the automaton.

`stack` searches backwards (A*) for a stack on which a terminal truly can follow some reductions.
That is the question which canonical LR(1) answers for all terminals at once, so it tells whether
LR(1) would have a conflict without building its states. `embed` completes a stack to a sentence.
"""

from collections.abc import Iterable, Iterator, Sequence
from heapq import heapify, heappop, heappush
from itertools import count
from typing import NamedTuple, TypeAlias

from dragonet.grammar.bnf import END
from dragonet.parser.derivation import Subtree
from dragonet.parser.lr.automata.items import GOAL
from dragonet.parser.lr.automata.lr0 import predecessors
from dragonet.parser.lr.conflicts.budget import Budget
from dragonet.parser.lr.conflicts.shortest_trees import ShortestTrees
from dragonet.parser.lr.tables.table import LrTable


class Constraint(NamedTuple):
    """After so many more pops, the terminal must be able to follow this nonterminal."""

    pops: int
    nonterminal: int


_Place: TypeAlias = tuple[int, frozenset[Constraint]]  # a state, and what must still hold below it


class _PartialTree(NamedTuple):
    """A tree that is being grown towards the root, in order of the tokens added to its right."""

    tokens: int
    serial: int
    depth: int  # on the stack, of the state where the tree begins
    tree: Subtree
    terminal: int | None  # that has still to follow it


class ShortestPaths:
    def __init__(self, table: LrTable) -> None:
        self.table = table
        self.shortest = ShortestTrees(table.items)
        self.predecessors = predecessors(table.rows)
        self._weight = [
            self.shortest.cost(table.accessing_symbol(state)) if sources else 0
            for state, sources in enumerate(self.predecessors)
        ]
        self.distance: dict[int, int] = {}  # the fewest tokens that lead to a state
        self._previous: dict[int, int | None] = {}
        self._find_distances()

    def _find_distances(self) -> None:
        queued = set(range(len(self.table.bnf.starts)))
        queue: list[tuple[int, int, int | None]] = [(0, start, None) for start in sorted(queued)]
        while queue:
            distance, state, previous = heappop(queue)
            self.distance[state], self._previous[state] = distance, previous
            row = self.table.rows[state]
            # Every way into a state has the same symbol, so the first that is found is the best.
            for target in {*row.shifts.values(), *row.gotos.values()} - queued:
                queued.add(target)
                heappush(queue, (distance + self._weight[target], target, state))

    def stack(
        self, tops: Iterable[int], constraints: Iterable[Constraint], terminal: int, budget: Budget
    ) -> list[int] | None:
        """The states of a shortest stack that ends in one of `tops` and meets the constraints."""
        serial, wanted = count(), frozenset(constraints)
        queue: list[tuple[int, int, int, _Place, _Place | None]]
        queue = [(self.distance[top], next(serial), 0, (top, wanted), None) for top in tops]
        heapify(queue)
        above: dict[_Place, _Place | None] = {}
        while queue:
            _, _, cost, place, source = heappop(queue)
            if place in above:
                continue
            above[place] = source
            if not place[1]:
                return self.shortest_stack(place[0]) + _states_above(place, above)
            for tokens, below in self._step_back(place, terminal):
                budget.spend()
                estimate = cost + tokens + self.distance[below[0]]
                heappush(queue, (estimate, next(serial), cost + tokens, below, place))
        return None

    def _step_back(self, place: _Place, terminal: int) -> Iterator[tuple[int, _Place]]:
        state, constraints = place
        items, nearest = self.table.items, min(constraints)
        if nearest.pops:
            popped = frozenset(Constraint(pops - 1, symbol) for pops, symbol in constraints)
            for source in self.predecessors[state]:
                yield self._weight[state], (source, popped)
            return
        others = constraints - {nearest}
        for item in self.table.awaiting(state, nearest.nonterminal):
            left = items.left[item]
            if items.first_after[item] >> terminal & 1 or (left, terminal) == (GOAL, END):
                yield 0, (state, others)
            elif items.nullable_after[item] and items.follow(item) >> terminal & 1:
                yield 0, (state, others | {Constraint(items.dot[item], left)})

    def shortest_stack(self, top: int) -> list[int]:
        stack = [top]
        while (previous := self._previous[stack[-1]]) is not None:
            stack.append(previous)
        return stack[::-1]

    def embed(self, stack: Sequence[int], tree: Subtree, terminal: int | None) -> Subtree | None:
        """A shortest tree of the start symbol with `tree` after `stack`, and then `terminal`."""
        items, serial = self.table.items, count(1)
        queue = [_PartialTree(0, 0, len(stack) - 1, tree, terminal)]
        seen = set()
        while queue:
            tokens, _, depth, tree, terminal = heappop(queue)
            if (depth, tree.symbol, terminal) in seen:
                continue
            seen.add((depth, tree.symbol, terminal))
            for item in self.table.awaiting(stack[depth], tree.symbol):
                if items.left[item] == GOAL:
                    if terminal in (None, END):
                        return tree
                    continue
                before = [Subtree(symbol) for symbol in items.before(item)]
                for cost, after, unmet in self.shortest.endings(items.rest(item + 1), terminal):
                    children, begin = [*before, tree, *after], depth - len(before)
                    parent = Subtree(items.left[item], items.production[item], children)
                    grown = _PartialTree(tokens + cost, next(serial), begin, parent, unmet)
                    heappush(queue, grown)
        return None


def _states_above(place: _Place, above: dict[_Place, _Place | None]) -> list[int]:
    states = []
    while (higher := above[place]) is not None:
        if min(higher[1]).pops:
            states.append(higher[0])
        place = higher
    return states
