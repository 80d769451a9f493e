"""Loop versioning: an innermost loop gets a version without the checks that its guards cover.

If a guard fails, the loop runs as it was written, and so panics at the same point, if at all.
"""

from dragonet.optimizer.analysis.dominance import dominators
from dragonet.optimizer.analysis.effects import Effects
from dragonet.optimizer.analysis.guards import Guards
from dragonet.optimizer.analysis.induction import initial
from dragonet.optimizer.analysis.loops import Loop, add_preheaders, loop_nest
from dragonet.optimizer.analysis.speculation import Speculation
from dragonet.optimizer.analysis.uses import size
from dragonet.optimizer.ir.cfg import add_edge, branch, jump, move_terminator
from dragonet.optimizer.ir.model import Block, Function, Module, Op
from dragonet.optimizer.ssa.copying import Copier

LARGEST = 200
CALL_COST = 20
LEAST_GAIN = 0.08  # of the work of a trip


def run_on_module(module: Module) -> None:
    effects = Effects(module)
    for function in module.functions.values():
        if any(map(_is_candidate, loop_nest(function).loops)):
            _version_loops(function, effects)


def _is_candidate(loop: Loop) -> bool:
    if loop.header.cold or size(loop.blocks) > LARGEST or not loop.is_innermost():
        return False
    return any(value.op is Op.CHECK for block in loop.blocks for value in block.values)


def _version_loops(function: Function, effects: Effects) -> None:
    loops = [loop for loop in add_preheaders(function).loops if _is_candidate(loop)]
    tree, speculation = dominators(function), Speculation(function)
    written = effects.loop_writes(function)
    plans = [Guards(loop, tree, speculation, effects, written[loop]) for loop in loops]
    if plans := [plan for plan in plans if _is_profitable(plan)]:
        copier = Copier(function)
        for plan in plans:
            _version(plan, function, copier)
        copier.finish()


def _is_profitable(plan: Guards) -> bool:
    blocks = plan.loop.blocks
    calls = sum(value.op is Op.CALL for block in plan.on_every_trip for value in block.values)
    if not any(value.op is Op.CHECK for value in plan.removable):
        return False
    return len(plan.removable) >= LEAST_GAIN * (size(blocks) + CALL_COST * calls)


def _version(plan: Guards, function: Function, copier: Copier) -> None:
    loop, block = plan.loop, plan.loop.preheader
    span = loop.header.terminator.span
    fallback = _checked_version(loop, function, copier)
    placed = 0
    for condition, needed in plan.conditions.items():
        block.values += plan.values[placed:needed]
        placed = needed
        passed = Block()
        move_terminator(passed, block)
        block.terminator = branch(*condition, span)
        add_edge(block, passed)
        add_edge(block, fallback)
        function.blocks.append(passed)
        block = passed
    block.values += plan.values[placed:]
    for block in loop.blocks:
        block.values = [value for value in block.values if value not in plan.removable]


def _checked_version(loop: Loop, function: Function, copier: Copier) -> Block:
    """Copy the loop, and return a preheader for the copy."""
    header = copier.copy(loop.blocks, cold=True)[loop.header]
    preheader = Block(cold=True)
    preheader.terminator = jump()
    add_edge(preheader, header)
    for phi, copy in zip(loop.header.phis, header.phis, strict=True):
        copy.args.append(initial(phi, loop))
    function.blocks.append(preheader)
    return preheader
