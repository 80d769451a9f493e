"""A grammar's sentences: the shortest (by Knuth's form of Dijkstra's algorithm), and random."""

from __future__ import annotations

from collections.abc import Iterable
from heapq import heapify, heappop, heappush
from random import Random

from dragonet.grammar.bnf import Bnf
from dragonet.grammar.sets import occurrences
from dragonet.text.errors import GrammarError

MAX_SENTENCE = 100_000  # tokens; n rules can make the shortest sentence 2ⁿ long
NEVER = 1 << 62  # the length of a symbol that derives no sentence


class Shortest:
    """For each symbol, the length of its shortest sentence, and the production that begins it."""

    def __init__(self, bnf: Bnf) -> None:
        self.bnf = bnf
        self.length = [1] * bnf.terminal_count + [NEVER] * len(bnf.nonterminals)
        self.production: dict[int, int] = {}
        uses = occurrences(bnf)
        missing = [sum(not bnf.is_terminal(s) for s in p.right) for p in bnf.productions]
        ready = [self._candidate(number) for number, count in enumerate(missing) if not count]
        heapify(ready)
        while ready:
            length, _, number = heappop(ready)
            symbol = bnf.productions[number].left
            if symbol in self.production:
                continue
            self.length[symbol], self.production[symbol] = length, number
            for user in uses[symbol]:
                missing[user] -= 1
                if not missing[user]:
                    heappush(ready, self._candidate(user))

    def _candidate(self, number: int) -> tuple[int, bool, int]:
        """The order of productions: by length, and of equals first those without `error`."""
        right = self.bnf.productions[number].right
        return min(self.length_of(right), NEVER - 1), self.bnf.error in right, number

    def length_of(self, symbols: Iterable[int]) -> int:
        return sum(self.length[symbol] for symbol in symbols)

    def require_short(self, symbols: Iterable[int]) -> None:
        if self.length_of(symbols) > MAX_SENTENCE:
            raise GrammarError(
                f"the shortest sentence is over the limit of {MAX_SENTENCE:,} tokens",
                self.bnf.grammar.rules[0].span,
            )

    def sentence(self, symbols: Iterable[int]) -> list[int]:
        """The terminals of a shortest sentence that `symbols`, all productive, derive."""
        stack = list(symbols)[::-1]
        self.require_short(stack)
        sentence = []
        while stack:
            symbol = stack.pop()
            if self.bnf.is_terminal(symbol):
                sentence.append(symbol)
            elif self.length[symbol]:
                stack += reversed(self.bnf.productions[self.production[symbol]].right)
        return sentence


class Sampler:
    """Random sentences, by derivations that keep within a budget of tokens."""

    def __init__(self, bnf: Bnf, seed: int = 0) -> None:
        without_error = bnf.with_productions(
            [p for p in bnf.productions if bnf.error not in p.right]
        )
        self._shortest = Shortest(without_error)
        if self._shortest.length[bnf.starts[0]] == NEVER:
            self._shortest = Shortest(bnf)
        self._bnf = self._shortest.bnf
        self._lengths = [self._shortest.length_of(p.right) for p in self._bnf.productions]
        self._random = Random(seed)

    def sentence(self, max_length: int) -> list[int]:
        """A sentence of at most `max_length` terminals, or the shortest if that is longer."""
        bnf, start = self._bnf, self._bnf.starts[0]
        spare = max(0, min(max_length, MAX_SENTENCE) - self._shortest.length[start])
        stack = [(start, self._random.randint(0, spare))]
        sentence = []
        steps = 50 * (spare + 1)  # Empty and unit rules spend no tokens, so steps are counted too.
        unspent = 0
        while stack:
            symbol, spare = stack.pop()
            spare, unspent = spare + unspent, 0
            if bnf.is_terminal(symbol) or steps == 0:
                sentence += self._shortest.sentence([symbol])
                unspent = spare
                continue
            steps -= 1
            budget = self._shortest.length[symbol] + spare
            number = self._choose(symbol, budget)
            right, spare = bnf.productions[number].right, budget - self._lengths[number]
            stack += reversed(self._share(right, spare))
            unspent = 0 if right else spare
        return sentence

    def _choose(self, symbol: int, budget: int) -> int:
        """A production that fits. With much to spend, those that can grow are more likely."""
        bnf = self._bnf
        fitting = [n for n in bnf.alternatives[symbol] if self._lengths[n] <= budget]
        weights = [
            1 if all(map(bnf.is_terminal, bnf.productions[n].right)) else min(budget, 4) or 1
            for n in fitting
        ]
        return self._random.choices(fitting, weights)[0]

    def _share(self, right: tuple[int, ...], spare: int) -> list[tuple[int, int]]:
        """Deal spare tokens out among the nonterminals of a right side."""
        takers = [i for i, symbol in enumerate(right) if not self._bnf.is_terminal(symbol)]
        self._random.shuffle(takers)
        shares = [0] * len(right)
        for taker in takers[1:]:
            shares[taker] = self._random.randint(0, spare)
            spare -= shares[taker]
        if right:
            shares[takers[0] if takers else 0] = spare
        return list(zip(right, shares, strict=True))
