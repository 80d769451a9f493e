"""A grammar as flat arrays of LR(0) items, for Scott's parser in Python or in C."""

from collections.abc import Iterable, Sequence
from enum import IntEnum
from itertools import accumulate
from typing import NamedTuple

NONE = -1  # no symbol after the dot, no child, or no symbol of a node
_SET_BITS = 16  # as in general.h


class Ranking(IntEnum):
    """Which packing of a node comes first."""

    BY_ORDER = 0  # one that is not empty, then by `order`, then the one that was found first
    BY_PRIORITY = 1  # the same, but the greatest sum of priorities counts before `order`
    BY_LONGEST_LAST = 2  # an empty one, then the one with the longest last child, then by `order`


class FlatProduction(NamedTuple):
    left: int
    right: Sequence[int]
    order: int
    priority: int = 0
    # For each place of the dot, the set of the terminals before which that item is of use.
    lookaheads: Sequence[int] = ()


class ItemTables:
    """Terminals come first among the symbols. `item + 1` moves the dot over a symbol."""

    def __init__(
        self,
        productions: Iterable[FlatProduction],
        terminal_priority: list[int],
        symbol_count: int,
        ranking: Ranking,
    ) -> None:
        self.productions = list(productions)
        self.terminal_priority = terminal_priority
        self.ranking = ranking
        self.alternatives: list[list[int]] = [[] for _ in range(symbol_count)]
        self.initial: list[int] = []  # by production
        self.next: list[int] = []  # by item
        self.production: list[int] = []
        for number, production in enumerate(self.productions):
            self.alternatives[production.left].append(number)
            self.initial.append(len(self.next))
            self.next += (*production.right, NONE)
            self.production += [number] * (len(production.right) + 1)

    def arrays(self) -> dict[str, list[int]]:
        """For the C extension."""
        productions = self.productions
        lookaheads = [each for production in productions for each in production.lookaheads]
        shifts = range(0, len(self.terminal_priority) + 1, _SET_BITS)
        offsets = {each: k * len(shifts) for k, each in enumerate(dict.fromkeys(lookaheads))}
        return {
            "next": self.next,
            "production": self.production,
            "lookahead": [offsets[each] for each in lookaheads],
            "sets": [each >> shift & (1 << _SET_BITS) - 1 for each in offsets for shift in shifts],
            "left": [production.left for production in productions],
            "initial": self.initial,
            "order": [production.order for production in productions],
            "priority": [production.priority for production in productions],
            "first_alternative": [0, *accumulate(map(len, self.alternatives))],
            "alternatives": [number for numbers in self.alternatives for number in numbers],
            "terminal_priority": self.terminal_priority,
        }
