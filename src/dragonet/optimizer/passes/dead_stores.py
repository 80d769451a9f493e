"""Dead store elimination: a store that the same block repeats before anything can read it.

Most are the zeros of a new record. A collection reads references. A panic reads nothing, unless
the module survives it.
"""

from dragonet.optimizer.analysis.addresses import Address, address_of
from dragonet.optimizer.editing.dead_code import sweep
from dragonet.optimizer.ir.model import Block, Module, Op, Value
from dragonet.optimizer.ir.operations import MAY_PANIC, SAFEPOINTS


def run_on_module(module: Module) -> None:
    readers = SAFEPOINTS | MAY_PANIC if module.survives_panics else SAFEPOINTS
    for function in module.functions.values():
        for block in function.blocks:
            _remove_overwritten(block, readers)
        sweep(function)


def _remove_overwritten(block: Block, readers: frozenset[Op]) -> None:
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
        elif value.op in readers:
            overwritten.clear()
        kept.append(value)
    block.values = kept[::-1]
