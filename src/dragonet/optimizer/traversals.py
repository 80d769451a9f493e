"""Traversals: the loops that store to each element of a new array in turn, from either end."""

from collections import defaultdict
from functools import cache
from typing import NamedTuple, TypeAlias

from dragonet.optimizer.arithmetic import split_constant
from dragonet.optimizer.conditions import Condition, condition_on_edge
from dragonet.optimizer.dominance import Dominators, dominators
from dragonet.optimizer.induction import SMALL, initial, stride_of
from dragonet.optimizer.ir import Block, Function, Op, Value
from dragonet.optimizer.loops import Loop, LoopNest, loop_nest

_Sum: TypeAlias = tuple[Value | None, int]  # a base plus a constant

# For each direction, the least by which a relation puts its left side beyond its right.
_MARGINS = {1: {"eq": 0, "ge": 0, "gt": 1}, -1: {"eq": 0, "le": 0, "lt": 1}}


class Traversal(NamedTuple):
    array: Value
    position: _Sum  # a counter plus a constant
    direction: int
    block: Block  # of the store, which every trip passes
    loop: Loop
    nest: LoopNest
    tree: Dominators

    def contains(self, block: Block) -> bool:
        return self.nest.contains(self.loop, block)

    def is_done_on(self, source: Block, target: Block) -> bool:
        """Whether all elements are stored, or there are none, when control takes this edge."""
        condition = condition_on_edge(source, target)
        if not condition:
            return False
        length = split_constant(self.array.args[0])
        if not self.contains(source):
            return _has_reached(condition, (None, 0), length, 1)
        counter, offset = self.position
        upcoming = counter, offset + self.direction * self.tree.dominates(self.block, source)
        end = length if self.direction > 0 else (None, -1)
        return _has_reached(condition, upcoming, end, self.direction)

    def has_passed(self, load: Value) -> bool:
        """Whether a load inside the loop takes an element that an earlier trip has stored."""
        if load.args[0] is not self.array or len(load.args) < 2:
            return False
        lead = _difference(self.position, split_constant(load.args[1]))
        return lead is not None and lead * self.direction > 0


def is_store_to_new_array(value: Value) -> bool:
    return value.op is Op.STORE and len(value.args) == 3 and value.args[1].op is Op.NEW_ARRAY


def traversals(function: Function) -> dict[Value, list[Traversal]]:
    """Those of each array that the function allocates, the earliest first."""
    nest, tree = loop_nest(function), dominators(function)
    direction_of = cache(_direction)
    found = defaultdict(list)
    for block in tree.preorder:
        if not (loop := nest.innermost.get(block)):
            continue
        for store in filter(is_store_to_new_array, block.values):
            array, (counter, offset) = store.args[1], split_constant(store.args[2])
            if not counter or not (direction := direction_of(counter, loop)):
                continue
            base, first = split_constant(initial(counter, loop))
            end = (None, 0) if direction > 0 else split_constant(array.args[0])
            starts_at_end = _difference((base, first + offset), end) == min(direction, 0)
            if starts_at_end and all(tree.dominates(block, latch) for latch in loop.latches):
                position = counter, offset
                found[array].append(Traversal(array, position, direction, block, loop, nest, tree))
    return found


def _direction(value: Value, loop: Loop) -> int:
    """1 or -1 if each trip adds that to the value, else 0."""
    if value not in loop.header.phis or not loop.has_one_entry():
        return 0
    stride = stride_of(value, loop, lambda step: step.op is not Op.CONST)
    return stride.exact if stride and stride.exact in (1, -1) else 0


def _difference(left: _Sum, right: _Sum) -> int | None:
    """Known if it is small. Then neither side has wrapped, if the other is an index or a length."""
    difference = left[1] - right[1]
    return difference if left[0] is right[0] and abs(difference) < SMALL else None


def _has_reached(condition: Condition, position: _Sum, end: _Sum, direction: int) -> bool:
    for relation, left, right in condition, condition.swapped():
        margin = _MARGINS[direction].get(relation)
        ahead = _difference(split_constant(left), position)
        beyond = _difference(split_constant(right), end)
        if margin is None or ahead is None or beyond is None:
            continue
        if (beyond - ahead) * direction + margin >= 0:
            return True
    return False
