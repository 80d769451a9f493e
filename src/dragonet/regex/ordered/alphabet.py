"""Which sets of characters each character is in, found for one page of 256 at a time.

`re` is asked about each set. So case folding and Unicode classes are exactly its own, and a page
that no text uses costs nothing.
"""

from collections.abc import Sequence
from typing import TypeAlias

from dragonet.regex.ordered.matcher import Matcher

PAGE_SIZE = 256

# A code point, or a pattern that matches a run of the set's members.
CharacterSet: TypeAlias = int | str
# Ranges of a page: where each starts in it, and a bit for each set that has its characters.
Page: TypeAlias = list[tuple[int, int]]


def classify(matcher: Matcher, sets: Sequence[CharacterSet], page: int) -> Page:
    first = page * PAGE_SIZE
    codes = range(first, first + PAGE_SIZE)
    text = bytes(codes) if matcher.is_bytes else "".join(map(chr, codes))
    changes = {0: 0}
    for number, members in enumerate(sets):
        if isinstance(members, str):
            bounds = [b for run in matcher.compile(members, 0).finditer(text) for b in run.span()]
        else:
            bounds = [members - first, members - first + 1] if members in codes else []
        for bound in bounds:
            changes[bound] = changes.get(bound, 0) ^ 1 << number
    ranges, bits = [], 0
    for start in sorted(changes.keys() - {PAGE_SIZE}):
        bits ^= changes[start]
        ranges.append((start, bits))
    return ranges
