"""Counters: the phis of an innermost loop that move one way only, toward a bound that it tests."""

from collections.abc import Callable
from typing import NamedTuple

from dragonet.optimizer.arithmetic import split_constant
from dragonet.optimizer.conditions import Condition
from dragonet.optimizer.ir import Op, Value
from dragonet.optimizer.loops import Loop

SMALL = 1 << 31  # sums and single products of numbers below this cannot wrap

_DIRECTIONS = {"lt": 1, "le": 1, "gt": -1, "ge": -1}


class Stride(NamedTuple):
    """What a trip adds to a phi: `least` to `most`, if all of `assumed` are in [0, SMALL)."""

    least: int
    most: int
    assumed: tuple[Value, ...] = ()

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


def counter_of(stay: Condition, loop: Loop, varies: Callable[[Value], bool]) -> Counter | None:
    """The counter on the left of a condition that every trip must pass.

    The right may be invariant, or a phi that comes to meet the counter.
    """
    direction = _DIRECTIONS.get(stay.relation)
    phi, ahead = split_constant(stay.left)
    if not direction or not phi or phi not in loop.header.phis or abs(ahead) >= SMALL:
        return None
    stride = stride_of(phi, loop, varies)
    if not stride or not stride.goes(direction):
        return None
    bound, offset = stay.right, -ahead - direction * (stay.relation in ("lt", "gt"))
    if varies(bound):
        other = stride_of(bound, loop, varies) if bound in loop.header.phis else None
        if not other or other.assumed or not other.goes(-direction):
            return None
        bound = initial(bound, loop)
    return Counter(phi, direction, stride, initial(phi, loop), bound, offset)


def _plus(stride: Stride, step: Value) -> Stride | None:
    if step.op is not Op.CONST:
        return Stride(stride.least, stride.most + SMALL, (*stride.assumed, step))
    if abs(step.aux) >= SMALL:
        return None
    return Stride(stride.least + step.aux, stride.most + step.aux, stride.assumed)


def _either(strides: list[Stride]) -> Stride:
    assumed = dict.fromkeys(value for stride in strides for value in stride.assumed)
    return Stride(min(s.least for s in strides), max(s.most for s in strides), tuple(assumed))
