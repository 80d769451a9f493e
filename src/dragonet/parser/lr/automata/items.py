"""The LR(0) items of a grammar, augmented with `S' → S` for each start symbol, and their closure.

An item is an int. Those of a production are consecutive, so `item + 1` moves the dot over a symbol.
"""

from collections.abc import Iterable
from functools import cached_property

from dragonet.grammar.analysis.sets import Sets
from dragonet.grammar.bnf import END, Bnf

NOTHING = -1  # what stands after the dot of a complete item
GOAL = -2  # the left side of an added production
DOT = "•"


class Items:
    def __init__(self, bnf: Bnf) -> None:
        self.bnf = bnf
        self.sets = Sets(bnf)
        # By item.
        self.production: list[int] = []  # negative if it is an added one
        self.left: list[int] = []
        self.dot: list[int] = []
        self.next: list[int] = []
        self.first_after: list[int] = []  # FIRST of what follows the next symbol
        self.nullable_after: list[bool] = []  # whether what follows the next symbol can be empty
        # By start symbol, and by production: the item with the dot at the front.
        self.goals = [self._number(~k, GOAL, (start,)) for k, start in enumerate(bnf.starts)]
        self.initial = [self._number(k, p.left, p.right) for k, p in enumerate(bnf.productions)]
        self._predictions: dict[frozenset[int], list[int]] = {}

    def _number(self, production: int, left: int, right: tuple[int, ...]) -> int:
        initial, count = len(self.next), len(right) + 1
        self.production += [production] * count
        self.left += [left] * count
        self.dot += range(count)
        self.next += (*right, NOTHING)
        firsts, nullables = [0] * count, [True] * count
        for dot in reversed(range(len(right) - 1)):
            symbol = right[dot + 1]
            is_nullable = self.sets.nullable[symbol]
            firsts[dot] = self.sets.first[symbol] | (firsts[dot + 1] if is_nullable else 0)
            nullables[dot] = is_nullable and nullables[dot + 1]
        self.first_after += firsts
        self.nullable_after += nullables
        return initial

    def right(self, item: int) -> tuple[int, ...]:
        production = self.production[item]
        if production < 0:
            return (self.bnf.starts[~production],)
        return self.bnf.productions[production].right

    def before(self, item: int) -> tuple[int, ...]:
        """The symbols before the dot."""
        return self.right(item)[: self.dot[item]]

    def rest(self, item: int) -> tuple[int, ...]:
        """The symbols after the dot."""
        return self.right(item)[self.dot[item] :]

    def complete(self, production: int) -> int:
        return self.initial[production] + len(self.bnf.productions[production].right)

    def follow(self, item: int) -> int:
        """FOLLOW of the left side."""
        return 1 << END if self.left[item] == GOAL else self.sets.follow[self.left[item]]

    @cached_property
    def opening(self) -> list[list[int]]:
        """For each symbol, the items that have it next, with only nullable symbols before."""
        opening: list[list[int]] = [[] for _ in self.bnf.names]
        for initial, production in zip(self.initial, self.bnf.productions, strict=True):
            for item, symbol in enumerate(self.sets.leading(production.right), initial):
                opening[symbol].append(item)
        return opening

    def awaited(self, kernel: Iterable[int]) -> frozenset[int]:
        """The nonterminals after the dots, which alone decide what the closure adds."""
        first_nonterminal = self.bnf.terminal_count
        return frozenset(self.next[item] for item in kernel if self.next[item] >= first_nonterminal)

    def predictions(self, awaited: frozenset[int]) -> list[int]:
        """The items that the closure adds, in the order of the grammar."""
        if awaited not in self._predictions:
            found: list[int] = []
            seen, work = set(awaited), list(awaited)
            while work:
                added = [self.initial[p] for p in self.bnf.alternatives[work.pop()]]
                found += added
                fresh = self.awaited(added) - seen
                seen |= fresh
                work += fresh
            self._predictions[awaited] = sorted(found)
        return self._predictions[awaited]

    def closure(self, kernel: tuple[int, ...]) -> list[int]:
        return [*kernel, *self.predictions(self.awaited(kernel))]

    def spell(self, item: int) -> str:
        names, right, dot = self.bnf.names, self.right(item), self.dot[item]
        words = [names[symbol] for symbol in right]
        words.insert(dot, DOT)
        left = self._goal_name(right[0]) if self.left[item] == GOAL else names[self.left[item]]
        return f"{left} → {' '.join(words)}"

    def _goal_name(self, start: int) -> str:
        name = self.bnf.names[start] + "'"
        while name in self.bnf.numbers:
            name += "'"
        return name
