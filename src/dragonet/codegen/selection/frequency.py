"""How often each block runs, estimated from the loops and from Ball and Larus's heuristics."""

from collections import Counter

from dragonet.optimizer.analysis.loops import LoopNest, loop_nest
from dragonet.optimizer.ir.cfg import reverse_postorder
from dragonet.optimizer.ir.model import Block, Function, Op

TRIP_COUNT = 10  # of every loop
NEVER = 1e-6

_PROBABILITY_OF_RELATION = {"eq": 0.35, "ne": 0.65}
_RAREST_IN_LOOP = 0.05  # the last arm of a long chain of tests still matters
_RAREST_INNER_LOOP = 0.25  # however it is guarded, it outweighs the loop around it
_MOST = 1e12


def probabilities(block: Block, nest: LoopNest) -> list[float]:
    """The chance of each successor."""
    if len(block.successors) < 2:
        return [1.0] * len(block.successors)
    first, second = [_weight(block, successor, nest) for successor in block.successors]
    holds = _PROBABILITY_OF_RELATION.get(block.terminator.relation, 0.5)
    chance = first * holds / (first * holds + second * (1 - holds))
    return [chance, 1 - chance]


def _weight(block: Block, successor: Block, nest: LoopNest) -> float:
    if successor.terminator.op is Op.PANIC or (successor.cold and not block.cold):
        return NEVER
    loop = nest.innermost.get(block)
    if loop and not nest.contains(loop, successor):
        return 1 / (TRIP_COUNT - 1)
    inner = nest.innermost.get(successor)
    if not successor.values and len(successor.successors) == 1:
        inner = nest.innermost.get(successor.successors[0])
    return 4.0 if inner and inner.parent is loop else 1.0  # a loop is seldom skipped


def frequencies(function: Function, chances: dict[Block, list[float]]) -> dict[Block, float]:
    """Flow goes forward along the edges. A loop multiplies it, and its exits share what entered."""
    nest = loop_nest(function)
    exits = Counter(
        loop
        for block, loop in nest.innermost.items()
        for successor in block.successors
        if not nest.contains(loop, successor)
    )
    order = reverse_postorder(function)
    inflow = dict.fromkeys(order, 0.0) | {order[0]: 1.0}
    frequency: dict[Block, float] = {}
    for block in order:
        runs, loop = inflow[block], nest.innermost.get(block)
        if loop and block is loop.header:
            if loop.parent and block.cold <= loop.parent.header.cold:
                runs = max(runs, frequency[loop.parent.header] * _RAREST_INNER_LOOP)
            runs = min(runs * TRIP_COUNT, _MOST)
        elif loop and block.cold <= loop.header.cold:
            runs = max(runs, frequency[loop.header] * _RAREST_IN_LOOP)
        frequency[block] = runs = max(runs, NEVER)
        for successor, chance in zip(block.successors, chances[block], strict=True):
            if loop and chance > NEVER * TRIP_COUNT and not nest.contains(loop, successor):
                inflow[successor] += frequency[loop.header] / TRIP_COUNT / exits[loop]
            else:
                inflow[successor] += runs * chance
    return frequency
