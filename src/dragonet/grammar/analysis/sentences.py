"""The shortest sentence of each symbol, by Knuth's generalisation of Dijkstra's algorithm."""

from collections.abc import Iterable
from heapq import heapify, heappop, heappush

from dragonet.grammar.analysis.sets import occurrences
from dragonet.grammar.bnf import Bnf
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
            message = f"the shortest sentence is over the limit of {MAX_SENTENCE:,} tokens"
            raise GrammarError(message, self.bnf.grammar.rules[0].span)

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
