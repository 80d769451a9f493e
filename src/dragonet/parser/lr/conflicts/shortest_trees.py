"""The shortest tokens for the parts of an example that do not matter to the conflict."""

from collections.abc import Iterator, Sequence
from functools import cache
from heapq import heappop, heappush

from dragonet.grammar.analysis.sentences import Shortest
from dragonet.parser.derivation import Derivation, Subtree
from dragonet.parser.lr.automata.items import GOAL, Items
from dragonet.parser.lr.conflicts.budget import Budget

_MAX_NODES = 5_000  # of an example's tree; n rules can make the smallest 2ⁿ
_ERROR_COST = 5  # An example is better without the `error` token, which nobody can type.


class ShortestTrees:
    def __init__(self, items: Items) -> None:
        self._items = items
        self._shortest = Shortest(items.bnf)
        self._production_costs = [self.cost(*p.right) for p in items.bnf.productions]
        self.leading = cache(self._find_leading)

    def cost(self, *symbols: int) -> int:
        """The fewest tokens that the symbols derive, or a little more."""
        errors = sum(symbol == self._items.bnf.error for symbol in symbols)
        return self._shortest.length_of(symbols) + errors * _ERROR_COST

    def subtree(self, item: int, after_dot: Subtree | None = None) -> Subtree:
        """The item's production over open leaves. An added production is just its one leaf."""
        items = self._items
        children = [Subtree(symbol) for symbol in items.right(item)]
        if after_dot is not None:
            children[items.dot[item]] = after_dot
        if items.left[item] == GOAL:
            return children[0]
        return Subtree(items.left[item], items.production[item], children)

    def expanded(self, tree: Subtree) -> Subtree:
        """The tree of a nonterminal, or if it is an open leaf, the first step of the shortest."""
        if tree.production is not None:
            return tree
        return self.subtree(self._items.initial[self._shortest.production[tree.symbol]])

    def _find_leading(self, terminal: int) -> dict[int, tuple[int, Subtree]]:
        """For each symbol that can begin with `terminal`, the cost and the tree of the best way."""
        items = self._items
        best = {terminal: (1, Subtree(terminal))}
        queue = sorted(self._uses(terminal, 1))
        while queue:
            cost, item = heappop(queue)
            if items.left[item] not in best:
                best[items.left[item]] = cost, self.subtree(item, best[items.next[item]][1])
                for use in self._uses(items.left[item], cost):
                    heappush(queue, use)
        return best

    def _uses(self, symbol: int, cost: int) -> Iterator[tuple[int, int]]:
        for item in self._items.opening[symbol]:
            whole = self._production_costs[self._items.production[item]]
            yield whole - self.cost(symbol) + cost, item

    def endings(
        self, symbols: Sequence[int], terminal: int | None
    ) -> Iterator[tuple[int, list[Subtree], int | None]]:
        """Ways to fill symbols after which, or with which, `terminal` must come first.

        Each is a cost, the trees, and the terminal if it has still to come.
        """
        plain = [Subtree(symbol) for symbol in symbols]
        if terminal is None or self._items.sets.all_nullable(symbols):
            yield self.cost(*symbols), plain, terminal
        if terminal is None:
            return
        leading = self.leading(terminal)
        extra_costs = [
            (leading[symbol][0] - self.cost(symbol), index)
            for index, symbol in enumerate(self._items.sets.leading(symbols))
            if symbol in leading
        ]
        if extra_costs:
            extra, index = min(extra_costs)
            trees = [*plain[:index], leading[symbols[index]][1], *plain[index + 1 :]]
            yield self.cost(*symbols) + extra, trees, None

    def derive(self, *trees: Subtree) -> tuple[list[int], Derivation]:
        """The terminals and the derivation of trees, with each open leaf filled.

        Raises `Exhausted` if they are too large to be of use as an example.
        """
        bnf, budget = self._items.bnf, Budget(_MAX_NODES)
        terminals: list[int] = []
        derivation: Derivation = []
        stack: list[Subtree | int] = list(reversed(trees))
        while stack:
            top = stack.pop()
            if isinstance(top, int):
                derivation.append(~top)
            elif top.production is not None:
                budget.spend(1 + len(top.children))
                stack += (top.production, *reversed(top.children))
            elif bnf.is_terminal(top.symbol):
                derivation.append(len(terminals))
                terminals.append(top.symbol)
            else:
                stack.append(self.expanded(top))
        return terminals, derivation

    def sentence(self, *trees: Subtree) -> list[int]:
        return self.derive(*trees)[0]
