"""Dead store elimination: a store that the same block repeats before anything can read it.

Most are the zeros of a new record. A panic reads nothing, but a collection reads references.
"""

from dragonet.optimizer.analysis.addresses import Address, address_of
from dragonet.optimizer.editing.dead_code import sweep
from dragonet.optimizer.ir.model import Block, Function, Op, Value
from dragonet.optimizer.ir.operations import SAFEPOINTS


def run(function: Function) -> None:
    for block in function.blocks:
        _remove_overwritten(block)
    sweep(function)


def _remove_overwritten(block: Block) -> None:
    overwritten: dict[str, set[Address]] = {}  # by region
    kept: list[Value] = []
    for value in reversed(block.values):
        if value.op is Op.STORE:
            address = address_of(value)
            places = overwritten.setdefault(address.region, set())
            if address in places:
                continue
            places.add(address)
        elif value.op is Op.LOAD:
            overwritten.pop(value.access.region, None)
        elif value.op in SAFEPOINTS:
            overwritten.clear()
        kept.append(value)
    block.values = kept[::-1]
