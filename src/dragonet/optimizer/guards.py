"""The tests that, made once before an innermost loop, prove that some of its checks will pass.

An invariant check is its own guard. A bounds check whose index rises or falls steadily with a
counter is guarded at the two ends of the counter's range.
"""

from typing import NamedTuple

from dragonet.lir.library import OUT_OF_BOUNDS
from dragonet.optimizer.arithmetic import Emitter, split_constant
from dragonet.optimizer.conditions import Condition, condition_on_edge, decide, evident_outcomes
from dragonet.optimizer.dominance import Dominators
from dragonet.optimizer.effects import Effects
from dragonet.optimizer.induction import SMALL, Counter, counter_of
from dragonet.optimizer.ir import ZERO, Access, Block, Op, Value, constant
from dragonet.optimizer.layout import Element
from dragonet.optimizer.loops import Loop
from dragonet.optimizer.shapes import BLURRED
from dragonet.optimizer.speculation import HARMLESS, Speculation

_SOURCES = frozenset({Op.LOAD, Op.CALL})  # of data


class _Linear(NamedTuple):
    """A value that is a counter times one invariant, plus another."""

    counter: Counter
    slope: int  # 1 if it rises with the counter, else -1
    path: tuple[Value, ...] = ()  # the operations that lead from the counter to it
    factor: Value | None = None


class Guards:
    """Plans the guards of a loop, and leaves the loop as it is."""

    def __init__(
        self,
        loop: Loop,
        tree: Dominators,
        speculation: Speculation,
        effects: Effects,
        written: int,
    ) -> None:
        self.loop = loop
        self.speculation = speculation
        self.effects = effects
        self.written = written
        self.values: list[Value] = []  # to compute ahead of the loop; some are the loop's own
        self.conditions: dict[Condition, int] = {}  # each with how many of `values` precede it
        self.leaving: set[Value] = set()  # the values and checks that the loop no longer needs

        self.emit = Emitter(self.values, loop.header.terminator.span)
        self.varying = {value for block in loop.blocks for value in block.contents()}
        self.lengths: dict[Value, Value] = {}
        self.linear: dict[Value, _Linear] = {}
        # For an index without its constant part and a length: the constants that are added.
        self.reaches: dict[tuple[Value, Value], list[int]] = {}
        self.scan(tree)
        for (index, length), offsets in self.reaches.items():
            self.guard_ends(self.linear[index], min(offsets), max(offsets), length)

    def scan(self, tree: Dominators) -> None:
        """Visit the blocks whose checks are unlikely to rely on the tests above them.

        In `if i > 0 { a[i - 1] }` the guard would fail each time. A test of loaded data says
        nothing about indices.
        """
        loop = self.loop
        data: set[Value] = set()
        doubtful: set[Block] = set()
        for block in loop.blocks:
            on_every_trip = all(tree.dominates(block, latch) for latch in loop.latches)
            above = tree.parent[block]
            if not on_every_trip and (above in doubtful or data.isdisjoint(above.terminator.args)):
                doubtful.add(block)
                continue
            for value in block.values:
                self.visit(value)
                if value in self.varying and (
                    value.op in _SOURCES or not data.isdisjoint(value.args)
                ):
                    data.add(value)
            inside = [each for each in block.successors if each in loop.blocks]
            if on_every_trip and len(inside) == 1 and (stay := condition_on_edge(block, inside[0])):
                for condition in (stay, stay.swapped()):
                    if counter := counter_of(condition, loop, self.varying.__contains__):
                        self.linear.setdefault(counter.phi, _Linear(counter, 1))

    def visit(self, value: Value) -> None:
        op, args = value.op, value.args
        if not self.varying.isdisjoint(args):
            if op is Op.CHECK:
                self.visit_bounds_check(value)
            elif op in (Op.ADD, Op.SUB, Op.MUL):
                self.visit_arithmetic(value)
        elif op is Op.CHECK:
            self.require(Condition(value.aux.relation, *args))
            self.leaving.add(value)
        elif op is Op.LENGTH:
            self.require_object(args[0])
            self.lengths[args[0]] = self.hoist(value)
        elif op is Op.LOAD and self.is_steady(value):
            self.require_place(value.aux, *args)
            self.hoist(value)
        elif op in HARMLESS:
            self.hoist(value)

    def is_steady(self, load: Value) -> bool:
        if len(load.args) > 1 and load.aux.region.startswith(BLURRED):
            return False  # it may index a record, which has no length to guard with
        return not self.effects.region(load.aux) & self.written

    def hoist(self, value: Value) -> Value:
        self.values.append(value)
        self.varying.remove(value)
        self.leaving.add(value)
        return value

    def require(self, condition: Condition) -> None:
        if not decide(condition.relation, evident_outcomes(condition.left, condition.right)):
            self.conditions.setdefault(condition, len(self.values))

    def require_small(self, value: Value) -> None:
        if value.op is not Op.CONST or abs(value.aux) >= SMALL:
            self.require(Condition("ult", value, constant(SMALL - 1)))

    def require_object(self, object_: Value) -> None:
        if not self.speculation.is_valid((object_,), self.loop.preheader):
            self.require(Condition("ne", object_, ZERO))

    def require_place(self, access: Access, object_: Value, index: Value | None = None) -> None:
        """The load's own checks may be gone, for a reason that holds only inside the loop."""
        self.require_object(object_)
        if index and not self.speculation.is_valid((object_, index), self.loop.preheader):
            if object_ not in self.lengths:
                self.lengths[object_] = self.emit(Op.LENGTH, object_, aux=_element(access))
            self.require(Condition("ult", index, self.lengths[object_]))

    def visit_arithmetic(self, value: Value) -> None:
        on_left = value.args[0] in self.linear
        moving, other = value.args if on_left else value.args[::-1]
        if moving not in self.linear or other in self.varying:
            return
        counter, slope, path, factor = self.linear[moving]
        if value.op is Op.MUL:
            if factor:
                return
            factor = other
            slope *= -1 if other.op is Op.CONST and other.aux < 0 else 1
        elif value.op is Op.SUB and not on_left:
            slope = -slope
        self.linear[value] = _Linear(counter, slope, (*path, value), factor)

    def visit_bounds_check(self, check: Value) -> None:
        index, length = check.args
        base, offset = split_constant(index)
        fits = check.aux.message == OUT_OF_BOUNDS and check.aux.relation == "ult"
        if fits and base in self.linear and length not in self.varying and abs(offset) < SMALL:
            self.reaches.setdefault((base, length), []).append(offset)
            self.leaving.add(check)

    def guard_ends(self, index: _Linear, least: int, most: int, length: Value) -> None:
        """If all is small, the index cannot wrap between two ends that are inside the array."""
        counter = index.counter
        ends = [counter.first, self.emit(Op.ADD, counter.bound, counter.offset)]
        for value in counter.stride.assumed:
            self.require_small(value)
        if index.path:  # else the two guards below show that the counter is small
            for value in (*ends, index.factor or ZERO):
                self.require_small(value)
        low, high = ends if index.slope == counter.direction else ends[::-1]
        for end, offset in (low, least), (high, most):
            value = self.emit(Op.ADD, self.substitute(index, end), offset)
            self.require(Condition("ult", value, length))

    def substitute(self, index: _Linear, end: Value) -> Value:
        """The index when its counter is at `end`."""
        old, new = index.counter.phi, end
        for step in index.path:
            old, new = step, self.emit(step.op, *(new if arg is old else arg for arg in step.args))
        return new


def _element(access: Access) -> Element:
    if access.width == 1:
        return Element.BYTE
    return Element.REFERENCE if access.references else Element.WORD
