"""Machine code before it is text: instructions over numbered operands, in blocks.

An operand is an int. The first numbers are the target's registers, and those after them are
temporaries. A negative operand is a slot of the frame: `~t` is where the temporary `t` is spilled.
Each operand has a register class, and a move joins two operands of one class.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

from dragonet.codegen.machine.registers import RegisterFile
from dragonet.optimizer.analysis.loops import Loop
from dragonet.optimizer.ir.operations import Kind, RegisterClass
from dragonet.support.graphs import postorder
from dragonet.text.source import Span


class Form(NamedTuple):
    """What the stages after selection must know of an instruction, beside its operands."""

    # The result is written before the last operand is read, so only this many leading operands
    # may share a register with it or with `clobbers`. None if all may.
    sharing: int | None = None
    tied: bool = False  # two-address: the result is first made a copy of the first operand
    commutative: bool = False  # or of the second, if the two swap and the relation is negated
    in_place: bool = False  # the tied result may be a slot
    clobbers: frozenset[int] = frozenset()
    calls: bool = False  # needs a frame, with the stack aligned
    safepoint: bool = False
    exits: bool = False  # a return or a tail call: the epilogue goes before it
    late: bool = False  # its text has labels or a condition, which only the layout settles


# Each of these is known by its identity, and has no text of its own.
MOVE = Form()
JUMP = Form()
PANIC = Form()
PROLOGUE = Form()


@dataclass(slots=True, eq=False, repr=False)
class Instruction:
    """In `text`, `{0}` stands for the result and `{1}`, `{2}`… for the operands in `uses`."""

    form: Form
    text: str
    result: int | None
    uses: list[int]
    span: Span | None
    foldable: int = 0  # a bit for each of `uses`; any one of those may be a slot
    relation: Any = None  # the `Condition` of a branch, a check or a conditional move
    aux: Any = None  # the message of a panic, if it is or may lead to one

    def copy(self) -> Instruction:
        operands = self.result, self.uses.copy()
        details = self.foldable, self.relation, self.aux
        return Instruction(self.form, self.text, *operands, self.span, *details)

    def is_self_move(self) -> bool:
        return self.form is MOVE and self.result == self.uses[0]

    def copies_first_operand(self) -> bool:
        """Whether it may be a slot without counting as the one access to memory. If the operands
        may swap, it must also do as the second."""
        return self.form.tied and (not self.form.commutative or bool(self.foldable & 0b10))

    def rename(self, names: dict[int, int]) -> None:
        self.uses = [names.get(operand, operand) for operand in self.uses]
        if self.result in names:
            self.result = names[self.result]


def move(destination: int, source: int, span: Span | None = None) -> Instruction:
    return Instruction(MOVE, "", destination, [source], span)


def jump(span: Span | None = None) -> Instruction:
    return Instruction(JUMP, "", None, [], span)


class Block:
    """Instructions, of which the last ends the block. A check may leave it sooner, to panic."""

    __slots__ = ("frequency", "instructions", "loop", "probabilities", "successors")

    def __init__(self, frequency: float, loop: Loop | None) -> None:
        self.instructions: list[Instruction] = []
        self.successors: list[Block] = []
        self.probabilities: list[float] = []  # the chance of each successor
        self.frequency = frequency  # estimated runs for each run of the function
        self.loop = loop  # the innermost around it

    def jumps_by_table(self) -> bool:
        return len(self.successors) > 2


Area: TypeAlias = Literal["outgoing", "anchor", "root", "private", "incoming"]


class FixedSlot(NamedTuple):
    """The place of a slot that the allocator does not choose."""

    area: Area
    number: int  # of its first word in the area
    register_class: RegisterClass = RegisterClass.GENERAL


class Code:
    """The machine code of one function."""

    def __init__(
        self, name: str, span: Span | None, files: Mapping[RegisterClass, RegisterFile]
    ) -> None:
        self.name = name
        self.span = span
        self.blocks: list[Block] = []  # the entry first
        self.files = files
        # The class of each register, and then of each temporary.
        self.classes = [name for name, file in files.items() for _ in file.allocatable]
        self.first_temporary = len(self.classes)
        self.references: set[int] = set()  # the temporaries that concern the collector
        self.constants: dict[int, Instruction] = {}  # temporaries that are cheap to rematerialise
        self.slots: dict[FixedSlot, int] = {}
        # The pieces of a split temporary hold one value wherever two are live, and share its slot.
        self.split_parents: dict[int, int] = {}

    def temporary(self, register_class: RegisterClass, reference: bool = False) -> int:
        made = len(self.classes)
        self.classes.append(register_class)
        if reference:
            self.references.add(made)
        return made

    def temporary_for(self, kind: Kind) -> int:
        return self.temporary(kind.register_class, kind is Kind.REFERENCE)

    def temporary_like(self, other: int) -> int:
        return self.temporary(self.class_of(other), self.holds_reference(other))

    def split_child(self, temporary: int) -> int:
        piece = self.temporary_like(temporary)
        self.split_parents[piece] = self.split_parents.setdefault(temporary, temporary)
        return piece

    def slot_of(self, temporary: int) -> int:
        return ~self.split_parents.get(temporary, temporary)

    def class_of(self, operand: int) -> RegisterClass:
        return self.classes[operand if operand >= 0 else ~operand]

    def file_of(self, operand: int) -> RegisterFile:
        return self.files[self.class_of(operand)]

    def classes_in_use(self) -> list[RegisterClass]:
        return sorted(set(self.classes[self.first_temporary :]))

    def holds_reference(self, operand: int) -> bool:
        return (operand if operand >= 0 else ~operand) in self.references

    def fixed_slot(self, fixed: FixedSlot) -> int:
        if fixed not in self.slots:
            self.slots[fixed] = ~self.temporary(fixed.register_class, fixed.area == "root")
        return self.slots[fixed]

    def instructions(self) -> Iterator[Instruction]:
        for block in self.blocks:
            yield from block.instructions

    def predecessors(self) -> dict[Block, list[Block]]:
        sources: dict[Block, list[Block]] = {block: [] for block in self.blocks}
        for block in self.blocks:
            for successor in block.successors:
                sources[successor].append(block)
        return sources

    def drop_unreachable(self) -> None:
        reached = reachable(self.blocks[:1])
        self.blocks = [block for block in self.blocks if block in reached]

    def insert_on_edge(self, source: Block, edge: int, instructions: list[Instruction]) -> Block:
        """Run `instructions` on the way to `source.successors[edge]`, in a new block."""
        target = source.successors[edge]
        frequency = source.frequency * source.probabilities[edge]
        middle = Block(frequency, common_loop(source.loop, target.loop))
        middle.instructions = [*instructions, jump(source.instructions[-1].span)]
        middle.successors, middle.probabilities = [target], [1.0]
        source.successors[edge] = middle
        self.blocks.append(middle)
        return middle


def common_loop(first: Loop | None, second: Loop | None) -> Loop | None:
    """The innermost loop that holds both."""
    while first and second and first is not second:
        if first.depth >= second.depth:
            first = first.parent
        else:
            second = second.parent
    return first if second else None


def reachable(starts: list[Block]) -> set[Block]:
    return set(postorder(starts, lambda block: block.successors))


def ranks(code: Code) -> dict[Block, int]:
    """Each block's place in reverse postorder, with the likelier successor first."""
    order = postorder(code.blocks[:1], _likelier_last)
    return {block: number for number, block in enumerate(reversed(order))}


def _likelier_last(block: Block) -> list[Block]:
    chances = block.probabilities
    first_is_likelier = len(chances) > 1 and chances[0] >= chances[1]
    return block.successors[::-1] if first_is_likelier else block.successors
