"""The returns of a function, found and duplicated for the passes on tail calls."""

from dragonet.optimizer.editing.dead_code import sweep
from dragonet.optimizer.ir.cfg import remove_predecessor, remove_unreachable
from dragonet.optimizer.ir.model import Block, Function, Op, Value
from dragonet.optimizer.ir.operations import PURE


def returning_blocks(function: Function) -> list[Block]:
    return [block for block in function.blocks if block.terminator.op is Op.RETURN]


def last_call(block: Block) -> Value | None:
    """The call of a block that only arithmetic follows."""
    last = next((value for value in reversed(block.values) if value.op not in PURE), None)
    return last if last and last.op is Op.CALL else None


def separate_returns(function: Function) -> None:
    """Copy a return that several paths share to those that end in a call.

    After this, `return c ? f(x) : y` has its call in tail position.
    """
    shared = [block for block in returning_blocks(function) if not block.values]
    changed = False
    for block in shared:
        result = block.terminator.args[0]
        results = result.args if result in block.phis else [result] * len(block.predecessors)
        for source, incoming in list(zip(block.predecessors, results, strict=True)):
            if len(source.successors) == 1 and last_call(source):
                remove_predecessor(block, source)
                source.successors, source.terminator = [], block.terminator.clone()
                source.terminator.args = [incoming]
                changed = True
    if changed:
        remove_unreachable(function)
        sweep(function)
