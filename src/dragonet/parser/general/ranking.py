"""The forest of Scott's parser, with the packings of each node in the order of preference."""

import math
from collections.abc import Iterator

from dragonet.parser.general.forest import Packing
from dragonet.parser.general.item_tables import NONE, ItemTables, Ranking
from dragonet.support.graphs import postorder


def token_child(number: int) -> int:
    """A child is a node, NONE or a token. This turns a token's number into a child, and back."""
    return -2 - number


class RankedForest:
    """A node with the symbol NONE stands for the first symbols of a right side."""

    def __init__(self, tables: ItemTables) -> None:
        self._tables = tables
        self.root = NONE
        self.labels: list[tuple[int, int, int]] = []  # a symbol, a begin and an end
        self.found: list[dict[Packing, None]] = []  # by node, in the order of discovery
        self.lexemes: list[tuple[int, int, int]] = []  # a terminal, a begin and an end
        self.label, self.lexeme = self.labels.__getitem__, self.lexemes.__getitem__
        self._ranked: dict[int, list[Packing]] = {}
        self._priorities: dict[int, float] = {}

    def packings(self, node: int) -> list[Packing]:
        return self._ranked[node]

    def ambiguous(self) -> list[int]:
        return [node for node, packings in self._ranked.items() if len(packings) > 1]

    def rank(self, root: int) -> None:
        self.root = root
        for node in postorder([root], self._children):
            priorities = {each: self._priority(node, each) for each in self.found[node]}
            self._priorities[node] = max(priorities.values())
            self._ranked[node] = self._sorted(node, priorities)

    def _children(self, node: int) -> Iterator[int]:
        packings = self._sorted(node, dict.fromkeys(self.found[node], 0))
        return (child for packing in packings for child in packing[1:] if child >= 0)

    def _sorted(self, node: int, priorities: dict[Packing, float]) -> list[Packing]:
        productions = self._tables.productions
        return sorted(
            self.found[node], key=lambda p: (p[2] == NONE, -priorities[p], productions[p[0]].order)
        )

    def _priority(self, node: int, packing: Packing) -> float:
        tables = self._tables
        if tables.ranking != Ranking.BY_PRIORITY:
            return 0
        production, *children = packing
        total: float = (
            0 if self.labels[node][0] == NONE else tables.productions[production].priority
        )
        for child in children:
            if child >= 0:  # One that has no priority yet closes a cycle.
                total += self._priorities.get(child, -math.inf)
            elif child != NONE and self.lexemes:
                total += tables.terminal_priority[self.lexemes[token_child(child)][0]]
        return total
