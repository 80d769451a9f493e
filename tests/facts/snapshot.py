"""A copy of a module as it was before a pass, which can say what the pass then did."""

from copy import copy
from functools import cached_property

from dragonet.optimizer.ir.model import Block


class Snapshot:
    """Observers may change `module`, and so never disturb the compilation that they check."""

    def __init__(self, module):
        self._changing = module
        self.copies = {}  # of values and blocks
        self.module = copy(module)
        self.module.functions = {name: self._copy(f) for name, f in module.functions.items()}

    @cached_property
    def originals(self):
        """For each value and block, the one that the pass has worked on."""
        return {twin: original for original, twin in self.copies.items()}

    @cached_property
    def _remaining(self):
        blocks = [block for each in self._changing.functions.values() for block in each.blocks]
        return {*blocks, *(value for block in blocks for value in block.values)}

    def is_removed(self, value_or_block):
        return self.originals[value_or_block] not in self._remaining

    def _copy(self, function):
        copies = self.copies
        values = [value for block in function.blocks for value in block.contents()]
        copies.update({value: value.clone() for value in function.parameters + values})
        copies.update({block: Block(block.cold) for block in function.blocks})

        def copied(items):
            return list(map(copies.get, items, items))

        for value in values:
            copies[value].args = copied(value.args)
        for block in function.blocks:
            twin = copies[block]
            twin.phis, twin.values = copied(block.phis), copied(block.values)
            twin.terminator = copies[block.terminator]
            twin.predecessors = copied(block.predecessors)
            twin.successors = copied(block.successors)
        twin = copy(function)
        twin.parameters, twin.blocks = copied(function.parameters), copied(function.blocks)
        twin.never_nil = {copies[value] for value in function.never_nil if value in copies}
        twin.analyses = {}
        return twin


def values_of(function, *ops):
    """The phis, values and terminators of a function, or those with one of `ops`."""
    values = [value for block in function.blocks for value in block.contents()]
    return [value for value in values if value.op in ops] if ops else values
