"""Copying of blocks within a function, and the repair of SSA form afterwards.

A copied value and its original count as assignments to one variable, and each use of either as a
read of it. So a copy starts with the arguments of its original, a pass only has to draw the edges,
and `finish` puts the variables into SSA form.
"""

from dragonet.optimizer.ir.cfg import add_edge_like, remove_unreachable
from dragonet.optimizer.ir.model import Block, Function, Kind, Value
from dragonet.optimizer.ssa.construction import Variables


class Copier:
    def __init__(self, function: Function) -> None:
        self._function = function
        self._variable: dict[Value, Value] = {}  # the first of each family, for each of its members

    def copy(self, blocks: list[Block], cold: bool = False) -> dict[Block, Block]:
        """The copies lead where the originals lead. No edge enters them from outside yet."""
        copies = {block: Block(cold or block.cold) for block in blocks}
        entered = {successor for block in blocks for successor in block.successors}
        for block, copy in copies.items():
            # Jump threading copies a join once for each edge, and must not scan them each time.
            sources = block.predecessors if block in entered else []
            inside = [n for n, source in enumerate(sources) if source in copies]
            copy.predecessors = [copies[sources[n]] for n in inside]
            copy.phis = [self._copy(phi, [phi.args[n] for n in inside]) for phi in block.phis]
            copy.values = [self._copy(value, value.args.copy()) for value in block.values]
            copy.terminator = block.terminator.clone()
        for block, copy in copies.items():
            for successor in block.successors:
                if successor in copies:
                    copy.successors.append(copies[successor])
                else:
                    add_edge_like(copy, successor, block)
        self._function.blocks += copies.values()
        return copies

    def _copy(self, value: Value, args: list[Value]) -> Value:
        copy = Value(value.op, value.kind, args, value.aux, value.span)
        if value.kind is not Kind.NONE:
            self._variable[copy] = self._variable.setdefault(value, value)
        return copy

    def finish(self) -> None:
        function, families = self._function, self._variable
        remove_unreachable(function)
        variables = Variables()
        for block in function.blocks:
            for phi in block.phis:
                if phi in families:
                    variables.write(families[phi], block, phi)
            for value in (*block.values, block.terminator):
                for number, used in enumerate(value.args):
                    if used in families:
                        value.args[number] = variables.read(families[used], block, used.kind)
                if value in families:
                    variables.write(families[value], block, value)
        for block in function.blocks:
            for phi in block.phis:
                for number, argument in enumerate(phi.args):
                    if argument in families:
                        source = block.predecessors[number]
                        phi.args[number] = variables.read(families[argument], source, phi.kind)
        variables.resolve(function)
