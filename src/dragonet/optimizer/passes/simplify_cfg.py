"""Tidying of the graph: drop phis with one source, merge straight lines, and skip empty blocks."""

from dragonet.optimizer.cfg import jump, remove_unreachable, take_over_exit
from dragonet.optimizer.ir import Block, Function, Op, Value
from dragonet.optimizer.sweep import only_source, skip_copies, sweep
from dragonet.optimizer.uses import users


def run(function: Function) -> None:
    remove_unreachable(function)
    changed = _remove_trivial_phis(function)
    if changed:
        sweep(function)
    _merge_joins(function)
    for block in reversed(function.blocks):
        if len(block.successors) == 1 and not block.values and not block.phis:
            changed |= _skip(block)
    remove_unreachable(function)
    changed |= _remove_trivial_phis(function)
    for block in function.blocks:
        while len(block.successors) == 1 and len(block.successors[0].predecessors) == 1:
            follower = block.successors[0]
            block.values += follower.values
            take_over_exit(block, follower)
    remove_unreachable(function)
    if changed:
        sweep(function)


def _remove_trivial_phis(function: Function) -> bool:
    pending = [phi for block in reversed(function.blocks) for phi in block.phis]
    phi_users: dict[Value, list[Value]] = {phi: [] for phi in pending}
    for phi in pending:
        for argument in phi.args:
            if argument in phi_users:
                phi_users[argument].append(phi)
    removed = False
    while pending:
        phi = pending.pop()
        if phi.op is Op.PHI:
            skip_copies(phi)
            if source := only_source(phi):
                phi.become(source)
                pending += phi_users[phi]
                removed = True
    return removed


def _merge_joins(function: Function) -> None:
    """Where a join holds only phis and leads to another join, let that one do the work of both."""
    candidates = [
        block
        for block in function.blocks
        if block.phis and not block.values and len(block.successors) == 1
    ]
    if not candidates:
        return
    used_by = users(function)
    for block in reversed(candidates):
        target = block.successors[0]
        if target is block or not set(block.predecessors).isdisjoint(target.predecessors):
            continue
        position = target.predecessors.index(block)
        passed_on = [phi.args[position] for phi in target.phis]
        if all(len(used_by[phi]) == passed_on.count(phi) for phi in block.phis):
            for phi, argument in zip(target.phis, passed_on, strict=True):
                if argument in block.phis:
                    phi.args[position : position + 1] = argument.args
                else:
                    phi.args[position : position + 1] = [argument] * len(block.predecessors)
                    used_by[argument] += [phi] * (len(block.predecessors) - 1)
            target.predecessors[position : position + 1] = block.predecessors
            for source in block.predecessors:
                source.successors[source.successors.index(block)] = target
            block.predecessors, block.successors = [], []


def _skip(empty: Block) -> bool:
    """Lead the edges into an empty block past it. Returns whether a branch became a jump."""
    target = empty.successors[0]
    if target is empty or not empty.predecessors:
        return False
    position = target.predecessors.index(empty)
    remaining, folded = [], False
    for source in empty.predecessors:
        if target not in source.successors:
            source.successors[source.successors.index(empty)] = target
            target.predecessors.append(source)
            for phi in target.phis:
                phi.args.append(phi.args[position])
            continue
        other = target.predecessors.index(source)
        if all(phi.args[position] is phi.args[other] for phi in target.phis):
            source.successors, source.terminator = [target], jump(source.terminator.span)
            folded = True
        else:
            remaining.append(source)
    empty.predecessors = remaining
    return folded
