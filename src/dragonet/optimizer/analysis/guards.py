"""The tests that, made once before an innermost loop, prove that some of its checks will pass.

An invariant check is its own guard. A bounds check whose index rises or falls steadily with a
counter is guarded at the two ends of the counter's range.

With small ends and a small factor, an index moves by less than 2^63 over the whole loop. So if it
is inside the array at both ends, it has not wrapped, and is inside in between. A load is invariant
only if the loop writes nothing of its region, and it moves up behind guards of its own.
"""

from typing import NamedTuple

from dragonet.lir.library import OUT_OF_BOUNDS
from dragonet.optimizer.analysis.dominance import Dominators
from dragonet.optimizer.analysis.effects import Effects
from dragonet.optimizer.analysis.induction import (
    SMALL,
    Counter,
    counter_tested_last,
    counters_tested_in,
    initial,
    stride_of,
)
from dragonet.optimizer.analysis.loops import Loop
from dragonet.optimizer.analysis.relations import Condition, decide, evident_outcomes
from dragonet.optimizer.analysis.speculation import Speculation
from dragonet.optimizer.analysis.type_based_aliases import MERGED
from dragonet.optimizer.ir.folding import Emitter, split_constant
from dragonet.optimizer.ir.layout import Element
from dragonet.optimizer.ir.model import ZERO, Access, Block, Op, Value, constant
from dragonet.optimizer.ir.operations import SPECULATABLE

_SOURCES = frozenset({Op.LOAD, Op.CALL})  # of data


class _Step(NamedTuple):
    op: Op
    operand: Value  # invariant
    is_reversed: bool = False  # the operand is on the left


class _Linear(NamedTuple):
    """A value that is a counter times at most one invariant, plus others."""

    counter: Counter
    steps: tuple[_Step, ...] = ()  # that lead from the counter to it

    def factors(self) -> list[Value]:
        return [step.operand for step in self.steps if step.op is Op.MUL]

    def rises(self) -> bool:
        """From trip to trip. A factor that is no constant will be guarded to be positive."""
        reversals = sum(step.op is Op.SUB and step.is_reversed for step in self.steps)
        reversals += sum(each.op is Op.CONST and each.number < 0 for each in self.factors())
        return (self.counter.direction > 0) == (reversals % 2 == 0)

    def at(self, value: Value, emit: Emitter) -> Value:
        for op, operand, is_reversed in self.steps:
            value = emit(op, operand, value) if is_reversed else emit(op, value, operand)
        return value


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
        self.removable: set[Value] = set()  # the values and checks that the loop no longer needs

        self.on_every_trip = [
            block for block in loop.blocks if all(tree.dominates(block, to) for to in loop.latches)
        ]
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
        conditional: set[Block] = set()
        if counter := counter_tested_last(loop, self.varying.__contains__):
            self.count(counter)
        for block in loop.blocks:
            on_every_trip = block in self.on_every_trip
            above = tree.parent[block]
            if not on_every_trip and (
                above in conditional or data.isdisjoint(above.terminator.args)
            ):
                conditional.add(block)
                continue
            for value in block.values:
                self.visit(value)
                is_data = value.op in _SOURCES or not data.isdisjoint(value.args)
                if is_data and value in self.varying:
                    data.add(value)
            if on_every_trip:
                for counter in counters_tested_in(block, loop, self.varying.__contains__):
                    self.count(counter)

    def count(self, counter: Counter) -> None:
        """Take note of a counter, and of the phis that keep step with it."""
        self.linear.setdefault(counter.phi, _Linear(counter))
        if counter.stride.exact not in (1, -1):
            return
        for phi in self.loop.header.phis:
            stride = stride_of(phi, self.loop, self.varying.__contains__)
            if stride and stride.exact and abs(stride.exact) < SMALL and phi not in self.linear:
                steps = (
                    _Step(Op.SUB, counter.first),
                    _Step(Op.MUL, constant(stride.exact * counter.direction)),
                    _Step(Op.ADD, initial(phi, self.loop)),
                )
                self.linear[phi] = _Linear(counter, steps)

    def visit(self, value: Value) -> None:
        op, args = value.op, value.args
        if not self.varying.isdisjoint(args):
            if op is Op.CHECK:
                self.visit_bounds_check(value)
            elif op in (Op.ADD, Op.SUB, Op.MUL):
                self.visit_arithmetic(value)
        elif op is Op.CHECK:
            self.require(Condition(value.check.relation, *args))
            self.removable.add(value)
        elif op is Op.LENGTH:
            self.require_object(args[0])
            self.lengths[args[0]] = self.hoist(value)
        elif op is Op.HEADER:
            self.require_object(args[0])
            self.hoist(value)
        elif op is Op.LOAD and self.is_invariant_load(value):
            self.require_place(value.access, *args)
            self.hoist(value)
        elif op in SPECULATABLE:
            self.hoist(value)

    def is_invariant_load(self, load: Value) -> bool:
        if len(load.args) > 1 and load.access.region.startswith(MERGED):
            return False  # it may index a record, which has no length to guard with
        return not self.effects.region(load.access) & self.written

    def hoist(self, value: Value) -> Value:
        self.values.append(value)
        self.varying.remove(value)
        self.removable.add(value)
        return value

    def require(self, condition: Condition) -> None:
        if not decide(condition.relation, evident_outcomes(condition.left, condition.right)):
            self.conditions.setdefault(condition, len(self.values))

    def require_small(self, value: Value) -> None:
        if value.op is not Op.CONST or abs(value.number) >= SMALL:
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
        is_reversed = value.args[0] not in self.linear
        moving, other = value.args[::-1] if is_reversed else value.args
        linear = self.linear.get(moving)
        if linear and other not in self.varying and not (value.op is Op.MUL and linear.factors()):
            step = _Step(value.op, other, is_reversed)
            self.linear[value] = _Linear(linear.counter, (*linear.steps, step))

    def visit_bounds_check(self, check: Value) -> None:
        index, length = check.args
        base, offset = split_constant(index)
        fits = check.check.message == OUT_OF_BOUNDS and check.check.relation == "ult"
        if fits and base in self.linear and length not in self.varying and abs(offset) < SMALL:
            self.reaches.setdefault((base, length), []).append(offset)
            self.removable.add(check)

    def guard_ends(self, index: _Linear, least: int, most: int, length: Value) -> None:
        """If all is small, the index cannot wrap between two ends that are inside the array."""
        counter = index.counter
        ends = [counter.first, self.emit(Op.ADD, counter.bound, counter.offset)]
        for value in counter.stride.assumed:
            self.require_small(value)
        if index.steps:  # else the last two guards show that the counter is small
            for value in (*ends, *index.factors()):
                self.require_small(value)
        if counter.tests_last or counter.may_miss:  # it makes a trip even if its range is empty
            self.require(Condition("le" if counter.direction > 0 else "ge", *ends))
        low, high = ends if index.rises() else ends[::-1]
        for end, offset in (low, least), (high, most):
            value = self.emit(Op.ADD, index.at(end, self.emit), offset)
            self.require(Condition("ult", value, length))


def _element(access: Access) -> Element:
    if access.width == 1:
        return Element.BYTE
    return Element.REFERENCE if access.references else Element.WORD
