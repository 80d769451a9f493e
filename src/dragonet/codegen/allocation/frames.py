"""Frames: what lies where in one, and which blocks need one at all (shrink-wrapping).

From the stack pointer up, a frame holds outgoing arguments, a frame anchor, the fixed roots,
spilled temporaries, saved registers and the return address. Incoming arguments lie above it.
"""

from typing import NamedTuple

from dragonet.codegen.allocation.allocator import Allocation
from dragonet.codegen.machine.code import PROLOGUE, Block, Code, Instruction, reachable
from dragonet.codegen.machine.target import Frame, Target

_AREAS = ("outgoing", "anchor", "root", "private")


class Placement(NamedTuple):
    """Where each operand is. A place is a register's number, or that of a word of the frame plus
    the number of registers."""

    places: dict[int, int]
    frame: Frame
    framed: set[Block]  # the blocks that run inside the frame, or begin with the prologue
    clobbers: frozenset[int]  # the registers that a call of this function may change


def place(code: Code, allocation: Allocation, target: Target) -> Placement:
    """Lay out the frame, and put a prologue on each edge that leads into a block that needs it."""
    places = {t: r for t, r in enumerate(allocation.registers) if r is not None}
    first_word = code.first_temporary
    fixed_slots = sorted(code.slots)
    end = first_word
    for area in _AREAS:
        start = end
        for fixed in [fixed for fixed in fixed_slots if fixed.area == area]:
            word = places[code.slots[fixed]] = end if area == "private" else start + fixed.number
            end = max(end, word + code.files[fixed.register_class].slot_words)
    places |= {slot: end + word for slot, word in allocation.slots.items()}
    ends = [places[slot] + code.file_of(slot).slot_words for slot in allocation.slots]
    slot_words = max(ends, default=end) - first_word

    written, needing_frame, calls = _register_and_frame_use(code, places, target)
    saved = tuple(sorted(written & target.callee_saved))
    words = slot_words + len(saved) + 1
    if calls or target.link_register:
        words += words % 2
    for fixed in fixed_slots:
        if fixed.area == "incoming":
            places[code.slots[fixed]] = first_word + words + fixed.number
    framed = reachable(needing_frame)
    _add_prologues(code, framed)
    return Placement(places, Frame(words, saved), framed, frozenset(written - target.callee_saved))


def _register_and_frame_use(
    code: Code, places: dict[int, int], target: Target
) -> tuple[set[int], list[Block], bool]:
    """The registers that the function writes, the blocks that need the frame, and if it calls."""
    in_frame = {
        operand
        for operand in (*places, *code.slots.values())
        if operand < 0 or places[operand] in target.callee_saved
    }
    results: set[int | None] = set()
    clobbered: set[int] = set()
    needing_frame: list[Block] = []
    calls = False
    for block in code.blocks:
        needs = False
        for instruction in block.instructions:
            form = instruction.form
            results.add(instruction.result)
            if form.clobbers and instruction.text:
                clobbered |= form.clobbers
            if form.calls:
                needs = calls = True
            elif not needs:
                needs = instruction.result in in_frame or not in_frame.isdisjoint(instruction.uses)
        if needs:
            needing_frame.append(block)
    written = {places[result] for result in results if result is not None and result >= 0}
    return written | clobbered, needing_frame, calls


def _add_prologues(code: Code, framed: set[Block]) -> None:
    def prologue() -> Instruction:
        return Instruction(PROLOGUE, "", None, [], code.span)

    if code.blocks[0] in framed:
        code.blocks[0].instructions.insert(0, prologue())
    for block in [block for block in code.blocks if block not in framed]:
        for number, successor in enumerate(block.successors):
            if successor in framed:
                framed.add(code.insert_on_edge(block, number, [prologue()]))
