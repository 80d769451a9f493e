"""Sinking: a value moves down into the arm of a branch that holds all its uses.

In `let middle = (low + high) / 2; if low >= high { return 0; } ...` the early return then skips
the division, and the division gains from what the test says about its operands.
"""

from collections import defaultdict

from dragonet.optimizer.analysis.dominance import Dominators, dominators
from dragonet.optimizer.analysis.uses import uses_at_exits
from dragonet.optimizer.ir.cfg import reverse_postorder
from dragonet.optimizer.ir.model import Block, Function, Value
from dragonet.optimizer.ir.operations import PURE

MOST_LEVELS = 6  # of branches that one value passes


def run(function: Function) -> None:
    if len(function.blocks) == 1:
        return
    tree = dominators(function)
    users: defaultdict[Value, list[Block]] = defaultdict(list)
    for value, block in uses_at_exits(function):
        users[value].append(block)
    arrivals: defaultdict[Block, list[Value]] = defaultdict(list)
    # Backward, so that a value follows its users.
    for block in reversed(reverse_postorder(function)):
        staying: list[Value] = []
        for value in reversed(block.values):
            home = _lowest_arm(block, users[value], tree) if value.op in PURE else block
            (staying if home is block else arrivals[home]).append(value)
            for argument in value.args:
                users[argument].append(home)
        block.values = staying[::-1]
    for block, values in arrivals.items():
        block.values[:0] = reversed(values)


def _lowest_arm(block: Block, users: list[Block], tree: Dominators) -> Block:
    """An arm has one predecessor, so it never runs more often than its branch."""
    for _ in range(MOST_LEVELS if users and block not in users else 0):
        for arm in block.successors:
            if len(arm.predecessors) == 1 and all(tree.dominates(arm, user) for user in users):
                block = arm
                break
        else:
            break
    return block
