"""Loop-invariant code motion, from the innermost loop out.

What cannot fault moves from anywhere in a loop. A check, what relies on one, or a pure call moves
only if the loop would begin with it anyway: from the header, with nothing before it that may panic.
If the module survives a panic, no store may come before it either.
"""

from dragonet.optimizer.analysis.effects import Effects
from dragonet.optimizer.analysis.loops import Loop, add_preheaders, loop_nest
from dragonet.optimizer.analysis.speculation import Speculation
from dragonet.optimizer.analysis.uses import defining_blocks
from dragonet.optimizer.editing.dead_code import skip_copies, sweep
from dragonet.optimizer.ir.model import Block, Function, Module, Op, Value
from dragonet.optimizer.ir.operations import MAY_PANIC, PURE, UNCHECKED, WRITES

_MOVABLE = PURE | {Op.LOAD, Op.CHECK, Op.CALL, *UNCHECKED}


def run_on_module(module: Module) -> None:
    effects = Effects(module)
    barriers = MAY_PANIC | WRITES if module.survives_panics else MAY_PANIC
    for function in module.functions.values():
        if loop_nest(function).loops:
            _Motion(function, effects, barriers).run()
            sweep(function)


class _Motion:
    def __init__(self, function: Function, effects: Effects, barriers: frozenset[Op]) -> None:
        self.barriers = barriers
        self.nest = add_preheaders(function)
        self.effects = effects
        self.written = effects.loop_writes(function)
        self.block_of = defining_blocks(function)
        self.speculation = Speculation(function)
        self.hoisted: dict[tuple[object, ...], Value] = {}  # from the current loop

    def run(self) -> None:
        for loop in self.nest.loops:
            self.hoisted.clear()
            preheader = loop.preheader
            for block in loop.blocks:
                if not block.cold:
                    self.visit(block, loop, preheader)

    def visit(self, block: Block, loop: Loop, preheader: Block) -> None:
        comes_first = block is loop.header
        staying = []
        for value in block.values:
            skip_copies(value)
            if self.is_invariant(value, loop) and (
                comes_first or self.speculation.is_safe(value, preheader)
            ):
                self.hoist(value, preheader)
            else:
                staying.append(value)
                comes_first = comes_first and value.op not in self.barriers
        block.values = staying

    def hoist(self, value: Value, preheader: Block) -> None:
        """Different arms often bring the same value, and one is enough."""
        first = self.hoisted.setdefault((value.op, value.aux, *value.args), value)
        if first is not value:
            value.replace_with(first)
            return
        preheader.values.append(value)
        self.block_of[value] = preheader
        if value.op is Op.CHECK:
            self.speculation.learn(preheader, value.check.relation, *value.args)

    def is_invariant(self, value: Value, loop: Loop) -> bool:
        if value.op not in _MOVABLE:
            return False
        for argument in value.args:
            if argument in self.block_of and self.nest.contains(loop, self.block_of[argument]):
                return False
        if value.op is Op.CALL:
            summary = self.effects.of_call(value)
            return summary.is_pure and not summary.reads & self.written[loop]
        return value.op is not Op.LOAD or not self.effects.region(value.access) & self.written[loop]
