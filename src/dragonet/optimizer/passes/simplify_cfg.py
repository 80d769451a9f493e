"""Tidying of the graph: drop phis with one source, merge straight lines, and skip empty blocks."""

from collections import Counter

from dragonet.optimizer.analysis.loops import loop_nest
from dragonet.optimizer.analysis.uses import use_counts
from dragonet.optimizer.editing.dead_code import only_source, skip_copies, sweep
from dragonet.optimizer.ir.cfg import jump, move_terminator, phi_positions, remove_unreachable
from dragonet.optimizer.ir.model import Block, Function, Op, Value


def run(function: Function) -> None:
    remove_unreachable(function)
    changed = _remove_trivial_phis(function)
    if changed:
        sweep(function)
    _merge_joins(function)
    position = phi_positions(function)
    for block in reversed(function.blocks):
        if len(block.successors) == 1 and not block.values and not block.phis:
            changed |= _skip(block, position)
    remove_unreachable(function)
    changed |= _remove_trivial_phis(function)
    for block in function.blocks:
        while len(block.successors) == 1 and len(block.successors[0].predecessors) == 1:
            follower = block.successors[0]
            block.values += follower.values
            move_terminator(block, follower)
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
                phi.replace_with(source)
                pending += phi_users[phi]
                removed = True
    return removed


def _merge_joins(function: Function) -> None:
    """Where a join holds only phis and leads on to another, let that one do the work of both."""
    joins = [b for b in function.blocks if b.phis and not b.values and len(b.successors) == 1]
    if not joins:
        return
    uses = use_counts(function)
    headers = {loop.header for loop in loop_nest(function).loops}
    for join in reversed(joins):
        target = join.successors[0]
        if target in headers or any(target in source.successors for source in join.predecessors):
            continue
        position = target.predecessors.index(join)
        passed_on = Counter(phi.args[position] for phi in target.phis)
        if any(uses[phi] != passed_on[phi] for phi in join.phis):
            continue
        sources = {phi: phi.args for phi in join.phis}
        for phi in target.phis:
            argument = phi.args[position]
            arguments = sources.get(argument) or [argument] * len(join.predecessors)
            phi.args[position : position + 1] = arguments
            uses.update(arguments)
            uses[argument] -= 1
        for phi in join.phis:
            uses.subtract(phi.args)
        target.predecessors[position : position + 1] = join.predecessors
        for source in join.predecessors:
            source.successors[source.successors.index(join)] = target
        join.predecessors, join.successors = [], []


def _skip(empty: Block, position: dict[tuple[Block, Block], int]) -> bool:
    """Lead the edges into an empty block past it. Returns whether a branch became a jump."""
    target = empty.successors[0]
    if target is empty or not empty.predecessors:
        return False
    brought = [phi.args[position[empty, target]] for phi in target.phis]
    remaining, folded = [], False
    for source in empty.predecessors:
        if target not in source.successors:
            source.successors[source.successors.index(empty)] = target
            position[source, target] = len(target.predecessors)
            target.predecessors.append(source)
            for phi, argument in zip(target.phis, brought, strict=True):
                phi.args.append(argument)
        elif [phi.args[position[source, target]] for phi in target.phis] == brought:
            source.successors, source.terminator = [target], jump(source.terminator.span)
            folded = True
        else:
            remaining.append(source)
    empty.predecessors = remaining
    return folded
