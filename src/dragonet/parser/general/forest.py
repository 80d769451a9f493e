"""A shared packed parse forest: every tree of one input, in at most cubic space.

A node stands for a symbol, or for the first symbols of a right side, over a stretch of the input.
It has one *packing* for each way to split that stretch into a last symbol and all before it.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from dragonet.grammar.bnf import Bnf
from dragonet.parser.derivation import Derivation
from dragonet.parser.general.chart import over_limit
from dragonet.support.graphs import breadth_first, postorder, strong_components
from dragonet.text.errors import ParseError

MAX_TREE = 3_000_000  # nodes; n rules can make the tree of the empty string 2ⁿ large
NODES_PER_TOKEN = 50  # Each token raises the limits on trees and forests.
PARTIAL = -1  # the symbol of a node, and the production of a packing, for part of a right side

# A production, the node of all but the last symbol, and the node of the last.
Packing: TypeAlias = tuple[int, int, int]


def max_tree(tokens: int) -> int:
    return MAX_TREE + NODES_PER_TOKEN * tokens


def tree_too_large(limit: int) -> ParseError:
    return over_limit(f"a tree is over the limit of {limit:,} nodes")


class Node(NamedTuple):
    symbol: int
    begin: int
    end: int


class Forest:
    """The first nodes are the tokens, and the one after them is the empty string. Then the root."""

    def __init__(
        self, bnf: Bnf, nodes: Sequence[Node], packings: list[list[Packing]], root: int
    ) -> None:
        self.bnf = bnf
        self.nodes = nodes
        self.packings = packings
        self.root = root

    def count(self) -> int | float:
        """The number of trees, without listing them; `math.inf` if a cyclic rule takes part."""
        children = self.children()
        order = []
        reachable = postorder([self.root], children.__getitem__)
        for node, *others in strong_components(reachable, children.__getitem__):
            if node >= self.root:
                if others or node in children[node]:
                    return math.inf
                order.append(node)
        # A count can have a digit for each token, so it is kept only while it is needed.
        last_user = {child: node for node in order for child in children[node]}
        spent: dict[int, list[int]] = {}
        for child, node in last_user.items():
            spent.setdefault(node, []).append(child)
        counts = [1] * len(self.nodes)
        for node in order:
            counts[node] = sum([counts[a] * counts[b] for _, a, b in self.packings[node]])
            for child in spent.get(node, ()):
                counts[child] = 0
        return counts[self.root]

    def derivations(self) -> Iterator[Derivation]:
        """The trees, one at a time. The first has the longest last parts, as shifting would give.

        The choices of packings, in preorder, are counted up like the digits of an odometer.
        """
        choices: list[int] = []
        while True:
            derivation, options = self._unpack(choices)
            yield derivation
            choices += [0] * (len(options) - len(choices))
            while choices and choices[-1] + 1 == options[len(choices) - 1]:
                choices.pop()
            if not choices:
                return
            choices[-1] += 1

    def _unpack(self, choices: Sequence[int]) -> tuple[Derivation, list[int]]:
        """The tree that these choices and then first ones give, and how many each choice had."""
        derivation: Derivation = []
        options: list[int] = []
        empty = self.root - 1
        limit = max_tree(empty - 1)
        stack = [self.root]
        while stack:
            node = stack.pop()
            if node < empty:  # A token, or a reduction that waited for its children.
                derivation.append(node)
            elif node > empty:
                packings, choice = self.packings[node], 0
                if len(packings) > 1:
                    choice = choices[len(options)] if len(options) < len(choices) else 0
                    options.append(len(packings))
                if len(derivation) > limit:
                    raise tree_too_large(limit)
                production, before, last = packings[choice]
                stack += (last, before) if production == PARTIAL else (~production, last, before)
        return derivation, options

    def ambiguity(self) -> Node | None:
        """A shortest stretch that a symbol derives in more than one way."""
        parents = breadth_first(self.children(), [self.root])
        ambiguous = {n: self.nodes[n] for n in parents if len(self.packings[n]) > 1}
        if not ambiguous:
            return None
        node = min(ambiguous, key=lambda n: (ambiguous[n].end - ambiguous[n].begin, ambiguous[n]))
        while self.nodes[node].symbol == PARTIAL and (parent := parents[node]) is not None:
            node = parent
        return self.nodes[node]

    def prune(self) -> None:
        """Drop the packings that hold no finite tree."""
        alive = {*range(self.root), *self._finite_packings()}
        for node, packings in enumerate(self.packings):
            self.packings[node] = [p for p in packings if p[1] in alive and p[2] in alive]

    def put_finite_first(self) -> None:
        """On each cycle prefer the packings that lead off it, so that first choices always end."""
        for node, index in self._finite_packings().items():
            self.packings[node].insert(0, self.packings[node].pop(index))

    def _finite_packings(self) -> dict[int, int]:
        """For each node that has a finite tree, the first packing that is found to give one."""
        grounded: dict[int, int] = {}

        def first_finite(node: int) -> int | None:
            for index, (_, *children) in enumerate(self.packings[node]):
                if all(child < self.root or child in grounded for child in children):
                    return index
            return None

        children = self.children()
        for waiting in strong_components(range(len(children)), children.__getitem__):
            while found := {n: index for n in waiting if (index := first_finite(n)) is not None}:
                grounded |= found
                waiting = [node for node in waiting if node not in found]
        return grounded

    def children(self) -> list[list[int]]:
        """For each node, those that its packings name."""
        return [[p[1] for p in packings] + [p[2] for p in packings] for packings in self.packings]
