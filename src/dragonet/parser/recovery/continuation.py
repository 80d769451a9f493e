"""What an LR parser is in the middle of, and its *continuation*: the shortest way to finish.

Packed tables have forgotten their items, so the LR(0) kernels along the stack are made again, by
`closure` and `goto`. The continuation is a shortest path (Dijkstra) on which each step
finishes one kernel item.
"""

from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple, TypeAlias

from dragonet.parser.grammar_data import GrammarData
from dragonet.parser.lr.tables.packed import PackedTables
from dragonet.parser.lr.tables.stacks import BOTTOM, Stack

_GOAL = -1  # the left side of the production that derives the start symbol
_MAX_DEPTH = 40  # one search looks this far down the stack, so that its cost is bounded


class Item(NamedTuple):
    left: int
    dot: int
    rest: tuple[int, ...]  # the symbols after the dot


Kernel: TypeAlias = tuple[Item, ...]


class ContinuationFinder:
    def __init__(self, tables: PackedTables, grammar: GrammarData, start: int) -> None:
        self._tables = tables
        self._grammar = grammar
        self._start_kernel: Kernel = (Item(_GOAL, 0, (start,)),)
        self._kernels: dict[int, Kernel] = {}  # by state
        self._gotos: dict[Kernel, dict[int, Kernel]] = {}
        self._initial_items: dict[int, list[Item]] = {}  # by nonterminal
        for production in grammar.productions:
            item = Item(production.left, 0, tuple(production.right))
            self._initial_items.setdefault(production.left, []).append(item)

    def awaited_rules(self, stack: Stack) -> list[int]:
        """The user's outermost rules that may begin next."""
        symbols = [item.rest[0] for item in self._kernel(stack) if item.rest]
        rules = []
        for symbol in _growing_set(symbols):
            if symbol not in self._initial_items:
                continue
            if self._grammar.titles[symbol] is None:
                symbols += (item.rest[0] for item in self._initial_items[symbol] if item.rest)
            else:
                rules.append(symbol)
        return rules

    def continuation(self, stack: Stack) -> Iterator[int]:
        """The fewest terminals that finish the input, or else the top of a deep stack."""
        if stack[1] is BOTTOM:
            return self._shortest(self._start_kernel[0].rest)
        lengths = self._grammar.shortest_length
        below: list[Kernel] = []  # the kernels under the top one, from the top down
        lower = stack[1]
        # A node is a symbol that has been recognised, and the index in `below` of what it is on.
        top = (0, self._tables.accessing_symbol[stack[0]])
        queue: list[tuple[int, tuple[int, int], tuple[int, ...]]] = [(0, top, ())]
        reached = set()
        while True:
            cost, node, symbols = heappop(queue)
            depth, symbol = node
            if symbol == _GOAL or (depth > _MAX_DEPTH and cost > 0):
                return self._shortest(symbols)
            if node in reached:
                continue
            reached.add(node)
            while len(below) <= depth:
                below.append(self._kernel(lower))
                lower = lower[1]
            for left, dot, rest in self._goto(below[depth], symbol):
                needed = tuple(symbol for symbol in rest if lengths[symbol])
                length = sum(lengths[symbol] for symbol in needed)
                heappush(queue, (cost + length, (depth + dot - 1, left), symbols + needed))

    def _shortest(self, symbols: Sequence[int]) -> Iterator[int]:
        grammar = self._grammar
        pending = list(reversed(symbols))
        while pending:
            symbol = pending.pop()
            production = grammar.shortest_production[symbol]
            if production is None:
                yield symbol
            elif grammar.shortest_length[symbol]:
                pending += reversed(grammar.productions[production].right)

    def _kernel(self, stack: Stack) -> Kernel:
        unknown = []
        while stack[0] not in self._kernels and stack[1] is not BOTTOM:
            unknown.append(stack[0])
            stack = stack[1]
        kernel = self._kernels.get(stack[0], self._start_kernel)
        for state in reversed(unknown):
            if state not in self._kernels:
                self._kernels[state] = self._goto(kernel, self._tables.accessing_symbol[state])
            kernel = self._kernels[state]
        return kernel

    def _goto(self, kernel: Kernel, symbol: int) -> Kernel:
        if kernel not in self._gotos:
            moved: dict[int, list[Item]] = {}
            for left, dot, rest in self._closure(kernel):
                if rest:
                    moved.setdefault(rest[0], []).append(Item(left, dot + 1, rest[1:]))
            self._gotos[kernel] = {passed: tuple(items) for passed, items in moved.items()}
        return self._gotos[kernel][symbol]

    def _closure(self, kernel: Kernel) -> list[Item]:
        items = list(kernel)
        for symbol in _growing_set(item.rest[0] for item in items if item.rest):
            items += self._initial_items.get(symbol, ())
        return items


def _growing_set(symbols: Iterable[int]) -> Iterator[int]:
    """Each symbol once, of a work list that the caller extends as it goes."""
    seen = set()
    for symbol in symbols:
        if symbol not in seen:
            seen.add(symbol)
            yield symbol
