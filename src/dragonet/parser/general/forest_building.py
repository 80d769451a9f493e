"""From a chart to its forest, top down, so that only what some tree uses gets a node.

Precedence has the meaning that the LALR table gives it: a tree stays if the table allows each of
its shifts and reductions. So a node then also knows the LR state in which its stretch begins.
"""

from collections.abc import Sequence
from collections.abc import Set as AbstractSet
from typing import TypeAlias

from dragonet.grammar.bnf import END, Bnf
from dragonet.parser.general.chart import Chart, over_limit
from dragonet.parser.general.forest import NODES_PER_TOKEN, PARTIAL, Forest, Node, Packing
from dragonet.parser.lr.tables.table import LrTable

MAX_NODES = 1_500_000
MAX_PACKINGS = 5_000_000

_NOWHERE: AbstractSet[int] = frozenset()

# A symbol and 0, or a production and how many of its symbols; then begin, end and LR state.
_Key: TypeAlias = tuple[int, int, int, int, int]


class _Numbers(dict[_Key, int]):
    """The number of each node, which is made when it is first asked for."""

    def __init__(self, terminal_count: int, kinds: Sequence[int]) -> None:
        self._terminal_count = terminal_count
        self.nodes = [Node(kind, at, at + 1) for at, kind in enumerate([*kinds, END])]
        self.empty = len(self.nodes)
        self.nodes += [Node(PARTIAL, 0, 0), Node(PARTIAL, 0, len(kinds))]
        self.inner: list[_Key] = []  # the nodes after the root

    def __missing__(self, key: _Key) -> int:
        subject, count, begin, end, _ = key
        if not count and subject < self._terminal_count:
            return begin
        number = self[key] = len(self.nodes)
        self.nodes.append(Node(PARTIAL if count else subject, begin, end))
        self.inner.append(key)
        return number


class ForestBuilder:
    def __init__(self, bnf: Bnf, kinds: Sequence[int], chart: Chart, table: LrTable | None) -> None:
        """`table` is None if precedence has nothing to say."""
        self._bnf = bnf
        self._length = len(kinds)
        self._kinds = [*kinds, END, END]
        self._table = table
        self._begins = chart
        self._ends: Chart = [{} for _ in chart]
        for end, completed in enumerate(chart):
            for symbol, begins in completed.items():
                for begin in begins:
                    self._ends[begin].setdefault(symbol, set()).add(end)
        self._reach: dict[tuple[int, int], list[AbstractSet[int]]] = {}
        self._paths: dict[tuple[int, int], list[int]] = {}
        self._numbers = _Numbers(bnf.terminal_count, kinds)
        self._empty = self._numbers.empty

    def build(self, start: int) -> Forest:
        """With precedence, the result still needs `Forest.prune`."""
        numbers, state = self._numbers, self._bnf.starts.index(start)
        ends = sorted(end for end in self._ends[0].get(start, ()) if end >= self._length)
        packings: list[list[Packing]] = [[] for _ in range(self._empty + 1)]
        packings.append([(PARTIAL, self._empty, numbers[start, 0, 0, end, state]) for end in ends])
        total, more = 0, NODES_PER_TOKEN * self._length
        for subject, count, begin, end, state in numbers.inner:
            if count:
                packings.append(self._splits(subject, count, begin, end, state, PARTIAL))
            else:
                packings.append(self._derive(subject, begin, end, state))
            total += len(packings[-1])
            if total > MAX_PACKINGS + more or len(numbers.nodes) > MAX_NODES + more:
                limits = f"{MAX_NODES + more:,} nodes or {MAX_PACKINGS + more:,} packings"
                raise over_limit(f"its forest is over the limit of {limits}")
        return Forest(self._bnf, numbers.nodes, packings, root=self._empty + 1)

    def _derive(self, symbol: int, begin: int, end: int, state: int) -> list[Packing]:
        """The packings of a nonterminal, those with the longest last symbol first."""
        solid: list[Packing] = []
        empty: list[Packing] = []
        for production in self._bnf.alternatives[symbol]:
            right = self._bnf.productions[production].right
            fits = self._begins_of(right[-1], end) if right else begin == end
            if not fits or not self._may_reduce(production, state, end):
                continue
            if right:
                solid += self._splits(production, len(right), begin, end, state, production)
            else:
                empty.append((production, self._empty, self._empty))
        if solid and solid[0][0] != solid[-1][0]:
            solid.sort(key=lambda packing: self._numbers.nodes[packing[2]].begin)
        return empty + solid

    def _splits(
        self, production: int, count: int, begin: int, end: int, state: int, label: int
    ) -> list[Packing]:
        """The packings of the first `count` symbols of a production."""
        numbers, right = self._numbers, self._bnf.productions[production].right
        last, last_state = right[count - 1], self._path(production, state)[count - 1]
        if count == 1:
            fits = begin in self._begins_of(last, end)
            return [(label, self._empty, numbers[last, 0, begin, end, state])] if fits else []
        # The first symbol alone needs no node of its own.
        head, size = (production, count - 1) if count > 2 else (right[0], 0)
        splits = self._prefix_ends(production, begin)[count - 1] & self._begins_of(last, end)
        return [
            (label, numbers[head, size, begin, at, state], numbers[last, 0, at, end, last_state])
            for at in sorted(splits)
        ]

    def _begins_of(self, symbol: int, end: int) -> AbstractSet[int]:
        if end and self._kinds[end - 1] == symbol:
            return {end - 1}
        return self._begins[end].get(symbol, _NOWHERE)

    def _ends_of(self, symbol: int, begin: int) -> AbstractSet[int]:
        if self._kinds[begin] == symbol and begin + 1 < len(self._ends):
            return {begin + 1}
        return self._ends[begin].get(symbol, _NOWHERE)

    def _prefix_ends(self, production: int, begin: int) -> list[AbstractSet[int]]:
        """For each number of symbols short of all, where that many can end."""
        if (production, begin) not in self._reach:
            reach: list[AbstractSet[int]] = [{begin}]
            for symbol in self._bnf.productions[production].right[:-1]:
                parts = [self._ends_of(symbol, at) for at in reach[-1]]
                reach.append(parts[0] if len(parts) == 1 else frozenset().union(*parts))
            self._reach[production, begin] = reach
        return self._reach[production, begin]

    def _path(self, production: int, state: int) -> list[int]:
        """The state before each symbol, and after the last; none if a shift is forbidden."""
        if (production, state) not in self._paths:
            right = self._bnf.productions[production].right
            path = self._table.path(state, right) if self._table else [0] * (len(right) + 1)
            self._paths[production, state] = path
        return self._paths[production, state]

    def _may_reduce(self, production: int, state: int, end: int) -> bool:
        if self._table is None:
            return True
        path = self._path(production, state)
        rows, lookahead = self._table.rows, self._kinds[end]
        return bool(path) and production in rows[path[-1]].reductions_on(lookahead)
