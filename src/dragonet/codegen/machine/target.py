"""All that the shared stages ask of a machine."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dragonet.codegen.machine.patterns import Name, Rule
from dragonet.optimizer.ir.layout import WORD
from dragonet.optimizer.ir.model import Relation


class Frame(NamedTuple):
    """A function's part of the stack, in words up from the stack pointer, which then stays put.

    The top word is the return address. Below it are the `saved` registers, the first lowest.
    """

    words: int
    saved: tuple[int, ...]

    @property
    def first_saved(self) -> int:
        return self.words - 1 - len(self.saved)

    def saved_offsets(self) -> list[tuple[int, int]]:
        """Each saved register, with its distance in bytes from the stack pointer."""
        return [(saved, word * WORD) for word, saved in enumerate(self.saved, self.first_saved)]


class Target(ABC):
    """Registers are numbered by their place in `registers`. Text is written as in a template."""

    registers: Sequence[Name]  # at most 32, all for the allocator, in the order that it prefers
    callee_saved: frozenset[int]
    arguments: Sequence[int]  # further arguments lie on the stack, the first lowest
    result: int
    link_register: str | None = None  # None where a call pushes its return address
    rules: Sequence[Rule]
    conditions: Mapping[Relation, Name]
    offsets: range  # those that an ADDRESS may have
    indexed_offsets: range  # and those that it may have beside an index
    branch_reach: int | None = None  # in lines of assembly, where conditional branches are short
    preamble: Sequence[str] = ()

    @abstractmethod
    def slot(self, offset: int) -> Name:
        """The operand for a slot, so many bytes above the stack pointer."""

    @abstractmethod
    def move(self, destination: str, source: str) -> str:
        """From register to register."""

    @abstractmethod
    def load(self, register: str, offset: int) -> str: ...

    @abstractmethod
    def store(self, offset: int, register: str) -> str: ...

    @abstractmethod
    def copy_slot(self, destination: int, source: int) -> str:
        """From offset to offset, touching none of `registers`."""

    def three_address(self, text: str, result: str, first: str) -> str | None:
        """One instruction that does the work of a move and of the tied instruction `text`."""
        return None

    def align_loop(self, instructions: int) -> str:
        """The directives before an innermost loop of about this length."""
        return ".p2align 4"

    @abstractmethod
    def jump(self, label: str) -> str: ...

    @abstractmethod
    def prologue(self, frame: Frame) -> str:
        """Each change of the stack pointer is followed by a `.cfi_adjust_cfa_offset`."""

    @abstractmethod
    def epilogue(self, frame: Frame) -> str: ...

    @abstractmethod
    def panic(self, message: str, position: str) -> str:
        """Call `dragonet_panic` with the texts at two labels, with or without a frame."""

    @abstractmethod
    def link_anchor(self) -> str:
        """Before a call of C that may call back: fill and link the `struct frame_anchor` that lies
        `{anchor}` bytes into the frame. The call returns to `{here}.return`."""

    @abstractmethod
    def unlink_anchor(self) -> str:
        """After that call: unlink the anchor, and keep the result."""

    @abstractmethod
    def stubs(self) -> dict[str, str]:
        """The routines that the templates call, by their symbols."""
