"""All that the shared stages ask of a machine."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from dragonet.codegen.machine.conditions import Condition
from dragonet.codegen.machine.patterns import Name, Rule
from dragonet.codegen.machine.registers import RegisterFile
from dragonet.optimizer.ir.layout import WORD
from dragonet.optimizer.ir.operations import RegisterClass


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

    registers: Sequence[Name]  # all that are allocatable, class by class as in `files`
    files: Mapping[RegisterClass, RegisterFile]  # the general class first, with at most 32
    link_register: str | None = None  # None where a call pushes its return address
    positional_arguments = False  # whether an argument uses up a register of every class
    rules: Sequence[Rule]
    conditions: Mapping[Condition, Name]
    offsets: range  # those that an ADDRESS may have
    indexed_offsets: range  # and those that it may have beside an index
    branch_reach: int | None = None  # in lines of assembly, where conditional branches are short
    preamble: Sequence[str] = ()

    @cached_property
    def callee_saved(self) -> frozenset[int]:
        return frozenset().union(*(file.callee_saved for file in self.files.values()))

    @property
    def general(self) -> RegisterFile:
        return self.files[RegisterClass.GENERAL]

    def preserve_other_classes(
        self, classes: Collection[RegisterClass], offset: int
    ) -> tuple[list[str], list[str], int]:
        """For a stub that calls C: the stores and the loads that keep the registers of `classes`,
        but for the general one, on the stack from `offset` up, and the offset at which they end."""
        stores, loads = [], []
        for file in [self.files[name] for name in sorted(classes)]:
            for number in file.caller_saved if file is not self.general else ():
                stores.append(file.store(self.registers[number], offset))
                loads.append(file.load(self.registers[number], offset))
                offset += file.slot_words * WORD
        return stores, loads, offset

    @abstractmethod
    def slot(self, offset: int) -> Name:
        """The operand for a slot, so many bytes above the stack pointer."""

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
    def check_stack(self, label: str) -> str:
        """At the entry of a function: branch if the stack has passed `dragonet_stack_limit`."""

    @abstractmethod
    def panic_with_bytes(self, position: str) -> str:
        """Call `dragonet_panic_bytes` likewise. Its first argument is in its register."""

    @abstractmethod
    def link_anchor(self) -> str:
        """Before a call of C that may call back: fill and link the `struct frame_anchor` that lies
        `{anchor}` bytes into the frame. The call returns to `{here}.return`."""

    @abstractmethod
    def unlink_anchor(self) -> str:
        """After that call: unlink the anchor, and keep the result."""

    @abstractmethod
    def stubs(self, classes: Collection[RegisterClass]) -> dict[str, str]:
        """The routines that the templates call, by their symbols, for code that uses `classes`."""
