"""A return that several paths share, copied to those that end in a call."""

from dragonet.optimizer.cfg import remove_predecessor, remove_unreachable
from dragonet.optimizer.ir import PURE, Function, Op
from dragonet.optimizer.sweep import sweep


def separate_returns(function: Function) -> None:
    """After this, `return c ? f(x) : y` has its call in tail position."""
    shared = [
        b for b in function.blocks if b.terminator.op is Op.RETURN and b.phis and not b.values
    ]
    for block in shared:
        result = block.terminator.args[0]
        if result not in block.phis:
            continue
        for source, incoming in list(zip(block.predecessors, result.args, strict=True)):
            effects = [value for value in source.values if value.op not in PURE]
            if len(source.successors) == 1 and effects and effects[-1].op is Op.CALL:
                remove_predecessor(block, source)
                source.successors, source.terminator = [], block.terminator.clone()
                source.terminator.args = [incoming]
    if shared:
        remove_unreachable(function)
        sweep(function)
