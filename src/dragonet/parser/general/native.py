"""`glr` and `earley` by the C extension, with the results of the plain algorithms."""

from collections.abc import Iterator, Sequence
from itertools import chain
from types import ModuleType
from typing import Any

from dragonet.grammar.bnf import END
from dragonet.parser.derivation import Stuck
from dragonet.parser.general import chart, forest
from dragonet.parser.general.forest import PARTIAL, Node
from dragonet.parser.general.item_tables import NONE
from dragonet.parser.general.refinement import RefinedGrammar

_PACKINGS_PER_STEP = 2  # C counts packings, and a step in Python can make several.


class NativeParser:
    def __init__(self, engine: ModuleType, grammar: RefinedGrammar, method: str) -> None:
        self._grammar, self._method = grammar, method
        self._parser = engine.Earley(grammar.tables.arrays(), grammar.tables.ranking)

    def parse(self, kinds: Sequence[int], start: int) -> "NativeForest":
        """Raises `Stuck`."""
        limits = chart.MAX_STEPS * _PACKINGS_PER_STEP, chart.STEPS_PER_TOKEN
        try:
            found = self._parser.parse_tokens(
                self._grammar.goals[start], chain(kinds, [END]), *limits
            )
        except OverflowError:
            raise chart.too_many_steps(self._method) from None
        if not isinstance(found, tuple):
            return NativeForest(self._grammar, found, len(kinds))
        position, entries = found
        if position > len(kinds):
            raise Stuck(len(kinds), [END])
        raise Stuck(position, sorted({self._grammar.tables.next[item] for item, _ in entries}))


class NativeForest:
    """What a parse needs of a forest, and a chart from which to make the whole `Forest`."""

    def __init__(self, grammar: RefinedGrammar, found: Any, length: int) -> None:
        self._grammar, self._length = grammar, length
        self.found = found
        self._ambiguous = memoryview(found.ambiguous()).cast("i")
        self.is_ambiguous = len(self._ambiguous) > 0
        # Otherwise only `Forest` knows the first tree and the ambiguity.
        self.is_ranked = not found.is_cyclic and len(found.packings(found.root)) == 1

    def derivation(self) -> Iterator[int]:
        """The steps of the first tree."""
        limit = forest.max_tree(self._length)
        steps = memoryview(self.found.derivation(limit)).cast("i")
        if len(steps) > limit:
            raise forest.tree_too_large(limit)
        productions = self._grammar.tables.productions
        goal_steps = len(productions[~steps[-1]].right)  # its reduction, and any END that it takes
        return (s if s >= 0 else ~productions[~s].order for s in steps[:-goal_steps])

    def chart(self) -> chart.Chart:
        """Only the stretches that some tree uses."""
        completed: chart.Chart = [{} for _ in range(self._length + 2)]
        for node in memoryview(self.found.reached()).cast("i"):
            symbol, begin, end = self._label(node)
            if symbol != PARTIAL:
                completed[end].setdefault(symbol, set()).add(begin)
        return completed

    def ambiguity(self) -> Node | None:
        """As `Forest.ambiguity`. The search enters only the nodes around the shortest stretch."""
        if not self.is_ambiguous:
            return None
        wanted = min(map(self._label, self._ambiguous), key=lambda n: (n.end - n.begin, n))
        queue, seen = [(self.found.root, wanted)], set()
        for node, owner in queue:
            label = self._label(node)
            if node in seen or label.begin > wanted.begin or label.end < wanted.end:
                continue
            seen.add(node)
            packings = self.found.packings(node)
            nearest = owner if label.symbol == PARTIAL else label
            if label == wanted and len(packings) > 1:
                return nearest
            children = [self._before(p[1]) for p in packings] + [p[2] for p in packings]
            queue += ((child, nearest) for child in children if child >= 0)
        raise AssertionError("an ambiguous node is below the root")

    def _before(self, node: int) -> int:
        """In a `Forest`, the first symbol alone has no node of its own."""
        if node == NONE:
            return NONE
        _, before, last = self.found.packings(node)[0]
        return int(last) if before == NONE else node

    def _label(self, node: int) -> Node:
        symbol, begin, end = self.found.label(node)
        return Node(PARTIAL if symbol == NONE else self._grammar.originals[symbol], begin, end)
