"""Graph colouring by iterated register coalescing (George and Appel), with optimistic spilling.

Nodes leave the graph one at a time, and get their colours in the opposite order. Each step is the
first that is possible of: simplify a node with fewer than K neighbours and no moves; coalesce a
move, if the tests of Briggs or George show it safe; freeze the moves of a node with few neighbours;
remove the node that is cheapest to spill, in the hope that it gets a colour after all.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from heapq import heapify, heappop, heappush

from dragonet.codegen.allocation.interference import Graph

_LONGEST_BRIGGS_TEST = 300  # neighbours; a variable of a long function meets many moves


class Colouring:
    """Takes the graph apart. `colours` then has a register for each operand that is not spilled."""

    def __init__(
        self,
        graph: Graph,
        registers: int,
        palette: Sequence[int],
        spill_costs: Callable[[], list[float]],
        coalescing: bool,
    ) -> None:
        self.neighbours = graph.neighbours
        self.first_temporary = registers
        self.palette = palette
        self.k = len(palette)
        self.spill_costs = spill_costs
        size = len(self.neighbours)
        self.colours: list[int | None] = [*range(registers), *[None] * (size - registers)]
        self.spilled: list[list[int]] = []  # groups of temporaries that were coalesced

        self.remaining = set(graph.temporaries)
        self.removed: list[int] = []
        self.alias = list(range(size))
        self.groups: dict[int, list[int]] = {}
        # A move is known by its rank, the most frequent first.
        self.moves = sorted(graph.affinities, reverse=True)
        self.open_moves: dict[int, set[int]] = defaultdict(set)
        self.frozen_moves: dict[int, list[int]] = defaultdict(list)
        self.untried: list[int] = []
        self.refused: set[int] = set()
        self.simplifiable: list[int] = []
        self.freezable: list[tuple[int, int]] = []
        self.candidates: list[tuple[float, int]] = []
        self.costs: list[float] = []
        self.savings: dict[int, float] = defaultdict(float)

        self._list_moves(coalescing)
        self._reduce(graph.temporaries)
        self._select()

    def _list_moves(self, coalescing: bool) -> None:
        for rank, (_, first, second) in enumerate(self.moves):
            if second in self.neighbours[first] or first in self.neighbours[second]:
                continue
            if coalescing:
                self.untried.append(rank)
                self.open_moves[first].add(rank)
                self.open_moves[second].add(rank)
            else:
                self.frozen_moves[first].append(rank)
                self.frozen_moves[second].append(rank)

    def _reduce(self, temporaries: Sequence[int]) -> None:
        for node in temporaries:
            self._classify(node)
        while self.remaining:
            if self.simplifiable:
                self._remove(self.simplifiable.pop())
            elif self.untried:
                self._coalesce(heappop(self.untried))
            elif self.freezable:
                _, node = heappop(self.freezable)
                if node in self.remaining and len(self.neighbours[node]) < self.k:
                    self._freeze(node)
            else:
                self._freeze(self._spill_candidate())

    def _classify(self, node: int) -> None:
        if len(self.neighbours[node]) < self.k and node in self.remaining:
            if moves := self.open_moves.get(node):
                heappush(self.freezable, (-min(moves), node))
            else:
                self.simplifiable.append(node)

    def _remove(self, node: int) -> None:
        """Its own set of neighbours stays as it is: those are the ones coloured before it."""
        if node not in self.remaining:
            return
        self.remaining.remove(node)
        self.removed.append(node)
        neighbours, k = self.neighbours, self.k
        for other in neighbours[node]:
            theirs = neighbours[other]
            if len(theirs) == k:
                theirs.discard(node)
                self._became_insignificant(other)
            else:
                theirs.discard(node)

    def _became_insignificant(self, node: int) -> None:
        if node < self.first_temporary:
            return
        if self.refused:
            for near in (node, *self.neighbours[node]):
                if near >= self.first_temporary:
                    self._retry_moves(near)
        self._classify(node)

    def _retry_moves(self, node: int) -> None:
        if moves := self.open_moves.get(node):
            for rank in moves & self.refused:
                self.refused.remove(rank)
                heappush(self.untried, rank)

    def _find(self, node: int) -> int:
        alias = self.alias
        while alias[node] != node:
            alias[node] = node = alias[alias[node]]
        return node

    def _coalesce(self, rank: int) -> None:
        weight, first, second = self.moves[rank]
        kept, merged = self._find(first), self._find(second)
        if rank not in self.open_moves[kept]:
            return
        neighbours, first_temporary = self.neighbours, self.first_temporary
        if merged < first_temporary or (
            kept >= first_temporary and len(neighbours[merged]) > len(neighbours[kept])
        ):
            kept, merged = merged, kept
        possible = kept != merged and merged >= first_temporary and kept not in neighbours[merged]
        if possible and not (self._george(kept, merged) or self._briggs(kept, merged)):
            self.refused.add(rank)
            return
        self.open_moves[kept].discard(rank)
        self.open_moves[merged].discard(rank)
        if possible:
            self._merge(kept, merged)
            self.savings[kept] += 2 * weight
        elif not self.open_moves[merged]:
            self._classify(merged)
        if not self.open_moves[kept]:
            self._classify(kept)

    def _george(self, kept: int, merged: int) -> bool:
        """Each significant neighbour of the one already interferes with the other."""
        neighbours, first_temporary, k = self.neighbours, self.first_temporary, self.k
        if kept < first_temporary and kept not in self.palette:
            return False
        for other in neighbours[merged]:
            if other >= first_temporary:
                if len(neighbours[other]) >= k and kept not in neighbours[other]:
                    return False
            elif kept >= first_temporary and other not in neighbours[kept]:
                return False
        return True

    def _briggs(self, kept: int, merged: int) -> bool:
        """Together they have fewer than K significant neighbours."""
        neighbours, first_temporary, k = self.neighbours, self.first_temporary, self.k
        ours, theirs = neighbours[kept], neighbours[merged]
        if kept < first_temporary or len(ours) > _LONGEST_BRIGGS_TEST:
            return False
        significant = 0
        for other in ours | theirs:
            degree = len(neighbours[other])
            shared = degree == k and other in ours and other in theirs
            if other < first_temporary or (degree >= k and not shared):
                significant += 1
                if significant == k:
                    return False
        return True

    def _merge(self, kept: int, merged: int) -> None:
        self.remaining.remove(merged)
        self.alias[merged] = kept
        group = self.groups.pop(merged, [merged])
        self._retry_moves(merged)
        self.open_moves[kept] |= self.open_moves.pop(merged)
        if kept < self.first_temporary:
            for member in group:
                self.colours[member] = kept
        else:
            self.groups.setdefault(kept, [kept]).extend(group)
            self.frozen_moves[kept] += self.frozen_moves.pop(merged, ())
            self.savings[kept] += self.savings.pop(merged, 0.0)
            self.neighbours[kept] |= self.neighbours[merged]
            if self.costs:
                self.costs[kept] += self.costs[merged]
        for other in self.neighbours[merged]:
            theirs = self.neighbours[other]
            theirs.discard(merged)
            if kept not in theirs:
                theirs.add(kept)
            elif len(theirs) == self.k - 1:
                self._became_insignificant(other)

    def _freeze(self, node: int) -> None:
        """Give up coalescing its moves, and remove it. They will still sway its colour."""
        for rank in self.open_moves.pop(node, ()):
            self.refused.discard(rank)
            _, first, second = self.moves[rank]
            other = self._find(second) if self._find(first) == node else self._find(first)
            self.frozen_moves[node].append(rank)
            self.frozen_moves[other].append(rank)
            self.open_moves[other].discard(rank)
            if not self.open_moves[other]:
                self._classify(other)
        self._remove(node)

    def _spill_candidate(self) -> int:
        """The least cost for each neighbour. A stale entry of the heap is put back, corrected."""
        if not self.costs:
            self.costs = self.spill_costs()
            for node, group in self.groups.items():
                self.costs[node] = sum(self.costs[member] for member in group)
            self.candidates = [(self._spill_priority(node), node) for node in self.remaining]
            heapify(self.candidates)
        while True:
            priority, node = heappop(self.candidates)
            if node in self.remaining:
                if (current := self._spill_priority(node)) <= priority:
                    return node
                heappush(self.candidates, (current, node))

    def _spill_priority(self, node: int) -> float:
        return (self.costs[node] - self.savings.get(node, 0.0)) / max(1, len(self.neighbours[node]))

    def _select(self) -> None:
        colours, neighbours = self.colours, self.neighbours
        for node in reversed(self.removed):
            taken = set(map(colours.__getitem__, neighbours[node]))
            colour = self._biased(node, taken) if node in self.frozen_moves else None
            if colour is None:
                for candidate in self.palette:
                    if candidate not in taken:
                        colour = candidate
                        break
                else:
                    self.spilled.append(self.groups.get(node, [node]))
            colours[node] = colour
            for member in self.groups.get(node, ()):
                colours[member] = colour

    def _biased(self, node: int, taken: set[int | None]) -> int | None:
        """The colour at the other end of its most frequent move, if that is free."""
        for rank in sorted(self.frozen_moves[node]):
            for end in self.moves[rank][1:]:
                colour = self.colours[end]
                if colour not in taken and colour in self.palette:
                    return colour
        return None
