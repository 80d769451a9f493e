"""Induction variables. A counter is a phi that moves one way only, toward its loop's bound.

A stride is what every path round the loop adds, and it holds even if the sum wraps. A counter's
range does not: whoever uses it must show that both ends are small. No step can then wrap, since
each is small too. The loop must hold no other cycle, so that a trip adds each step at most once.
"""

from collections.abc import Callable
from typing import NamedTuple

from dragonet.optimizer.analysis.loops import Loop
from dragonet.optimizer.analysis.relations import Condition, condition_on_edge
from dragonet.optimizer.ir.folding import split_constant
from dragonet.optimizer.ir.model import Block, Op, Value

SMALL = 1 << 31  # sums and single products of numbers below this cannot wrap

_DIRECTIONS = {"lt": 1, "le": 1, "gt": -1, "ge": -1}


class Stride(NamedTuple):
    """What a trip adds to a phi: `least` to `most`, if all of `assumed` are in [0, SMALL)."""

    least: int
    most: int
    assumed: tuple[Value, ...] = ()

    @property
    def exact(self) -> int:
        """The stride if it is always the same, else 0."""
        return self.least if self.least == self.most else 0

    def goes(self, direction: int) -> bool:
        return self.least * direction >= 0 and self.most * direction >= 0


class Counter(NamedTuple):
    """After the test, `phi` lies from `first` to `bound + offset`, if those are small."""

    phi: Value
    direction: int
    stride: Stride
    first: Value
    bound: Value
    offset: int
    tests_last: bool = False  # then the range holds from the start of a trip
    may_miss: bool = False  # it stops at equality, so the range holds only if it is not empty


def initial(phi: Value, loop: Loop) -> Value:
    return phi.args[loop.header.predecessors.index(loop.preheader)]


def stride_of(phi: Value, loop: Loop, varies: Callable[[Value], bool]) -> Stride | None:
    added = {phi: Stride(0, 0)}  # for each value that is the phi plus something
    for block in loop.blocks:
        for value in block.values if block is loop.header else block.contents():
            if value.op is Op.PHI and all(argument in added for argument in value.args):
                added[value] = _either([added[argument] for argument in value.args])
            elif value.op is Op.ADD:
                base, step = value.args if value.args[0] in added else value.args[::-1]
                if base in added and not varies(step) and (stride := _plus(added[base], step)):
                    added[value] = stride
    sources = zip(loop.header.predecessors, phi.args, strict=True)
    returning = [argument for source, argument in sources if source in loop.latches]
    if not all(argument in added for argument in returning):
        return None
    return _either([added[argument] for argument in returning])


def counters_tested_in(block: Block, loop: Loop, varies: Callable[[Value], bool]) -> list[Counter]:
    """The counters by which a block that every trip passes may leave the loop."""
    inside = [each for each in block.successors if each in loop.blocks]
    stay = condition_on_edge(block, inside[0]) if len(inside) == 1 else None
    sides = (stay, stay.swapped()) if stay else ()
    return [counter for side in sides if (counter := _counter(side, loop, varies))]


def counter_tested_last(loop: Loop, varies: Callable[[Value], bool]) -> Counter | None:
    """The counter of a loop that tests it after all its checks, as Tiger's `for` does."""
    block = loop.latches[0]
    if len(block.successors) == 1 and not any(value.op is Op.CHECK for value in block.values):
        block = block.predecessors[0] if len(block.predecessors) == 1 else block
    for counter in counters_tested_in(block, loop, varies) if len(loop.latches) == 1 else ():
        if counter.stride.exact == counter.direction:
            return counter._replace(offset=counter.offset + counter.direction, tests_last=True)
    return None


def _counter(stay: Condition, loop: Loop, varies: Callable[[Value], bool]) -> Counter | None:
    """The counter on the left of a condition that every trip must pass.

    The right may be invariant, or a phi that comes to meet the counter.
    """
    direction = _DIRECTIONS.get(stay.relation)
    phi, ahead = split_constant(stay.left)
    may_miss = stay.relation == "ne" and not varies(stay.right)
    if not (direction or may_miss) or not phi or phi not in loop.header.phis or abs(ahead) >= SMALL:
        return None
    stride = stride_of(phi, loop, varies)
    if may_miss and stride and stride.exact in (1, -1):
        direction = stride.exact
    if not stride or not direction or not stride.goes(direction):
        return None
    bound, offset = stay.right, -ahead - direction * (stay.relation in ("lt", "gt", "ne"))
    if varies(bound):
        other = stride_of(bound, loop, varies) if bound in loop.header.phis else None
        if not other or other.assumed or not other.goes(-direction):
            return None
        bound = initial(bound, loop)
    return Counter(phi, direction, stride, initial(phi, loop), bound, offset, may_miss=may_miss)


def _plus(stride: Stride, step: Value) -> Stride | None:
    if step.op is not Op.CONST:
        return Stride(stride.least, stride.most + SMALL, (*stride.assumed, step))
    if abs(step.number) >= SMALL:
        return None
    return Stride(stride.least + step.number, stride.most + step.number, stride.assumed)


def _either(strides: list[Stride]) -> Stride:
    assumed = dict.fromkeys(value for stride in strides for value in stride.assumed)
    return Stride(min(s.least for s in strides), max(s.most for s in strides), tuple(assumed))
