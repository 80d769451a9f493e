"""Putting the body of a function in the place of a call."""

from dragonet.optimizer.editing.dead_code import sweep
from dragonet.optimizer.editing.returns import tail_call_of
from dragonet.optimizer.ir.cfg import add_edge, branch, jump, move_terminator, remove_unreachable
from dragonet.optimizer.ir.model import Block, CallSite, Function, Kind, Op, Value, literal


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

    Returns a block without values, which follows the body and has the old exit of `block`. In place
    of a tail call, the body keeps its returns and its own tail calls, and nothing follows it.
    """
    after = Block(block.cold)
    move_terminator(after, block)
    block.terminator = jump(call.span)
    add_edge(block, body[0])
    result = Value(Op.PHI, call.kind, [])
    after.phis.append(result)
    for each in body:
        if each.terminator.op is Op.RETURN and not call.site.tail:
            if last := tail_call_of(each):
                last.aux = last.site._replace(tail=False)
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


def direct_calls(call: Value, targets: list[Function], *, or_else: bool = False) -> list[Block]:
    """A body for an indirect call: it compares the pointer with each target, and calls that.

    The last choice needs no test. With `or_else`, that is an ordinary call through the pointer.
    """
    pointer, *arguments = call.args
    choices = [(literal(Op.FUNCTION, target.name), CallSite(tail=True)) for target in targets]
    choices += [(pointer, call.site._replace(tail=False))] * or_else
    blocks: list[Block] = []
    for number, (address, site) in enumerate(choices, 1):
        arm = Block()
        arm.values = [Value(Op.CALL, call.kind, [address, *arguments], site, call.span)]
        arm.terminator = Value(Op.RETURN, Kind.NONE, arm.values.copy(), None, call.span)
        step = [arm]
        if number < len(choices):
            step.insert(0, Block())
            step[0].terminator = branch("eq", pointer, address, call.span)
            add_edge(step[0], arm)
        if blocks:
            add_edge(blocks[-2], step[0])
        blocks += step
    return blocks
