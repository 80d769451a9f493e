"""A best-first search for two trees of one sentence that part at a conflict.

As in Isradisaikul and Myers's "Finding counterexamples from parsing conflicts", the trees are grown
outwards from the two items. To the left both must lie on one stack; to the right they must derive
the same symbols. Here the left edge is a *set* of states, so that stepping back never branches.
Ambiguity is undecidable, and so the search has a budget.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from heapq import heappop, heappush
from itertools import count
from typing import Literal, NamedTuple, Self, TypeAlias

from dragonet.parser.derivation import Subtree
from dragonet.parser.lr.automata.items import GOAL
from dragonet.parser.lr.conflicts.budget import Budget
from dragonet.parser.lr.conflicts.paths import ShortestPaths

_TOKEN_COST = 8  # against 1 for a move, which keeps the search out of endless empty derivations


class UnifyingExample(NamedTuple):
    """Two trees of one symbol, with the same leaves."""

    trees: tuple[Subtree, Subtree]
    items: tuple[int, int]  # at which they part
    states: frozenset[int]  # where they can begin
    before: list[int]  # the symbols from there to the conflict
    terminal: int | None  # the conflict's, if it comes after the trees and not within them


class _Side(NamedTuple):
    item: int  # of the tree's root, with the dot at the left edge of what has been explored
    pending: tuple[int, ...]  # the leaves after the conflict that are not yet matched


class _Configuration(NamedTuple):
    states: frozenset[int]  # at the left edge
    sides: tuple[_Side, _Side]
    terminal: int | None  # that must be matched first

    def with_side(self, index: int, side: _Side) -> Self:
        return self._replace(sides=(self.sides[0], side) if index else (side, self.sides[1]))


class _Move(NamedTuple):
    kind: Literal["back", "up", "expand", "match"]
    side: int = 0
    what: int = 0  # the symbol stepped over, the parent's item, or the production


_Edge: TypeAlias = tuple[int, _Move, _Configuration]  # the tokens that a move adds, and its result
_Origin: TypeAlias = tuple[_Configuration, _Move] | None  # how a configuration was reached


class AmbiguitySearch:
    def __init__(self, paths: ShortestPaths) -> None:
        self._paths = paths
        self._items = paths.table.items
        self._shortest = paths.shortest
        self._sources = cache(
            lambda states: frozenset().union(*(paths.predecessors[s] for s in states))
        )
        self._parents = cache(self._find_parents)
        self._bounds = cache(self._find_bounds)

    def examples(
        self, state: int, terminal: int, pairs: Iterable[tuple[int, int]], budget: Budget
    ) -> Iterator[UnifyingExample]:
        """The ambiguities that begin with one of these pairs of items, shortest first."""
        serial = count()
        queue: list[tuple[int, int, int, _Configuration]] = []
        came_from: dict[_Configuration, _Origin] = {}

        def reach(new: _Configuration, cost: int, how: _Origin) -> None:
            budget.spend(1 + sum(len(side.pending) for side in new.sides) // 8)
            if new not in came_from and (tokens := self._estimate(new)) is not None:
                came_from[new] = how
                heappush(queue, (cost + tokens * _TOKEN_COST, next(serial), cost, new))

        for first, second in pairs:
            sides = _Side(first, self._items.rest(first)), _Side(second, self._items.rest(second))
            reach(_Configuration(frozenset([state]), sides, terminal), 0, None)
        while queue:
            _, _, cost, current = heappop(queue)
            if self._is_unified(current):
                yield self._replay(current, came_from)
            for tokens, move, new in self._moves(current):
                reach(new, cost + 1 + tokens * _TOKEN_COST, (current, move))

    def _estimate(self, configuration: _Configuration) -> int | None:
        """The fewest tokens still to come; None if the two sides cannot go on alike."""
        (ahead, left, right), other = map(self._bounds, configuration.sides)
        ahead &= other[0]
        if configuration.terminal is not None:
            ahead &= 1 << configuration.terminal
        return max(left, other[1]) + max(right, other[2]) if ahead else None

    def _find_bounds(self, side: _Side) -> tuple[int, int, int]:
        """The terminals that can come next, and the tokens unexplored on the left and the right."""
        items, cost = self._items, self._shortest.cost
        ahead = items.sets.first_of(side.pending)
        if items.sets.all_nullable(side.pending):
            ahead |= items.follow(side.item)
        return ahead, cost(*items.before(side.item)), cost(*side.pending)

    def _is_unified(self, configuration: _Configuration) -> bool:
        items, (first, second) = self._items, configuration.sides
        return (
            items.dot[first.item] == items.dot[second.item] == 0
            and items.left[first.item] == items.left[second.item]
            and items.sets.all_nullable(first.pending + second.pending)
        )

    def _moves(self, current: _Configuration) -> Iterator[_Edge]:
        """The right is settled as far as it can be before the left, so moves have one order."""
        first, second = current.sides
        at_front = [k for k, side in enumerate(current.sides) if self._items.dot[side.item] == 0]
        if first.pending and second.pending:
            yield from self._match(current)
            yield from self._expand(current, 0)
            yield from self._expand(current, 1)
        elif not at_front:
            yield self._back(current)
        else:
            for index in at_front:
                yield from self._up(current, index)

    def _match(self, current: _Configuration) -> Iterator[_Edge]:
        first, second = current.sides
        symbol = first.pending[0]
        if symbol != second.pending[0]:
            return
        if current.terminal is None:
            tokens = self._shortest.cost(symbol)
        elif symbol in (leading := self._shortest.leading(current.terminal)):
            tokens = leading[symbol][0]
        else:
            return
        sides = _Side(first.item, first.pending[1:]), _Side(second.item, second.pending[1:])
        yield tokens, _Move("match"), _Configuration(current.states, sides, None)

    def _expand(self, current: _Configuration, index: int) -> Iterator[_Edge]:
        bnf, (item, pending) = self._items.bnf, current.sides[index]
        for production in bnf.alternatives[pending[0]]:
            side = _Side(item, bnf.productions[production].right + pending[1:])
            yield 0, _Move("expand", index, production), current.with_side(index, side)

    def _back(self, current: _Configuration) -> _Edge:
        states, (first, second), terminal = current
        sides = _Side(first.item - 1, first.pending), _Side(second.item - 1, second.pending)
        symbol = self._items.next[first.item - 1]
        new = _Configuration(self._sources(states), sides, terminal)
        return self._shortest.cost(symbol), _Move("back", what=symbol), new

    def _up(self, current: _Configuration, index: int) -> Iterator[_Edge]:
        item, pending = current.sides[index]
        for parent, states in self._parents(current.states, self._items.left[item]).items():
            side = _Side(parent, pending + self._items.rest(parent + 1))
            new = current.with_side(index, side)._replace(states=states)
            yield 0, _Move("up", index, parent), new

    def _find_parents(self, states: frozenset[int], symbol: int) -> dict[int, frozenset[int]]:
        """The items that await `symbol`, each with those of the states that have it."""
        holders: dict[int, list[int]] = {}
        for state in states if symbol != GOAL else ():
            for item in self._paths.table.awaiting(state, symbol):
                holders.setdefault(item, []).append(state)
        return {item: frozenset(holders[item]) for item in sorted(holders)}

    def _replay(
        self, last: _Configuration, came_from: dict[_Configuration, _Origin]
    ) -> UnifyingExample:
        """Build the trees, by making the moves that led to `last` once more."""
        moves, first = [], last
        while how := came_from[first]:
            first = how[0]
            moves.append(how)
        trees = [_GrowingTree(self._paths, side.item) for side in first.sides]
        before: list[int] = []
        for configuration, (kind, side, what) in reversed(moves):
            match kind:
                case "back":
                    before.insert(0, what)
                case "up":
                    trees[side].wrap(what)
                case "expand":
                    trees[side].expand(what)
                case "match":
                    for tree in trees:
                        tree.match(configuration.terminal)
        items = first.sides[0].item, first.sides[1].item
        return UnifyingExample(
            (trees[0].root, trees[1].root), items, last.states, before, last.terminal
        )


class _GrowingTree:
    def __init__(self, paths: ShortestPaths, item: int) -> None:
        self._items = paths.table.items
        self._shortest = paths.shortest
        self.root = self._shortest.subtree(item)
        self._pending = list(self.root.children[self._items.dot[item] :])

    def wrap(self, parent: int) -> None:
        self.root = self._shortest.subtree(parent, self.root)
        if self._items.left[parent] != GOAL:
            self._pending += self.root.children[self._items.dot[parent] + 1 :]

    def expand(self, production: int) -> None:
        self._pending[:1] = self._graft(self._shortest.subtree(self._items.initial[production]))

    def match(self, terminal: int | None) -> None:
        if terminal is not None:
            self._graft(self._shortest.leading(terminal)[self._pending[0].symbol][1])
        del self._pending[0]

    def _graft(self, tree: Subtree) -> list[Subtree]:
        self._pending[0].production, self._pending[0].children = tree.production, tree.children
        return list(tree.children)
