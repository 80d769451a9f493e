"""Liveness: the backward data-flow problem, solved with a work list over bit sets."""

from collections.abc import Iterable

from dragonet.codegen.machine import Block, Code


def solve(code: Code, used: dict[Block, int], defined: dict[Block, int]) -> dict[Block, int]:
    """What is live at the end of each block, given what each reads first and what it writes."""
    live_in = used.copy()
    live_out = dict.fromkeys(code.blocks, 0)
    predecessors = code.predecessors()
    pending = dict.fromkeys(code.blocks)
    while pending:
        block, _ = pending.popitem()
        live = 0
        for successor in block.successors:
            live |= live_in[successor]
        if live != live_out[block]:
            live_out[block] = live
            live = used[block] | live & ~defined[block]
            if live != live_in[block]:
                live_in[block] = live
                for predecessor in predecessors[block]:
                    pending[predecessor] = None
    return live_out


def members(bits: int) -> list[int]:
    found = []
    while bits:
        highest = bits.bit_length() - 1
        found.append(highest)
        bits ^= 1 << highest
    return found


class Liveness:
    """Of the temporaries. Most never leave their block, and only the others get a bit."""

    def __init__(self, code: Code) -> None:
        self._operands: list[int] = []
        self._numbers: dict[int, int] = {}
        summaries = {block: _summary(block) for block in code.blocks}
        for exposed, _ in summaries.values():
            for operand in exposed:
                if operand not in self._numbers and operand >= code.first_temporary:
                    self._numbers[operand] = len(self._operands)
                    self._operands.append(operand)
        self._used = {block: self.bits(exposed) for block, (exposed, _) in summaries.items()}
        self._defined = {block: self.bits(written) for block, (_, written) in summaries.items()}
        self._live_out = solve(code, self._used, self._defined)
        self._decoded: dict[int, list[int]] = {}

    def bits(self, operands: Iterable[int | None]) -> int:
        numbers, bits = self._numbers, 0
        for operand in operands:
            if operand in numbers:
                bits |= 1 << numbers[operand]
        return bits

    def crosses_blocks(self, temporary: int) -> bool:
        return temporary in self._numbers

    def live_out(self, block: Block, ignored_bits: int = 0) -> list[int]:
        return self._decode(self._live_out[block] & ~ignored_bits)

    def live_in(self, block: Block) -> list[int]:
        return self._decode(self._used[block] | self._live_out[block] & ~self._defined[block])

    def _decode(self, bits: int) -> list[int]:
        if bits not in self._decoded:
            self._decoded[bits] = [self._operands[number] for number in members(bits)]
        return self._decoded[bits]


def _summary(block: Block) -> tuple[list[int], set[int | None]]:
    """What a block reads before it writes it, and what it writes."""
    exposed: list[int] = []
    written: set[int | None] = set()
    for instruction in block.instructions:
        for operand in instruction.uses:
            if operand not in written:
                exposed.append(operand)
        written.add(instruction.result)
    return exposed, written
