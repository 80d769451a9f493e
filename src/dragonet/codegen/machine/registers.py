"""What a target says of each class of registers."""

from collections.abc import Callable, Sequence
from typing import NamedTuple


class RegisterFile(NamedTuple):
    """The registers of one class, by their numbers, and the instructions that move its values."""

    allocatable: range  # in the order that the allocator prefers
    callee_saved: frozenset[int]  # a frame keeps one word of each, so a wider class has none
    arguments: Sequence[int]  # further arguments lie on the stack, the first lowest
    result: int
    scratch: str  # not allocatable; a move from slot to slot goes through it
    move: Callable[[str, str], str]  # (destination, source)
    load: Callable[[str, int], str]  # (register, bytes above the stack pointer)
    store: Callable[[str, int], str]
    slot_words: int = 1  # a slot is aligned only to a word

    @property
    def caller_saved(self) -> list[int]:
        return [register for register in self.allocatable if register not in self.callee_saved]
