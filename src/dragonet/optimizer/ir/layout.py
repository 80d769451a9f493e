"""How objects lie in memory. `runtime/c/dragonet.h` states the same for the collectors.

An object is one header word and its data, and a reference points at the data. The header's top
three bits say what it is. An array of words has none of them set, so its header is its length,
and a bounds check compares with memory. The other arrays have their length in the low 32 bits.
A record's header is the complement of its layout's number, which fits an immediate operand.
"""

from enum import Enum
from typing import NamedTuple

WORD = 8
HEADER_OFFSET = -WORD


class Element(Enum):
    """What an array holds. The value is the tag of its header."""

    WORD = 0
    REFERENCE = 1 << 61
    BYTE = 2 << 61


class Layout(NamedTuple):
    """A record: a struct with its fields in name order, or a single value."""

    fields: int
    references: tuple[int, ...]  # the numbers of the fields that the collector follows


def record_header(layout_number: int) -> int:
    return ~layout_number


def array_header(element: Element, length: int) -> int:
    return element.value | length


NIL_HEADER = array_header(Element.BYTE, 0)  # what a type test takes nil to have: that of ""
