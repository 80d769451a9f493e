"""Scalar replacement: an object that is only loaded from and stored to becomes variables.

This takes records, and arrays that are indexed by constants. An object that reaches a phi, a call
or an object that stays, escapes, and stays.
"""

from dragonet.optimizer.analysis.addresses import address_of, address_operands
from dragonet.optimizer.ir.model import Function, Kind, Op, Value, zero_of
from dragonet.optimizer.passes import simplify_cfg, value_numbering
from dragonet.optimizer.ssa.construction import Variables

MOST_ELEMENTS = 16
MOST_LEVELS = 4  # of objects that hold each other


def run(function: Function) -> None:
    for _ in range(MOST_LEVELS):
        local = _local_objects(function)
        if not local:
            return
        _replace(function, local)
        # What only these held may now be local, once its phis and its nil checks are gone.
        simplify_cfg.run(function)
        value_numbering.run(function)


def _replace(function: Function, local: set[Value]) -> None:
    places: dict[Value, dict[int, Kind]] = {object_: {} for object_ in local}
    accesses = {}
    for block in function.blocks:
        for value in block.values:
            if value.op in (Op.LOAD, Op.STORE) and address_operands(value)[0] in local:
                address = address_of(value)
                accesses[value] = address.object, address.offset
                content = value.args[0] if value.op is Op.STORE else value
                places[address.object][address.offset] = content.kind
    variables = Variables()
    for block in function.blocks:
        for value in block.values:
            if value in local:
                for offset, kind in sorted(places[value].items()):
                    variables.write((value, offset), block, zero_of(kind))
            elif value in accesses and value.op is Op.STORE:
                variables.write(accesses[value], block, value.args[0])
            elif value in accesses:
                value.replace_with(variables.read(accesses[value], block, value.kind))
        block.values = [v for v in block.values if v not in local and v not in accesses]
    variables.resolve(function)


def _local_objects(function: Function) -> set[Value]:
    local = {value for block in function.blocks for value in block.values if _is_small(value)}
    if local:
        local.difference_update(*map(_escaping, function.contents()))
    return local


def _is_small(value: Value) -> bool:
    if value.op is Op.NEW_ARRAY:
        length = value.args[0]
        return length.op is Op.CONST and 0 <= length.number <= MOST_ELEMENTS
    return value.op is Op.NEW


def _escaping(value: Value) -> list[Value]:
    if value.op in (Op.LOAD, Op.STORE) and value.access.width > 1 and not address_of(value).base:
        return value.args[:1] if value.op is Op.STORE else []
    return value.args
