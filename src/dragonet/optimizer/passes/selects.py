"""If-conversion: a branch whose short arms only compute values gives way to selects.

Both arms then always run, which costs far less than a branch that is often mispredicted.
"""

from dragonet.optimizer.analysis.speculation import Speculation
from dragonet.optimizer.editing.dead_code import original, sweep
from dragonet.optimizer.ir.cfg import (
    add_edge,
    jump,
    move_terminator,
    remove_predecessor,
    remove_unreachable,
)
from dragonet.optimizer.ir.model import Block, Function, Kind, Op, Value

MOST_COST = 6  # operations in the two arms, and selects
_COSTS = {Op.MUL: 2, Op.MULHI: 4, Op.UMULHI: 4} | dict.fromkeys((Op.FDIV, Op.FSQRT, Op.FFLOOR), 8)


def run(function: Function) -> None:
    remove_unreachable(function)
    if not any(map(_diamond, function.blocks)):
        return
    speculation = Speculation(function)
    for head in reversed(function.blocks):  # inner ones first
        if diamond := _diamond(head):
            _convert(head, *diamond, speculation)
    remove_unreachable(function)
    sweep(function)


def _diamond(head: Block) -> tuple[list[Block], Block] | None:
    """For a diamond or a triangle: the blocks from which its two sides enter the join, and that."""
    if len(head.successors) != 2 or head.cold:
        return None
    sides = [
        arm if len(arm.predecessors) == len(arm.successors) == 1 and not arm.phis else head
        for arm in head.successors
    ]
    first, second = (
        arm if side is head else arm.successors[0]
        for side, arm in zip(sides, head.successors, strict=True)
    )
    return (sides, first) if first is second else None


def _convert(head: Block, sides: list[Block], join: Block, speculation: Speculation) -> None:
    moved = [value for side in sides if side is not head for value in side.values]
    if not all(_may_move(value, moved, head, speculation) for value in moved[: MOST_COST + 1]):
        return
    positions = [join.predecessors.index(side) for side in sides]
    choices = [[original(phi.args[position]) for position in positions] for phi in join.phis]
    selects = sum(if_true is not if_false for if_true, if_false in choices)
    # Unless it is a minimum or a maximum, x86-64 chooses a float by a branch after all.
    if (moved or selects > 1) and any(a is not b and a.kind is Kind.FLOAT for a, b in choices):
        return
    if selects + sum(_COSTS.get(value.op, 1) for value in moved) > MOST_COST:
        return
    test = head.terminator
    if _is_search(test, [choice for pair in choices if pair[0] is not pair[1] for choice in pair]):
        return

    head.values += moved
    for side in sides:
        remove_predecessor(join, side)
        side.successors = []
    head.terminator, head.successors = jump(test.span), []
    add_edge(head, join)
    for phi, (chosen, other) in zip(join.phis, choices, strict=True):
        if chosen is not other:
            chosen = Value(
                Op.SELECT, phi.kind, [*test.args, chosen, other], test.relation, test.span
            )
            head.values.append(chosen)
        phi.args.append(chosen)
    if len(join.predecessors) == 1 and len(join.values) <= MOST_COST:  # it may now be an arm
        for phi in join.phis:
            phi.replace_with(phi.args[0])
        head.values += join.values
        move_terminator(head, join)


def _is_search(test: Value, choices: list[Value]) -> bool:
    """Whether this is like `if a[i] < a[best] { best = i; }`, or `if i == n { i = 0; }`.

    Such a branch is well predicted, and a select would make each trip wait for the last.
    """
    tests_a_step = any(each in choices and each.op is Op.ADD for each in test.args)
    if tests_a_step and test.relation in ("eq", "ne"):
        return True
    addresses = [each for side in test.args if side.op is Op.LOAD for each in side.args]
    return any(each.op is Op.PHI and each in choices for each in addresses)


def _may_move(value: Value, moved: list[Value], head: Block, speculation: Speculation) -> bool:
    if value.op is Op.LOAD and any(argument in moved for argument in value.args):
        return False
    return value.op is not Op.STORE and speculation.is_safe(value, head)
