"""Jump threading: a branch on a phi is copied to the edges that bring its operand.

`and`, `or` and inlined tests compute 0 or 1 on several paths, join them, and branch on the result.
After copying, each path branches on its own condition or not at all.
"""

from dragonet.optimizer.analysis.loops import loop_nest
from dragonet.optimizer.analysis.relations import (
    OUTCOMES,
    condition_on_edge,
    decide,
    evident_outcomes,
)
from dragonet.optimizer.ir.cfg import fold_branch, redirect
from dragonet.optimizer.ir.model import ZERO, Block, Function, Op, Value, constant
from dragonet.optimizer.ir.operations import COMPARISONS, LITERALS
from dragonet.optimizer.ssa.copying import Copier

MOST_VALUES = 3  # that a block may hold and be copied
MOST_PHIS = 8


def run(function: Function) -> None:
    headers = {loop.header for loop in loop_nest(function).loops}
    joins = [block for block in function.blocks if _branches_on_phi(block) and block not in headers]
    copier = Copier(function)
    threaded = False
    for join in joins:
        phi, bound = join.terminator.args
        edges = list(zip(join.predecessors, phi.args, strict=True))
        outcomes = [_outcome(join, source, incoming) for source, incoming in edges]
        is_truth = bound is ZERO and not join.values and outcomes.count(None) < len(edges)
        for (source, incoming), holds in zip(edges, outcomes, strict=True):
            if holds is not None or is_truth or (incoming.op in COMPARISONS and bound is ZERO):
                copy = copier.copy([join])[join]
                redirect(source, join, copy)
                if holds is not None:
                    fold_branch(copy, holds)
                threaded = True
    if threaded:
        copier.finish()


def _branches_on_phi(block: Block) -> bool:
    test = block.terminator
    if len(block.values) > MOST_VALUES or len(block.phis) > MOST_PHIS:
        return False
    return test.op is Op.BRANCH and test.args[0] in block.phis and test.args[1].op in LITERALS


def _outcome(join: Block, source: Block, incoming: Value) -> bool | None:
    test = join.terminator
    bound = test.args[1]
    possible = evident_outcomes(incoming, bound)
    if len(source.successors) == len(source.predecessors) == 1 and not source.phis:
        source, join = source.predecessors[0], source
    if condition := condition_on_edge(source, join):
        relation, left, right = condition
        if left is incoming and right is bound:
            possible &= OUTCOMES[relation]
        elif incoming.op is Op.COMPARE and incoming.args == [left, right]:
            truth = decide(incoming.relation, OUTCOMES[relation])
            if truth is not None:
                possible = evident_outcomes(constant(int(truth)), bound)
    return decide(test.relation, possible)
