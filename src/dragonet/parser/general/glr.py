"""Generalised LR: an LR parser that takes every action of a cell, on a graph-structured stack.

Stacks that reach the same state at the same position share a vertex. A reduction pops one edge at
a time, and those that arrive at a vertex with the same work left are merged, so the time is at most
cubic. Empty rules make edges within a level, even cycles; so a reduction that passes through a
vertex of the current level is remembered there, and goes on along each edge that is added later.
That is what Tomita's algorithm lacks for hidden left recursion.
"""

from collections.abc import Iterator, Sequence

from dragonet.grammar.bnf import END, members
from dragonet.parser.derivation import Stuck
from dragonet.parser.general.chart import Chart, StepCounter
from dragonet.parser.lr.tables.table import LrTable


class Vertex:
    __slots__ = ("below", "position", "state")

    def __init__(self, state: int, position: int) -> None:
        self.state = state
        self.position = position
        self.below: set[Vertex] = set()


class Level:
    """The vertices at one position, after every reduction that the lookahead allows."""

    def __init__(
        self, table: LrTable, position: int, shifted: dict[int, set[Vertex]], lookahead: int
    ) -> None:
        """`shifted` has, for each state that the last token led to, the vertices it came from."""
        self._table = table
        self._position = position
        self._lookahead = lookahead
        self.tops: dict[int, Vertex] = {}
        self.completed: dict[int, set[int]] = {}
        self.steps = self.elements = 0
        # A reduction under way is a left side and a number of pops to go, at some vertices.
        self._work: list[tuple[int, int, set[Vertex]]] = []
        self._seen: dict[tuple[int, int], set[Vertex]] = {}
        self._passed: dict[Vertex, list[tuple[int, int]]] = {}
        for state, below in shifted.items():
            self._top(state).below |= below
        while self._work:
            self._reduce(*self._work.pop())

    def shift(self) -> dict[int, set[Vertex]]:
        shifted: dict[int, set[Vertex]] = {}
        for state, vertex in self.tops.items():
            target = self._table.rows[state].shifts.get(self._lookahead)
            if target is not None:
                shifted.setdefault(target, set()).add(vertex)
        return shifted

    def goes_on(self) -> bool:
        """Whether some stack shifts the lookahead, or accepts."""
        return any(self._table.rows[state].shifted >> self._lookahead & 1 for state in self.tops)

    def _top(self, state: int) -> Vertex:
        if state not in self.tops:
            vertex = self.tops[state] = Vertex(state, self._position)
            self._passed[vertex] = []
            for number in self._table.rows[state].reductions_on(self._lookahead):
                production = self._table.bnf.productions[number]
                self._work.append((production.left, len(production.right), {vertex}))
        return self.tops[state]

    def _reduce(self, left: int, pops: int, vertices: set[Vertex]) -> None:
        seen = self._seen.setdefault((left, pops), set())
        fresh = vertices - seen
        seen |= fresh
        self.steps += 1 + len(fresh)
        self.elements += len(vertices)
        for vertex in fresh:
            if pops == 0:
                self._goto(vertex, left)
                continue
            self._work.append((left, pops - 1, vertex.below))
            if vertex.position == self._position:
                self._passed[vertex].append((left, pops))

    def _goto(self, origin: Vertex, left: int) -> None:
        self.completed.setdefault(left, set()).add(origin.position)
        top = self._top(self._table.rows[origin.state].gotos[left])
        top.below.add(origin)
        self._work += ((symbol, pops - 1, {origin}) for symbol, pops in self._passed[top])


class Glr:
    def __init__(self, table: LrTable) -> None:
        self.table = table

    def chart(self, kinds: Sequence[int], start: int) -> Chart:
        return [level.completed for level in self.levels(kinds, start)]

    def levels(self, kinds: Sequence[int], start: int) -> Iterator[Level]:
        """The level at each position, up to `Stuck`."""
        table, counter = self.table, StepCounter("glr")
        shifted: dict[int, set[Vertex]] = {table.bnf.starts.index(start): set()}
        for position, kind in enumerate([*kinds, END]):
            level = Level(table, position, shifted, kind)
            counter.spend(level.steps, level.elements)
            yield level
            if not level.goes_on():
                raise Stuck(position, self._expected(position, shifted))
            shifted = level.shift()
            counter.pass_token()
        if shifted:  # The grammar names the end of input, so that is read too.
            yield Level(table, len(kinds) + 1, shifted, END)

    def _expected(self, position: int, shifted: dict[int, set[Vertex]]) -> list[int]:
        candidates = 0
        for state in shifted:
            candidates |= self.table.rows[state].terminals
        return [t for t in members(candidates) if Level(self.table, position, shifted, t).goes_on()]
