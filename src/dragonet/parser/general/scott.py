"""Earley's parser as Scott extended it: each item has its node of a shared packed forest.

It reads tokens, or else characters, matching the terminals that each column expects. Where all else
is equal, Lark prefers the packing that it finds first. So the order of work here is part of the
meaning: it is a stack, and predictions are breadth first. `engines/native/general` does the same
in C, and adds lookahead, Leo's items and `Ranking.BY_LONGEST_LAST`.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeAlias

from dragonet.parser.general.item_tables import NONE, ItemTables
from dragonet.parser.general.ranking import RankedForest, token_child
from dragonet.regex.ordered.matcher import Matcher

# Where a parse is stuck, and the items that wait for a terminal there, each with its origin.
Failure: TypeAlias = tuple[int, list[tuple[int, int]]]


class _Entry(NamedTuple):
    item: int
    origin: int
    node: int  # of what is before the dot


class Scott:
    def __init__(self, tables: ItemTables) -> None:
        self._tables = tables

    def parse_tokens(self, start: int, kinds: Iterable[int], /) -> RankedForest | Failure:
        chart = _Chart(self._tables, start)
        for position, kind in enumerate(kinds):
            chart.close()
            scanned = [entry for entry in chart.to_scan if self._tables.next[entry.item] == kind]
            if not scanned:
                return chart.failure()
            chart.open(position + 1)
            for entry in scanned:
                chart.advance(entry, token_child(position))
        chart.close()
        return chart.result()

    def parse_text(
        self,
        start: int,
        text: str | bytes,
        matcher: Matcher,
        contexts: Sequence[int],
        ignored: Sequence[int],
        shorter_ends: Callable[[int, int, int], list[int]] | None,
        /,
    ) -> RankedForest | Failure:
        """`contexts` are the matcher's, by terminal. `shorter_ends` gives a match's other ends."""
        chart = _Chart(self._tables, start)
        lexemes = chart.forest.lexemes
        delayed: dict[int, list[tuple[_Entry, int]]] = {}  # by position, with a child or NONE

        def ends_of(context: int) -> list[int]:
            found = context != NONE and matcher.match(context, text, chart.position, len(text))
            return [found[1]] if found and found[1] > chart.position else []

        def match(terminal: int) -> range:
            ends = ends_of(contexts[terminal])
            if ends and shorter_ends:
                ends += shorter_ends(terminal, chart.position, ends[0])
            lexemes.extend((terminal, chart.position, end) for end in ends)
            return range(len(lexemes) - len(ends), len(lexemes))

        chart.close()
        while chart.position < len(text):
            expected = dict.fromkeys(self._tables.next[entry.item] for entry in chart.to_scan)
            matches = {terminal: match(terminal) for terminal in expected}
            for entry in chart.to_scan:
                for number in matches[self._tables.next[entry.item]]:
                    delayed.setdefault(lexemes[number][2], []).append((entry, token_child(number)))
            for end in (end for context in ignored for end in ends_of(context)):
                for entry in chart.to_scan + chart.finished:
                    delayed.setdefault(end, []).append((entry, NONE))
            if not delayed:
                return chart.failure()
            chart.open(min(delayed))
            for entry, child in delayed.pop(chart.position):
                if child == NONE:
                    chart.add(entry)
                else:
                    chart.advance(entry, child)
            chart.close()
        return chart.result()


class _Chart:
    """The present column. Of the earlier ones, only the waiting entries are kept."""

    def __init__(self, tables: ItemTables, start: int) -> None:
        self._tables, self._start = tables, start
        self.forest = RankedForest(tables)
        self._waiting: dict[tuple[int, int], list[_Entry]] = {}  # by nonterminal and position
        self._work: list[_Entry] = []
        self.open(0)
        self._predict(start)

    def open(self, position: int) -> None:
        self.position = position
        self.to_scan: list[_Entry] = []
        self.finished: list[_Entry] = []  # the complete entries of the start symbol
        self._entries: set[tuple[int, int]] = set()
        self._nodes: dict[tuple[int, int], int] = {}  # by an item or ~symbol, and an origin
        self._predicted: set[int] = set()
        self._empty: dict[int, int] = {}  # the nodes of the symbols that were completed as empty

    def add(self, entry: _Entry) -> None:
        if entry[:2] in self._entries:
            return
        self._entries.add(entry[:2])
        symbol = self._tables.next[entry.item]
        if symbol == NONE:
            if self._left(entry.item) == self._start:
                self.finished.append(entry)
        elif symbol < len(self._tables.terminal_priority):
            self.to_scan.append(entry)
            return
        else:
            self._waiting.setdefault((symbol, self.position), []).append(entry)
        self._work.append(entry)

    def advance(self, entry: _Entry, child: int) -> None:
        self._add_with_packing(entry.item + 1, entry.origin, entry.node, child)

    def close(self) -> None:
        while self._work:
            entry = self._work.pop()
            symbol = self._tables.next[entry.item]
            if symbol == NONE:
                left = self._left(entry.item)
                if entry.origin == self.position:
                    self._empty[left] = entry.node
                for waiting in list(self._waiting.get((left, entry.origin), ())):
                    self.advance(waiting, entry.node)
                continue
            self._predict(symbol)
            if symbol in self._empty:
                self.advance(entry, self._empty[symbol])

    def failure(self) -> Failure:
        return self.position, [entry[:2] for entry in self.to_scan]

    def result(self) -> RankedForest | Failure:
        for entry in self.finished:
            if entry.origin == 0:
                self.forest.rank(entry.node)
                return self.forest
        return self.failure()

    def _left(self, item: int) -> int:
        return self._tables.productions[self._tables.production[item]].left

    def _predict(self, symbol: int) -> None:
        tables, queue = self._tables, [symbol]
        for left in queue:
            if left in self._predicted:
                continue
            self._predicted.add(left)
            for production in tables.alternatives[left]:
                item = tables.initial[production]
                if tables.next[item] == NONE:
                    self._add_with_packing(item, self.position, NONE, NONE)
                else:
                    self.add(_Entry(item, self.position, NONE))
                    queue.append(tables.next[item])

    def _add_with_packing(self, item: int, origin: int, before: int, last: int) -> None:
        forest = self.forest
        symbol = self._left(item) if self._tables.next[item] == NONE else NONE
        key = item if symbol == NONE else ~symbol, origin
        if key not in self._nodes:
            self._nodes[key] = len(forest.labels)
            forest.labels.append((symbol, origin, self.position))
            forest.found.append({})
        forest.found[self._nodes[key]][self._tables.production[item], before, last] = None
        self.add(_Entry(item, origin, self._nodes[key]))
