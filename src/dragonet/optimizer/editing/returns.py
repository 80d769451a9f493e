"""The returns of a function, found and duplicated for the passes on tail calls."""

from dragonet.optimizer.editing.dead_code import sweep
from dragonet.optimizer.ir.cfg import remove_predecessor, remove_unreachable
from dragonet.optimizer.ir.model import Block, Function, Kind, Op, Value
from dragonet.optimizer.ir.operations import PURE

MOST_TAIL_ARGUMENTS = 8
MOST_GENERAL = 6  # of them, that are not floats


def returning_blocks(function: Function) -> list[Block]:
    return [block for block in function.blocks if block.terminator.op is Op.RETURN]


def last_call(block: Block) -> Value | None:
    """The call of a block that only arithmetic follows."""
    last = next((value for value in reversed(block.values) if value.op not in PURE), None)
    return last if last and last.op is Op.CALL else None


def tail_call_of(block: Block) -> Value | None:
    """The guaranteed tail call that a block ends with, if any."""
    last = block.values[-1] if block.values else None
    return last if last and last.op is Op.CALL and last.site.tail else None


def in_registers(arguments: list[Value]) -> list[bool]:
    """Which arguments a TAIL_CALL can take along."""
    fits, total, general = [], 0, 0
    for argument in arguments:
        is_general = argument.kind is not Kind.FLOAT
        fits.append(total < MOST_TAIL_ARGUMENTS and general + is_general <= MOST_GENERAL)
        total, general = total + fits[-1], general + (fits[-1] and is_general)
    return fits


def jump_to_callee(block: Block) -> None:
    """Make one TAIL_CALL of the call and the return that a block ends with."""
    call = block.values.pop()
    block.terminator = Value(Op.TAIL_CALL, Kind.NONE, call.args, call.site, call.span)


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
