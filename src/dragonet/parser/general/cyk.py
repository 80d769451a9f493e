"""The Cocke-Younger-Kasami recogniser, on a grammar that need not be in Chomsky normal form.

As in Lange and Leiß's version, rules are only made binary, and each cell is closed under unit and
empty rules, so the cells hold the user's own nonterminals. The LR(0) items serve as the binary
rules: [A → α X • β] derives what [A → α • X β] and then X derive.
"""

from collections.abc import Sequence

from dragonet.grammar.bnf import END
from dragonet.parser.general.chart import Chart, StepCounter
from dragonet.parser.lr.automata.items import NOTHING, Items

_SPLITS_PER_STEP = 8  # Trying a rule on a cell is one AND, which is much less than a step.


class Cyk:
    def __init__(self, items: Items) -> None:
        self._items = items

    def chart(self, kinds: Sequence[int], start: int) -> Chart:
        """Every stretch that any nonterminal derives, whether or not the input is a sentence."""
        items, counter = self._items, StepCounter("cyk")
        if END in items.next:  # The grammar names the end of input, so that is read too.
            kinds = [*kinds, END]
        count = len(kinds)
        counter.spend(count * count // 2)
        empty = [symbol for symbol in items.bnf.nonterminals if items.sets.nullable[symbol]]
        chart: Chart = [{symbol: {end} for symbol in empty} for end in range(count + 1)]
        # Sets of positions are bits, so that one AND tries every split of a stretch.
        ends: list[dict[int, int]] = [{} for _ in chart]  # of the items that begin here
        begins: list[dict[int, int]] = [{} for _ in chart]  # of the symbols that end here
        for width in range(1, count + 1):
            for begin in range(count - width + 1):
                end = begin + width
                lefts, rights = ends[begin], begins[end]
                joined = [i + 1 for i, at in lefts.items() if at & rights.get(items.next[i], 0)]
                symbols, prefixes = self._close(joined, kinds[begin:end] if width == 1 else ())
                counter.spend(len(lefts) // _SPLITS_PER_STEP + len(symbols) + len(prefixes))
                for item in prefixes:
                    lefts[item] = lefts.get(item, 0) | 1 << end
                for symbol in symbols:
                    rights[symbol] = rights.get(symbol, 0) | 1 << begin
                    if not items.bnf.is_terminal(symbol):
                        chart[end].setdefault(symbol, set()).add(begin)
        return chart

    def _close(self, joined: list[int], terminals: Sequence[int]) -> tuple[set[int], set[int]]:
        """The symbols and the unfinished items of a cell."""
        items = self._items
        symbols, prefixes = set(terminals), set()
        work = joined + [item + 1 for terminal in terminals for item in items.opening[terminal]]
        for item in work:
            if items.next[item] != NOTHING:
                if item not in prefixes and items.sets.nullable[items.next[item]]:
                    work.append(item + 1)
                prefixes.add(item)
            elif items.left[item] not in symbols:
                symbols.add(items.left[item])
                work += (opened + 1 for opened in items.opening[items.left[item]])
        return symbols, prefixes
