"""A short text that several terminals all match, by breadth-first search of their product NFA.

The search takes both ways at each look-around, and `re` checks what it finds. So an example is
always right, but one may be missed: behind a look-around, or for a terminal that needs `re`.
"""

from itertools import product
from string import printable

from dragonet.regex.ordered.alphabet import PAGE_SIZE, classify
from dragonet.regex.ordered.matcher import Matcher
from dragonet.regex.ordered.nfa import CHARACTER, MATCH, SPLIT, TEST, nfa_of

MAX_STEPS = 20_000


class Examples:
    def __init__(self, matcher: Matcher) -> None:
        self._matcher, self._nfa = matcher, nfa_of(matcher)
        self._characters = self._representatives()
        # For each set, a bit for each of those characters.
        self._masks = [
            sum(1 << i for i, (bits, _) in enumerate(self._characters) if bits >> number & 1)
            for number in range(len(self._nfa.sets))
        ]
        self._closures: dict[int, tuple[list[tuple[int, int]], bool]] = {}

    def common_text(self, *terminals: int) -> str | None:
        """A text of which each terminal matches all."""
        texts = {tuple(self._nfa.entries[terminal] for terminal in terminals): ""}
        pending, steps = list(texts), 0
        for nodes in pending:
            for moves in product(*(self._closure(node)[0] for node in nodes)):
                if (steps := steps + 1) > MAX_STEPS:
                    return None
                shared = -1
                for mask, _ in moves:
                    shared &= mask
                if not shared:
                    continue
                targets = tuple(target for _, target in moves)
                text = texts[nodes] + self._characters[(shared & -shared).bit_length() - 1][1]
                is_accepted = all(self._closure(target)[1] for target in targets)
                if is_accepted and all(self._matches(terminal, text) for terminal in terminals):
                    return text
                if targets not in texts:
                    texts[targets] = text
                    pending.append(targets)
        return None

    def _matches(self, terminal: int, text: str) -> bool:
        subject = text.encode("latin-1") if self._matcher.is_bytes else text
        found = self._matcher.match(terminal, subject, 0, len(text))
        return found is not None and found[1] == len(text)

    def _closure(self, start: int) -> tuple[list[tuple[int, int]], bool]:
        """The moves from a node, each with its characters and its target; and if it may match."""
        if start not in self._closures:
            moves, may_match, seen, stack = [], False, set(), [start]
            while stack:
                if (node := stack.pop()) not in seen:
                    seen.add(node)
                    operator, operand, first, second = self._nfa.nodes[node]
                    may_match |= operator == MATCH
                    if operator == CHARACTER:
                        moves.append((self._masks[operand], first))
                    elif operator in (SPLIT, TEST):
                        stack += second, first
            self._closures[start] = moves, may_match
        return self._closures[start]

    def _representatives(self) -> list[tuple[int, str]]:
        """A character of each class, with its sets. The most ordinary come first."""
        sets = self._nfa.sets
        codes = [*map(ord, "x1 " + printable)]
        # Beyond Latin-1, only the pages that a pattern names are searched.
        named = [members for members in sets if isinstance(members, int)]
        for members in sets:
            if isinstance(members, str):
                named += (int(digits[:8], 16) for digits in members.split("\\U")[1:])
        numbers = sorted({0, *(code // PAGE_SIZE for code in named)})
        pages = {number: classify(self._matcher, sets, number) for number in numbers}
        codes += (n * PAGE_SIZE + start for n, ranges in pages.items() for start, _ in ranges)
        characters: dict[int, str] = {}
        for code in codes:
            ranges = reversed(pages[code // PAGE_SIZE])
            bits = next(bits for start, bits in ranges if start <= code % PAGE_SIZE)
            characters.setdefault(bits, chr(code))
        return list(characters.items())
