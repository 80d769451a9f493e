"""Which references each safepoint must show to the collector, by liveness over bit sets."""

from typing import NamedTuple

from dragonet.optimizer.ir.cfg import reverse_postorder
from dragonet.optimizer.ir.model import Block, Function, Kind, Op, Value
from dragonet.optimizer.ir.operations import ALLOCATIONS
from dragonet.support.dataflow import solve

# Saving each live reference around each safepoint can be quadratic. Past this many saves, they
# live in the frame throughout, and may keep dead objects until the function returns.
_MOST_SAVES = 5_000


class Roots(NamedTuple):
    movable: list[Value]  # the references that are live across some safepoint
    saved: dict[Value, list[Value]] | None  # those of each safepoint; None if all are resident


def is_safepoint(value: Value) -> bool:
    return value.op in ALLOCATIONS or (value.op is Op.CALL and value.site.collects)


def find_roots(function: Function) -> Roots:
    defined = [*function.parameters, *(v for b in function.blocks for v in (*b.phis, *b.values))]
    references = [value for value in defined if value.kind is Kind.REFERENCE]
    across = _live_across(function, {value: 1 << n for n, value in enumerate(references)})

    def members(bits: int) -> list[Value]:
        found = []
        while bits:
            found.append(references[(bits & -bits).bit_length() - 1])
            bits &= bits - 1
        return found

    movable = 0
    for bits in across.values():
        movable |= bits
    if sum(bits.bit_count() for bits in across.values()) > _MOST_SAVES:
        return Roots(members(movable), None)
    return Roots(members(movable), {point: members(bits) for point, bits in across.items()})


def _live_across(function: Function, bit: dict[Value, int]) -> dict[Value, int]:
    across: dict[Value, int] = {}
    live_in = dict.fromkeys(function.blocks, 0)
    passed = dict.fromkeys(function.blocks, 0)  # what each block gives to its successors' phis
    for block in function.blocks:
        for phi in block.phis:
            for predecessor, argument in zip(block.predecessors, phi.args, strict=True):
                passed[predecessor] |= bit.get(argument, 0)

    def transfer(block: Block) -> bool:
        live = passed[block]
        for successor in block.successors:
            live |= live_in[successor]
        for value in reversed(block.contents()):
            live &= ~bit.get(value, 0)
            if is_safepoint(value):
                across[value] = live
            if value.op is not Op.PHI:
                for argument in value.args:
                    live |= bit.get(argument, 0)
        before, live_in[block] = live_in[block], live
        return live != before

    solve(reversed(reverse_postorder(function)), lambda block: block.predecessors, transfer)
    return across
