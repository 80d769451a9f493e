"""The places that loads and stores name, and whether two of one region can be the same.

Two operations that allocate give two objects, and neither gives one that was passed in. Accesses
are taken to be in bounds. An address names values, which the next trip of a loop may change: so
compare two addresses only if no value that they name is defined again between them.
"""

from typing import NamedTuple

from dragonet.lir.arithmetic import unsigned
from dragonet.optimizer.ir.folding import split_constant
from dragonet.optimizer.ir.model import Op, Value
from dragonet.optimizer.ir.operations import ALLOCATIONS

_KNOWN_ORIGINS = ALLOCATIONS | {Op.PARAMETER}


class Address(NamedTuple):
    region: str
    object: Value
    base: Value | None  # the index without its constant part
    offset: int

    def may_overlap(self, other: "Address") -> bool:
        # Objects do not overlap, so different offsets are different places whatever the objects.
        if self.region != other.region or (self.base is other.base and self.offset != other.offset):
            return False
        return may_be_same_object(self.object, other.object)


def may_be_same_object(first: Value, second: Value) -> bool:
    if first is second or first.op is second.op is Op.PARAMETER:
        return True
    return first.op not in _KNOWN_ORIGINS or second.op not in _KNOWN_ORIGINS


def address_operands(access: Value) -> list[Value]:
    """The object of a load or a store, and its index if it has one."""
    return access.args[1:] if access.op is Op.STORE else access.args


def address_of(access: Value) -> Address:
    object_, *index = address_operands(access)
    base, elements = split_constant(index[0]) if index else (None, 0)
    offset = unsigned(access.access.offset + elements * access.access.width)
    return Address(access.access.region, object_, base, offset)
