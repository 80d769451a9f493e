"""What anchors look at: the kinds of character on the two sides of a position.

There are four kinds, so sixteen contexts, and a set of contexts is a mask of 16 bits. An anchor
is the set in which it holds, and `nullable` is the set in which an expression matches ε.
"""

from collections.abc import Callable
from itertools import product

from dragonet.regex.syntax.unicode import is_word

EDGE, LINE_END, WORD, OTHER = KINDS = range(4)


def kind_of(c: str) -> int:
    """The kind of a character, or of `""` beyond an end of the text."""
    if not c:
        return EDGE
    return LINE_END if c == "\n" else WORD if is_word(c) else OTHER


def context(before: int, after: int) -> int:
    return 1 << (4 * before + after)


def context_at(text: str, position: int) -> int:
    before = text[position - 1] if position else ""
    return context(kind_of(before), kind_of(text[position : position + 1]))


def where(holds: Callable[[int, int], bool]) -> int:
    return sum(context(*sides) for sides in product(KINDS, KINDS) if holds(*sides))


def mirrored(contexts: int) -> int:
    """The same contexts, for a text that is read backwards."""
    return where(lambda before, after: bool(contexts & context(after, before)))


NOWHERE = 0
EVERYWHERE = where(lambda before, after: True)
EMPTY_TEXT = context(EDGE, EDGE)
TEXT_START = where(lambda before, after: before == EDGE)
LINE_START = where(lambda before, after: before in (EDGE, LINE_END))
TEXT_FINISH = mirrored(TEXT_START)
LINE_FINISH = mirrored(LINE_START)
BOUNDARY = where(lambda before, after: (before == WORD) != (after == WORD))
NO_BOUNDARY = EVERYWHERE ^ BOUNDARY
