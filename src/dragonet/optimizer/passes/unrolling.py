"""Complete unrolling: a small loop with a known number of trips is peeled that many times.

Peeling is right whatever the number. It is constant folding that then removes the loop.
"""

from dragonet.optimizer.analysis.induction import counters_tested_in
from dragonet.optimizer.analysis.loops import Loop, add_preheaders, loop_nest
from dragonet.optimizer.analysis.uses import size
from dragonet.optimizer.ir.cfg import redirect
from dragonet.optimizer.ir.model import Function, Op
from dragonet.optimizer.passes import constants, simplify_cfg, value_numbering
from dragonet.optimizer.ssa.copying import Copier

MOST_TRIPS = 10
LARGEST = 160  # all the copies together
MOST_LEVELS = 2


def run(function: Function) -> None:
    for _ in range(MOST_LEVELS):
        if not any(map(_trips, loop_nest(function).loops)):
            return
        plans = [(loop, _trips(loop)) for loop in add_preheaders(function).loops]
        copier = Copier(function)
        for loop, trips in plans:
            _peel(loop, trips, copier)
        copier.finish()
        # The loop around is now innermost, and its size is only known after folding.
        for cleaning in (constants, value_numbering, simplify_cfg):
            cleaning.run(function)


def _trips(loop: Loop) -> int:
    """How often the loop will run at most, or 0 if it is not to be unrolled."""
    if loop.children or not loop.has_one_entry():
        return 0
    if any(value.op is Op.CALL for block in loop.blocks for value in block.values):
        return 0
    for counter in counters_tested_in(loop.header, loop, lambda value: value.op is not Op.CONST):
        if counter.first.op is counter.bound.op is Op.CONST and counter.stride.exact:
            distance = counter.bound.number + counter.offset - counter.first.number
            trips = distance // counter.stride.exact + 1
            if 0 < trips <= MOST_TRIPS and trips * size(loop.blocks) <= LARGEST:
                return trips
    return 0


def _peel(loop: Loop, trips: int, copier: Copier) -> None:
    header, entries = loop.header, [loop.preheader]
    for _ in range(trips):
        copies = copier.copy(loop.blocks)
        for entry in entries:
            redirect(entry, header, copies[header])
        entries = [copies[latch] for latch in loop.latches]
        for latch in entries:
            redirect(latch, copies[header], header)
