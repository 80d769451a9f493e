"""Where an operation can run ahead of its place without a risk of a fault.

A value never changes, nor does the length of an array. So what a check or a branch has shown holds
in every block that it dominates. A removed check is no witness, as its proof may have rested on
the branches around it. `never_nil` rests on no branch: it holds wherever the value is computed.
A field of an `$any` is reached through a CAST, which stays below its test, and so do the loads.
"""

from collections import defaultdict

from dragonet.optimizer.analysis.addresses import address_operands
from dragonet.optimizer.analysis.dominance import dominators
from dragonet.optimizer.analysis.relations import condition_on_entry
from dragonet.optimizer.ir.model import ZERO, Block, Function, Op, Relation, Value
from dragonet.optimizer.ir.operations import ALLOCATIONS, SPECULATABLE

_MOST_WITNESSES = 8
_OBJECTS = ALLOCATIONS | {Op.GLOBALS, Op.CAST}


class Speculation:
    """Knows the blocks at whose end an object is not nil, or an index is inside an array."""

    def __init__(self, function: Function) -> None:
        self._never_nil = function.never_nil
        self._tree = dominators(function)
        self._witnesses: defaultdict[tuple[Value, ...], list[Block]] = defaultdict(list)
        for block in function.blocks:
            if condition := condition_on_entry(block, self._tree):
                self.learn(block, *condition)
            for value in block.values:
                if value.op is Op.CHECK:
                    self.learn(block, value.check.relation, *value.args)

    def learn(self, block: Block, relation: Relation, left: Value, right: Value) -> None:
        if relation == "ne" and right is ZERO:
            self._witnesses[left,].append(block)
        elif relation == "ult" and right.op is Op.LENGTH:
            self._witnesses[right.args[0], left].append(block)
        elif relation == "ugt" and left.op is Op.LENGTH:
            self._witnesses[left.args[0], right].append(block)

    def is_safe(self, value: Value, block: Block) -> bool:
        """Whether a value could be computed at the end of a block that its operands dominate."""
        if value.op in (Op.LOAD, Op.STORE, Op.LENGTH, Op.HEADER):
            return self.is_valid(tuple(address_operands(value)), block)
        return value.op in SPECULATABLE

    def is_valid(self, address: tuple[Value, ...], block: Block) -> bool:
        """The same for an object, or an array and an index."""
        if len(address) == 1 and (address[0] in self._never_nil or address[0].op in _OBJECTS):
            return True
        witnesses = self._witnesses.get(address, [])[-_MOST_WITNESSES:]
        return any(self._tree.dominates(witness, block) for witness in witnesses)
