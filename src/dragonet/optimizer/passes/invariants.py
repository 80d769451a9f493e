"""Loop-invariant code motion, from the innermost loop out.

What cannot fault moves from anywhere in a loop. A check, or what relies on one, moves only if the
loop would begin with it anyway: from the header, with no other check and no call before it.
"""

from dragonet.optimizer.effects import Effects
from dragonet.optimizer.ir import PURE, Block, Function, Module, Op, Value
from dragonet.optimizer.loops import Loop, add_preheaders, loop_nest
from dragonet.optimizer.speculation import Speculation
from dragonet.optimizer.uses import homes

_MOVABLE = PURE | {Op.LOAD, Op.CHECK}


def run_on_module(module: Module) -> None:
    effects = Effects(module)
    for function in module.functions.values():
        if loop_nest(function).loops:
            _Motion(function, effects).run()


class _Motion:
    def __init__(self, function: Function, effects: Effects) -> None:
        self.nest = add_preheaders(function)
        self.effects = effects
        self.written = effects.loop_writes(function)
        self.homes = homes(function)
        self.speculation = Speculation(function)

    def run(self) -> None:
        for loop in self.nest.loops:
            preheader = loop.preheader
            for block in loop.blocks:
                if not block.cold:
                    self.hoist(block, loop, preheader)

    def hoist(self, block: Block, loop: Loop, preheader: Block) -> None:
        comes_first = block is loop.header
        staying = []
        for value in block.values:
            if self.is_invariant(value, loop) and (
                comes_first or self.speculation.is_safe(value, preheader)
            ):
                preheader.values.append(value)
                self.homes[value] = preheader
                if value.op is Op.CHECK:
                    self.speculation.learn(preheader, value.aux.relation, *value.args)
            else:
                staying.append(value)
                comes_first = comes_first and value.op is not Op.CHECK and value.op is not Op.CALL
        block.values = staying

    def is_invariant(self, value: Value, loop: Loop) -> bool:
        if value.op not in _MOVABLE:
            return False
        for argument in value.args:
            if argument in self.homes and self.nest.contains(loop, self.homes[argument]):
                return False
        return value.op is not Op.LOAD or not self.effects.region(value.aux) & self.written[loop]
