"""Shortest inputs that reach a cell of an LL(1) table, by Dijkstra's algorithm over the rules."""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from dragonet.grammar.analysis.sentences import NEVER, Shortest
from dragonet.grammar.analysis.sets import Sets
from dragonet.grammar.bnf import END


class Example(NamedTuple):
    """After `prefix`, the parser must choose. Each choice has an ending that makes a sentence."""

    prefix: list[int]
    endings: list[list[int]]


class _Goal(NamedTuple):
    nonterminal: int
    followed: bool  # whether the lookahead must be able to come directly after it


class _Step(NamedTuple):
    """How a goal is reached: its nonterminal stands in a production of its parent."""

    parent: _Goal
    production: int
    position: int


_ROOT = _Step(_Goal(-1, followed=False), -1, -1)


class ExampleFinder:
    """Finds examples with one terminal as the lookahead, in a grammar with no useless rules."""

    def __init__(self, sets: Sets, shortest: Shortest, lookahead: int) -> None:
        self._bnf = sets.bnf
        self._sets = sets
        self._shortest = shortest
        self._lookahead = lookahead
        # For a symbol, the length of its shortest sentence that begins with the lookahead, and
        # the production and the position in it that give the lookahead.
        self._opening_length: dict[int, int] = {}
        self._opening: dict[int, tuple[int, int]] = {}
        self._find_openings()

    def example(self, nonterminal: int, choices: Sequence[tuple[int, ...]]) -> Example:
        """The shortest input that is still to choose among the right sides `choices`."""
        followed = not all(map(self._can_open, choices))
        before, after = self._context(_Goal(nonterminal, followed))
        endings = [
            self._open(choice) + self._shortest.sentence(after)
            if self._can_open(choice)
            else self._open(after)
            for choice in choices
        ]
        return Example(self._shortest.sentence(before), endings)

    def _can_open(self, symbols: Sequence[int]) -> bool:
        return bool(self._sets.first_of(symbols) >> self._lookahead & 1)

    def _find_openings(self) -> None:
        # For a symbol, where it can come first: production, position, and the length after it.
        places: list[list[tuple[int, int, int]]] = [[] for _ in self._bnf.names]
        for number, production in enumerate(self._bnf.productions):
            after = self._shortest.length_of(production.right)
            for position, symbol in enumerate(self._sets.leading(production.right)):
                after -= self._shortest.length[symbol]
                places[symbol].append((number, position, after))
        queue = [(1, self._lookahead, -1, -1)]
        while queue:
            length, symbol, number, position = heappop(queue)
            if symbol not in self._opening:
                self._opening_length[symbol], self._opening[symbol] = length, (number, position)
                for number, position, after in places[symbol]:
                    left = self._bnf.productions[number].left
                    heappush(queue, (length + after, left, number, position))

    def _open(self, symbols: Sequence[int]) -> list[int]:
        """A shortest sentence of `symbols` that begins with the lookahead, or else is empty."""
        if not self._can_open(symbols):
            return []
        # What is erased before the opening symbol has length 0, so only that symbol counts.
        _, index = min(
            (self._opening_length.get(symbol, NEVER) - self._shortest.length[symbol], index)
            for index, symbol in enumerate(self._sets.leading(symbols))
        )
        stack = list(reversed(symbols[index:]))
        while stack[-1] != self._lookahead:
            number, position = self._opening[stack.pop()]
            stack += reversed(self._bnf.productions[number].right[position:])
        return self._shortest.sentence(reversed(stack))

    def _context(self, target: _Goal) -> tuple[list[int], list[int]]:
        """The symbols before and after a nonterminal, in a form with the shortest prefix."""
        steps = self._search(target)
        before: list[int] = []
        after: list[int] = []
        while (step := steps[target]) != _ROOT:
            right = self._bnf.productions[step.production].right
            before += reversed(right[: step.position])
            after += right[step.position + 1 :]
            target = step.parent
        return before[::-1], after

    def _search(self, target: _Goal) -> dict[_Goal, _Step]:
        kinds = (False, True) if self._lookahead == END else (False,)
        roots = (_Goal(start, followed) for start in self._bnf.starts for followed in kinds)
        queue = sorted((0, 0, goal, _ROOT) for goal in roots)
        steps: dict[_Goal, _Step] = {}
        while target not in steps:
            prefix, suffix, goal, step = heappop(queue)
            if goal in steps:
                continue
            steps[goal] = step
            for number in self._bnf.alternatives[goal.nonterminal]:
                for before, after, child, step in self._children(goal, number):
                    heappush(queue, (prefix + before, suffix + after, child, step))
        return steps

    def _children(self, goal: _Goal, number: int) -> Iterator[tuple[int, int, _Goal, _Step]]:
        """The goals within a production, each with the lengths of what is before and after it."""
        right = self._bnf.productions[number].right
        before, after = self._shortest.length_of(right), 0
        followed = goal.followed
        for position, symbol in reversed(list(enumerate(right))):
            before -= self._shortest.length[symbol]
            if not self._bnf.is_terminal(symbol):
                step = _Step(goal, number, position)
                if not goal.followed:
                    yield before, after, _Goal(symbol, followed=False), step
                if followed:
                    yield before, after, _Goal(symbol, followed=True), step
            after += self._shortest.length[symbol]
            opens = not goal.followed and self._can_open([symbol])
            followed = opens or (followed and self._sets.nullable[symbol])
