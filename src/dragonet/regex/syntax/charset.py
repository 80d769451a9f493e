"""Sets of characters as sorted ranges of code points, and the alphabet that such sets induce."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence

LAST_CODE_POINT = 0x10FFFF


class CharSet:
    """An immutable set of code points. Each range includes both of its ends."""

    __slots__ = ("_hash", "ranges")

    def __init__(self, ranges: Iterable[tuple[int, int]] = ()) -> None:
        merged: list[tuple[int, int]] = []
        for low, high in sorted(ranges):
            if merged and low <= merged[-1][1] + 1:
                merged[-1] = merged[-1][0], max(high, merged[-1][1])
            else:
                merged.append((low, high))
        self.ranges = tuple(merged)
        self._hash = hash(self.ranges)

    @staticmethod
    def of(characters: Iterable[str]) -> CharSet:
        return CharSet((ord(c), ord(c)) for c in characters)

    @staticmethod
    def between(first: str, last: str) -> CharSet:
        return CharSet([(ord(first), ord(last))])

    @staticmethod
    def union(sets: Iterable[CharSet]) -> CharSet:
        return CharSet(span for each in sets for span in each.ranges)

    def example(self) -> str:
        """A member, and if possible one that is easy to read and to type."""
        firsts = (chr(low) for low, _ in self.ranges)
        return min([*firsts, *filter(self.__contains__, "aA0! \nà")], key=legibility)

    def __contains__(self, character: str) -> bool:
        index = bisect_right(self.ranges, (ord(character), LAST_CODE_POINT))
        return index > 0 and ord(character) <= self.ranges[index - 1][1]

    def __or__(self, other: CharSet) -> CharSet:
        return CharSet(self.ranges + other.ranges)

    def __invert__(self) -> CharSet:
        lows = [0, *(high + 1 for _, high in self.ranges)]
        highs = [*(low - 1 for low, _ in self.ranges), LAST_CODE_POINT]
        return CharSet((low, high) for low, high in zip(lows, highs, strict=True) if low <= high)

    def __and__(self, other: CharSet) -> CharSet:
        return ~(~self | ~other)

    def __sub__(self, other: CharSet) -> CharSet:
        return ~(~self | other)

    def __iter__(self) -> Iterator[str]:
        return (chr(code) for low, high in self.ranges for code in range(low, high + 1))

    def __len__(self) -> int:
        return sum(high - low + 1 for low, high in self.ranges)

    def __bool__(self) -> bool:
        return bool(self.ranges)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, CharSet) and self.ranges == other.ranges

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        return f"CharSet({list(self.ranges)})"


EVERY_CHARACTER = CharSet([(0, LAST_CODE_POINT)])
ASCII = CharSet([(0, 0x7F)])
NEWLINE = CharSet.of("\n")


def legibility(c: str) -> tuple[bool | str, ...]:
    """A key that sorts characters from the easiest to read and to type."""
    return not c.isprintable(), not c.isascii(), c == " ", not c.isalpha(), not c.islower(), c


class Alphabet:
    """The coarsest partition of Unicode in which each of some sets is a union of classes.

    Automata move on these classes, so a set of 100,000 letters costs them no more than one letter.
    """

    def __init__(self, sets: Iterable[CharSet]) -> None:
        distinct = list(dict.fromkeys(sets))
        # Sweep the code points with a bit for each set: equal bits mean the same class.
        toggles = {0: 0}
        for bit, each in enumerate(distinct):
            for low, high in each.ranges:
                toggles[low] = toggles.get(low, 0) ^ 1 << bit
                toggles[high + 1] = toggles.get(high + 1, 0) ^ 1 << bit
        toggles.pop(LAST_CODE_POINT + 1, None)
        numbers: dict[int, int] = {}
        inside = 0
        self.bounds = sorted(toggles)  # the first code point of each range
        self.class_at: list[int] = []  # the class of each range
        for bound in self.bounds:
            inside ^= toggles[bound]
            self.class_at.append(numbers.setdefault(inside, len(numbers)))
        self.classes = classes_of(self.bounds, self.class_at, len(numbers))

    def class_of(self, character: str) -> int:
        return self.class_at[bisect_right(self.bounds, ord(character)) - 1]

    def classes_in(self, characters: CharSet) -> list[int]:
        """The classes that make up one of the sets that the alphabet was made from."""
        found: set[int] = set()
        for low, high in characters.ranges:
            first, end = bisect_right(self.bounds, low) - 1, bisect_right(self.bounds, high)
            found.update(self.class_at[first:end])
        return sorted(found)

    def __len__(self) -> int:
        return len(self.classes)


def classes_of(bounds: Sequence[int], class_at: Sequence[int], count: int) -> list[CharSet]:
    """The members of each class, given the first code point and the class of each range."""
    ranges: list[list[tuple[int, int]]] = [[] for _ in range(count)]
    for number, low, end in zip(class_at, bounds, [*bounds[1:], LAST_CODE_POINT + 1], strict=True):
        ranges[number].append((low, end - 1))
    return list(map(CharSet, ranges))
