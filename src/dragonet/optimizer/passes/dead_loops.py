"""A loop that has no effect, yields no value and is sure to end leaves on its first trip."""

from dragonet.lir.model import MAX_INT, MIN_INT
from dragonet.optimizer.cfg import fold_branch, remove_unreachable
from dragonet.optimizer.conditions import condition_on_edge
from dragonet.optimizer.dominance import dominators
from dragonet.optimizer.induction import counters_tested_in
from dragonet.optimizer.ir import EFFECTS, Block, Function, Op, Value
from dragonet.optimizer.loops import Loop, loop_nest
from dragonet.optimizer.sweep import sweep
from dragonet.optimizer.uses import users


def run(function: Function) -> None:
    idle = [(loop, way) for loop in loop_nest(function).loops if (way := _way_out(loop, function))]
    if not idle:
        return
    used_by = users(function)
    for loop, (source, target) in idle:
        own = _values(loop)
        if all(own.issuperset(used_by[value]) for value in own):
            fold_branch(source, target is source.successors[0])
    remove_unreachable(function)
    sweep(function)


def _way_out(loop: Loop, function: Function) -> tuple[Block, Block] | None:
    """The one edge that leaves a loop without effects, if a counter is sure to take it."""
    blocks = set(loop.blocks)
    if not loop.is_innermost() or any(v.op in EFFECTS for block in blocks for v in block.values):
        return None
    exits = [(block, to) for block in blocks for to in block.successors if to not in blocks]
    if len(exits) != 1:
        return None
    source, target = exits[0]
    if not all(dominators(function).dominates(source, latch) for latch in loop.latches):
        return None
    own = _values(loop)
    leaving = condition_on_edge(source, target)
    for counter in counters_tested_in(source, loop, own.__contains__):
        if leaving and counter.stride.exact in (1, -1) and counter.bound in source.terminator.args:
            # A counter that wraps takes every value, but none is beyond the last int.
            last = MAX_INT if counter.direction > 0 else MIN_INT
            can_pass = counter.bound.op is Op.CONST and counter.bound.aux != last
            if can_pass or leaving.relation in ("ge", "le"):
                return source, target
    return None


def _values(loop: Loop) -> set[Value]:
    return {value for block in loop.blocks for value in block.contents()}
