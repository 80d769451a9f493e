"""Earley's recogniser, with Aycock and Horspool's rule for nullable symbols.

An Earley item is an LR(0) item with an *origin*, the position at which its production began.
A nonterminal is completed only if the next token can follow it, which keeps the usual kinds of
right recursion linear.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dragonet.grammar.bnf import END
from dragonet.parser.derivation import Stuck
from dragonet.parser.general.chart import Chart, StepCounter
from dragonet.parser.lr.automata.items import GOAL, NOTHING, Items

ANYTHING = -1  # the set of all terminals

_Origins = dict[int, set[int]]


class EarleySet(NamedTuple):
    origins: _Origins  # of each item
    waiting: dict[int, list[int]]  # from a symbol to the items with the dot before it
    completed: _Origins  # of each nonterminal; GOAL is here if a sentence ends here


class Earley:
    def __init__(self, items: Items) -> None:
        self.items = items

    def chart(self, kinds: Sequence[int], start: int) -> Chart:
        return [earley_set.completed for earley_set in self.sets(kinds, start)]

    def sets(self, kinds: Sequence[int], start: int, *, peek: bool = True) -> Iterator[EarleySet]:
        """The set at each position, up to `Stuck`. Without `peek` they are the textbook's."""
        counter = StepCounter("earley")
        sets: list[EarleySet] = []
        scanned = {self.items.goals[self.items.bnf.starts.index(start)]: {0}}
        for position, kind in enumerate([*kinds, END]):
            current = self._close(scanned, sets, 1 << kind if peek else ANYTHING, counter)
            yield current
            if not _goes_on(current, kind):
                whole = self._close(scanned, sets, ANYTHING, counter)
                raise Stuck(position, [t for t in self.items.bnf.terminals if _goes_on(whole, t)])
            sets.append(current)
            counter.pass_token()
            scanned = {item + 1: current.origins[item] for item in current.waiting.get(kind, ())}
        if scanned:  # The grammar names the end of input, so that is read too.
            yield self._close(scanned, sets, 1 << END, counter)

    def _close(
        self, scanned: _Origins, earlier: list[EarleySet], ahead: int, counter: StepCounter
    ) -> EarleySet:
        """Predict and complete. `ahead` is the set of terminals that may come next."""
        items, here = self.items, len(earlier)
        current = EarleySet({}, {}, {})
        work = list(scanned.items())
        elements = 0
        for item, origins in work:
            elements += len(origins)
            symbol = items.next[item]
            if item not in current.origins:
                current.origins[item] = set()
                if symbol != NOTHING:
                    if symbol not in current.waiting:
                        work += ((predicted, {here}) for predicted in self._predict(symbol, ahead))
                    current.waiting.setdefault(symbol, []).append(item)
            fresh = origins - current.origins[item]
            if not fresh:
                continue
            current.origins[item] |= fresh
            if symbol == NOTHING:
                work += self._complete(items.left[item], fresh, current, earlier, ahead)
            elif items.sets.nullable[symbol]:
                work.append((item + 1, fresh))
        counter.spend(len(work), elements)
        return current

    def _predict(self, symbol: int, ahead: int) -> Iterator[int]:
        items = self.items
        for production in items.bnf.alternatives[symbol]:
            item = items.initial[production]
            first = items.next[item]
            is_nullable = first == NOTHING or items.sets.nullable[first]
            if ahead == ANYTHING or is_nullable or items.sets.first[first] & ahead:
                yield item

    def _complete(
        self, left: int, origins: set[int], current: EarleySet, earlier: list[EarleySet], ahead: int
    ) -> Iterator[tuple[int, set[int]]]:
        if left != GOAL and not self.items.sets.follow[left] & ahead:
            return
        known = current.completed.setdefault(left, set())
        fresh = origins - known
        known |= fresh
        # What is empty has been passed over already, as nullable.
        for origin in sorted(fresh - {len(earlier)}):
            for item in earlier[origin].waiting.get(left, ()):
                yield item + 1, earlier[origin].origins[item]


def _goes_on(earley_set: EarleySet, terminal: int) -> bool:
    return terminal in earley_set.waiting or (terminal == END and GOAL in earley_set.completed)
