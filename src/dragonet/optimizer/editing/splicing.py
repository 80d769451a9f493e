"""Putting the body of a function in the place of a call."""

from dragonet.optimizer.editing.dead_code import sweep
from dragonet.optimizer.ir.cfg import add_edge, jump, move_terminator, remove_unreachable
from dragonet.optimizer.ir.model import Block, Function, Op, Value


def clone_body(function: Function, arguments: list[Value]) -> list[Block]:
    """New blocks that do what `function` does, with `arguments` for its parameters."""
    blocks = {block: Block(block.cold) for block in function.blocks}
    values = dict(zip(function.parameters, arguments, strict=True))
    for block, clone in blocks.items():
        clone.predecessors = [blocks[each] for each in block.predecessors]
        clone.successors = [blocks[each] for each in block.successors]
        clone.phis = [phi.clone() for phi in block.phis]
        clone.values = [value.clone() for value in block.values]
        clone.terminator = block.terminator.clone()
        values.update(zip(block.contents(), clone.contents(), strict=True))
    for clone in blocks.values():
        for value in clone.contents():
            value.args = [values.get(argument, argument) for argument in value.args]
    return list(blocks.values())


def _splice(caller: Function, block: Block, call: Value, body: list[Block]) -> Block:
    """Let `block` run on into `body`, whose result stands for that of `call`.

    Returns a block without values, which follows the body and has the old exit of `block`.
    """
    after = Block(block.cold)
    move_terminator(after, block)
    block.terminator = jump(call.span)
    add_edge(block, body[0])
    result = Value(Op.PHI, call.kind, [])
    after.phis.append(result)
    for each in body:
        if each.terminator.op is Op.RETURN:
            result.args.append(each.terminator.args[0])
            each.terminator = jump(each.terminator.span)
            add_edge(each, after)
    call.replace_with(result)
    caller.blocks += [*body, after]
    return after


def replace_calls(caller: Function, bodies: dict[Value, list[Block]]) -> None:
    """Splice a body in for each of some calls."""
    for block in caller.blocks.copy():
        values, block.values = block.values, []
        for value in values:
            if value in bodies:
                block = _splice(caller, block, value, bodies[value])
            else:
                block.values.append(value)
    remove_unreachable(caller)
    sweep(caller)
