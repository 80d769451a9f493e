"""What load-store machines with a link register share: frames, frame anchors and allocation.

All of it is written with a few instructions that each such machine spells in its own way.
"""

from abc import abstractmethod
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from dragonet.codegen.machine.patterns import Name, Rule, rule
from dragonet.codegen.machine.registers import RegisterFile
from dragonet.codegen.machine.target import Frame, Target
from dragonet.codegen.targets.common import SMALL_ARRAY
from dragonet.optimizer.ir.layout import HEADER_OFFSET, WORD, Element
from dragonet.optimizer.ir.model import Allocation
from dragonet.optimizer.ir.operations import RegisterClass

_ALIGNMENT = 2 * WORD
_HEAP, _ANCHOR = "dragonet_heap", "dragonet_frame_anchor"
_NEXT, _LIMIT = 0, WORD  # the fields of the first
# The fields of `struct frame_anchor` in stack_maps.c.
_OUTER, _RETURN_ADDRESS, _STACK_POINTER, _REGISTERS = range(0, 4 * WORD, WORD)


class Registers(NamedTuple):
    """Those of a class. The result of a call is in the first."""

    allocatable: range
    callee_saved: range
    arguments: range


class LoadStoreTarget(Target):
    stack_pointer: str
    link_register: str
    zero_register: str
    scratch: tuple[str, str]  # not for the allocator; `access` may take the first for far offsets
    return_instruction: str

    def __init__(self, general: Registers, floats: Registers, rules: list[Rule]) -> None:
        def file(registers: Registers, move: Callable[[str, str], str]) -> RegisterFile:
            allocatable, saved, arguments = registers
            moves = self.scratch[1], move, self.load, self.store
            return RegisterFile(allocatable, frozenset(saved), arguments, allocatable[0], *moves)

        self.files = {
            RegisterClass.GENERAL: file(general, self.move),
            RegisterClass.FLOAT: file(floats, self.move_float),
        }
        self.rules = [
            *rules,
            rule("reg", "NEW", 9, self._new, calls=True),
            rule("reg", "NEW_ARRAY(reg)", 25, self._new_array, calls=True, early=True),
        ]

    @abstractmethod
    def move(self, destination: str, source: str) -> str: ...

    @abstractmethod
    def move_float(self, destination: str, source: str) -> str: ...

    @abstractmethod
    def access(self, storing: bool, register: str, base: str, offset: int) -> str:
        """Load or store a register of either class."""

    @abstractmethod
    def add(self, destination: str, source: str, amount: int | str) -> str:
        """Add a number, or the hole for one that is not negative."""

    @abstractmethod
    def add_scaled(self, destination: str, base: str, index: str, width: int) -> str:
        """`base` + `index` * `width`, a power of two. The destination is not the base."""

    @abstractmethod
    def constant(self, register: str, number: int) -> str: ...

    @abstractmethod
    def address(self, register: str, label: str) -> str: ...

    @abstractmethod
    def branch_if_above(self, first: str, second: str, label: str) -> str: ...

    @abstractmethod
    def call(self, symbol: str) -> str:
        """Call our own code. This changes only the link register."""

    def round_down(self, register: str, power: int) -> str:
        return f"and {register}, {register}, {-power}"

    def call_c(self, symbol: str) -> str:
        return self.call(symbol)

    def access_all(self, storing: bool, registers: Sequence[str], offset: int) -> list[str]:
        """Load or store neighbouring words of the stack."""
        words = enumerate(registers)
        return [self.access(storing, r, self.stack_pointer, offset + n * WORD) for n, r in words]

    def slot(self, offset: int) -> Name:
        return Name(f"{self.stack_pointer}+{offset}")  # only listings show it

    def load(self, register: str, offset: int) -> str:
        return self.access(False, register, self.stack_pointer, offset)

    def store(self, register: str, offset: int) -> str:
        return self.access(True, register, self.stack_pointer, offset)

    def prologue(self, frame: Frame) -> str:
        return "; ".join([self._grow(frame.words * WORD), *self._access_saved(True, frame)])

    def epilogue(self, frame: Frame) -> str:
        return "; ".join([*self._access_saved(False, frame), self._grow(-frame.words * WORD)])

    def panic(self, message: str, position: str) -> str:
        first, second = (self.registers[number] for number in self.general.arguments[:2])
        texts = self.address(first, message), self.address(second, position)
        return "; ".join([*texts, self.call_c("dragonet_panic")])

    def check_stack(self, label: str) -> str:
        limit, pointer = self.scratch
        return "; ".join([
            self.address(limit, "dragonet_stack_limit"),
            self.access(False, limit, limit, 0),
            self.move(pointer, self.stack_pointer),
            self.branch_if_above(limit, pointer, label),
        ])  # fmt: skip

    def panic_with_bytes(self, position: str) -> str:
        second = self.registers[self.general.arguments[1]]
        return f"{self.address(second, position)}; {self.call_c('dragonet_panic_bytes')}"

    def link_anchor(self) -> str:
        anchor, other = self.scratch
        return "; ".join([
            self.add(anchor, self.stack_pointer, "{anchor}"),
            self.address(other, "{here}.return"),
            self.access(True, other, anchor, _RETURN_ADDRESS),
            *self._link(0),
        ])  # fmt: skip

    def unlink_anchor(self) -> str:
        return f"{self.add(self.scratch[0], self.stack_pointer, '{anchor}')}; {self._unlink()}"

    def stubs(self, classes: Collection[RegisterClass]) -> dict[str, str]:
        return {
            "dragonet.new": self._allocation_stub("dragonet_new", classes),
            "dragonet.new_array": self._allocation_stub("dragonet_new_array", classes),
        }

    def _access_saved(self, storing: bool, frame: Frame) -> list[str]:
        """The callee-saved registers, class by class, and above them the link register."""
        general, others = [], []
        for number, offset in frame.saved_offsets():
            file = next(file for file in self.files.values() if number in file.allocatable)
            if file is self.general:
                general.append(str(self.registers[number]))
            else:
                access = file.store if storing else file.load
                others.append(access(self.registers[number], offset))
        if others:
            others += self.access_all(storing, [self.link_register], (frame.words - 1) * WORD)
        else:
            general.append(self.link_register)
        return self.access_all(storing, general, frame.first_saved * WORD) + others

    def _grow(self, size: int) -> str:
        top = self.stack_pointer
        return f"{self.add(top, top, -size)}; .cfi_adjust_cfa_offset {size}"

    def _link(self, frame_offset: int) -> list[str]:
        """The anchor is in the first scratch register. The link register has been saved."""
        (anchor, other), link = self.scratch, self.link_register
        return [
            self.add(other, self.stack_pointer, frame_offset),
            self.access(True, other, anchor, _STACK_POINTER),
            self.address(other, _ANCHOR),
            self.access(False, link, other, 0),
            self.access(True, link, anchor, _OUTER),
            self.access(True, anchor, other, 0),
        ]

    def _unlink(self) -> str:
        anchor, other = self.scratch
        return "; ".join([
            self.access(False, other, anchor, _OUTER),
            self.address(anchor, _ANCHOR),
            self.access(True, other, anchor, 0),
        ])  # fmt: skip

    def _new(self, allocation: Allocation) -> str:
        (heap, other), size = self.scratch, allocation.words * WORD
        return "; ".join([
            self.address(heap, _HEAP),
            self.access(False, "{r}", heap, _NEXT),
            self.access(False, other, heap, _LIMIT),
            self.add("{r}", "{r}", size),
            self.branch_if_above("{r}", other, "{here}.slow"),
            self.access(True, "{r}", heap, _NEXT),
            self.add("{r}", "{r}", WORD - size),
            self.constant(other, allocation.header),
            self.access(True, other, "{r}", HEADER_OFFSET),
            self._or_through_stub(
                "dragonet.new", allocation.header, self.constant(other, allocation.words)
            ),
        ])  # fmt: skip

    def _new_array(self, element: Element) -> str:
        """A small array is zeroed from its end down to its header."""
        heap, other = self.scratch
        is_bytes = element is Element.BYTE
        return "; ".join([
            self.constant(other, SMALL_ARRAY * WORD if is_bytes else SMALL_ARRAY),
            self.branch_if_above("{0}", other, "{here}.slow"),
            self.address(heap, _HEAP),
            self.access(False, other, heap, _NEXT),
            self.add_scaled("{r}", other, "{0}", 1 if is_bytes else WORD),
            self.add("{r}", "{r}", 2 * WORD - 1 if is_bytes else WORD),
            self.round_down("{r}", WORD) if is_bytes else "",
            self.access(False, other, heap, _LIMIT),
            self.branch_if_above("{r}", other, "{here}.slow"),
            self.access(False, other, heap, _NEXT),
            self.access(True, "{r}", heap, _NEXT),
            "{here}.zero:",
            self.add("{r}", "{r}", -WORD),
            self.access(True, self.zero_register, "{r}", 0),
            self.branch_if_above("{r}", other, "{here}.zero"),
            self.constant(other, element.value),
            self.add_scaled(heap, other, "{0}", 1),
            self.access(True, heap, "{r}", 0),
            self.add("{r}", "{r}", WORD),
            self._or_through_stub("dragonet.new_array", element.value, self.move(other, "{0}")),
        ])  # fmt: skip

    def _or_through_stub(self, stub: str, header: int, set_size: str) -> str:
        """A stub takes the header and the size in the scratch registers, and the position on the
        stack. It leaves its result in the first scratch register."""
        first = self.scratch[0]
        return "; ".join([
            "{here}.back: | {here}.slow:",
            self._grow(_ALIGNMENT),
            self.address(first, "{position}"),
            self.store(first, 0),
            self.constant(first, header),
            set_size,
            self.call(stub),
            "{here}.return:",
            self._grow(-_ALIGNMENT),
            self.move("{r}", first),
            self.jump("{here}.back"),
        ])  # fmt: skip

    def _allocation_stub(self, function: str, classes: Collection[RegisterClass]) -> str:
        """Push a frame anchor with the general registers, for the collector to update."""
        (first, second), link = self.scratch, self.link_register
        header, size, position = (self.registers[number] for number in self.general.arguments[:3])
        general = [self.registers[number] for number in self.general.allocatable]
        stores, loads, end = self.preserve_other_classes(classes, _REGISTERS + len(general) * WORD)
        room = -(-end // _ALIGNMENT) * _ALIGNMENT
        return "; ".join([
            self._grow(room),
            *self.access_all(True, general, _REGISTERS),
            self.store(link, _RETURN_ADDRESS),
            f".cfi_rel_offset {link}, {_RETURN_ADDRESS}",
            self.move(header, first),
            self.move(size, second),
            self.load(position, room),
            *stores,
            self.move(first, self.stack_pointer),
            *self._link(room + _ALIGNMENT),
            self.call_c(function),
            *loads,
            self.move(first, self.stack_pointer),
            self._unlink(),
            self.move(first, self.registers[self.general.result]),
            self.load(link, _RETURN_ADDRESS),
            *self.access_all(False, general, _REGISTERS),
            self._grow(-room),
            self.return_instruction,
        ])  # fmt: skip
