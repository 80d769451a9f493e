"""Stack maps: for each safepoint, the places that hold live references.

They come from liveness over places instead of temporaries. A reference may stay in any register
that a call preserves, since the map of each frame also says where it saved the registers of its
caller. `runtime/c/stack_maps.c` reads the tables.
"""

from dragonet.codegen.allocation.frames import Placement
from dragonet.codegen.allocation.liveness import solve_backward
from dragonet.codegen.machine.code import Block, Code, Instruction
from dragonet.codegen.machine.target import Frame

_BITS = 32


def live_references(code: Code, placement: Placement) -> dict[Instruction, int]:
    """For each safepoint, a bit for each place whose reference is live across it."""
    safepoints = [instruction for instruction in code.instructions() if instruction.form.safepoint]
    places = placement.places
    roots = [slot for fixed, slot in code.slots.items() if fixed.area == "root"]
    if roots or not safepoints or not code.references:
        return dict.fromkeys(safepoints, sum(1 << places[slot] for slot in roots))

    references = code.references | {~temporary for temporary in code.references}
    maps: dict[Instruction, int] = {}
    live_in = dict.fromkeys(code.blocks, 0)

    def transfer(block: Block) -> bool:
        live = 0
        for successor in block.successors:
            live |= live_in[successor]
        for instruction in reversed(block.instructions):
            if instruction.result is not None:
                live &= ~(1 << places[instruction.result])
            if instruction.form.safepoint:
                maps[instruction] = live
            for operand in instruction.uses:
                if operand in references:
                    live |= 1 << places[operand]
        before, live_in[block] = live_in[block], live
        return live != before

    solve_backward(code, transfer)
    return maps


class StackMaps:
    """The table of a module's safepoints. Equal maps are stored once."""

    def __init__(self, registers: int) -> None:
        self._registers = registers
        self._safepoints: list[str] = []
        self._starts: dict[tuple[Frame, int], int] = {}
        self._maps: list[str] = []
        self._size = 0

    def add(self, return_label: str, frame: Frame, live: int) -> None:
        if (frame, live) not in self._starts:
            self._starts[frame, live] = self._size
            fields = self._fields(frame, live)
            self._maps.append("\t.long " + ", ".join(fields))
            self._size += len(fields)
        start = self._starts[frame, live]
        self._safepoints.append(f"\t.long {return_label} - dragonet_code, {start}")

    def _fields(self, frame: Frame, live: int) -> list[str]:
        """A `struct map`."""
        slots, registers = divmod(live, 1 << self._registers)
        saved = sum(1 << register for register in frame.saved if register < _BITS)
        packed = slots.to_bytes(-(-slots.bit_length() // _BITS) * 4, "little")
        bitmap = [hex(word) for word in memoryview(packed).cast("I")]
        counts = [frame.words, frame.first_saved, live.bit_count(), len(bitmap)]
        return [*map(str, counts), hex(saved), hex(registers), *bitmap]

    def lines(self) -> list[str]:
        return [
            "\t.globl dragonet_safepoint_count, dragonet_safepoints, dragonet_maps",
            f"dragonet_safepoint_count:\n\t.long {len(self._safepoints)}",
            "dragonet_safepoints:",
            *self._safepoints,
            "dragonet_maps:",
            *self._maps,
        ]
