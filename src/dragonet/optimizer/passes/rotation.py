"""Loop rotation: the test at the top is copied ahead of the loop, and so comes to stand at its end.

A trip then takes one branch instead of a branch and a jump, and the body is sure to run once the
loop is entered, which lets more of it move out.
"""

from dragonet.optimizer.analysis.loops import Loop, LoopNest, add_preheaders, loop_nest
from dragonet.optimizer.ir.cfg import redirect
from dragonet.optimizer.ir.model import Block, Function, Op
from dragonet.optimizer.ssa.copying import Copier

LARGEST_TEST = 10
MOST_INNER_LOOPS = 8  # around more, a jump for each trip is of no account


def run(function: Function) -> None:
    nest = loop_nest(function)
    if not any(_tests_first(loop, nest) for loop in nest.loops):
        return
    nest = add_preheaders(function)
    copier = Copier(function)
    for loop in [loop for loop in nest.loops if _tests_first(loop, nest)]:
        header = loop.header
        redirect(loop.preheader, header, copier.copy([header])[header])
    copier.finish()


def _tests_first(loop: Loop, nest: LoopNest) -> bool:
    def leaves(block: Block) -> bool:
        return not all(nest.contains(loop, successor) for successor in block.successors)

    header = loop.header
    if header.cold or len(header.values) > LARGEST_TEST or header in loop.latches:
        return False
    if loop.inner_count > MOST_INNER_LOOPS:
        return False
    return leaves(header) and not any(value.op is Op.CALL for value in header.values)
