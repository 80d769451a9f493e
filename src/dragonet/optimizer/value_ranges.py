"""Value ranges over the whole program, by sparse abstract interpretation with widening.

A walk over each dominator tree builds a graph of cells. A value has one where it is defined, and
a narrower one below each branch or check that tests it, as in extended SSA form. Parameters,
results, regions and the lengths of a points-to class are joins of all that flows into them. Every
cell starts empty, and grows until nothing changes.
"""

from __future__ import annotations

from collections.abc import Hashable
from heapq import heappop, heappush

from dragonet.optimizer.call_graph import CallGraph, Node
from dragonet.optimizer.cfg import phi_positions
from dragonet.optimizer.conditions import condition_on_edge, condition_on_entry
from dragonet.optimizer.dominance import dominators
from dragonet.optimizer.initialization import unseen_zeros
from dragonet.optimizer.intervals import (
    ANY,
    EMPTY,
    MOST_ELEMENTS,
    NOT_NIL,
    TRANSFERS,
    Interval,
    hull,
    refined,
    widened,
)
from dragonet.optimizer.ir import (
    LITERALS,
    SWAPPED,
    Block,
    Function,
    Kind,
    Module,
    Op,
    Relation,
    Value,
    constant,
)
from dragonet.optimizer.points_to import PointsTo
from dragonet.optimizer.scopes import Scopes

# How often a cell may grow before it is widened.
_JOIN_PATIENCE = 2
_PATIENCE = 12


class Cell:
    """`rule` makes its interval from its inputs: an operation, a relation, or None for a join."""

    __slots__ = ("growths", "inputs", "interval", "number", "pending", "rule", "users", "value")

    def __init__(
        self, number: int, value: Value | None, rule: Op | Relation | None, inputs: list[Cell]
    ) -> None:
        self.number = number
        self.value = value
        self.rule = rule
        self.inputs = inputs
        self.users: list[Cell] = []
        self.interval = self.pending = EMPTY  # a join gathers what arrives in `pending`
        self.growths = 0


class ValueRanges:
    def __init__(self, module: Module) -> None:
        self.graph = CallGraph(module)
        self.definitions: dict[Value, Cell] = {}
        self.operands: dict[Value, list[Cell]] = {}  # as they are where the value uses them
        self.starts: dict[Cell, int] = {}  # for a phi, the number of the first cell of its block
        self.is_open = module.is_open
        self._classes = None if module.is_open else PointsTo(self.graph)
        self._cells: list[Cell] = []
        self._shared: dict[Hashable, Cell] = {}
        for function in reversed(self.graph.callees_first()):
            _Walk(self, function).run()
        for dispatch in self.graph.dispatches.values():
            for target in dispatch.targets:
                self.enter(target, [self.shared(each) for each in dispatch.parameters])
                self.flow(self.shared(target), self.shared(dispatch))
        if module.is_open:
            for function in self.graph.address_taken:
                self.enter(function, [self.fixed(unknown(each)) for each in function.parameters])
        self._solve()

    def cell(self, value: Value | None, rule: Op | Relation | None, inputs: list[Cell]) -> Cell:
        cell = Cell(len(self._cells), value, rule, inputs)
        self._cells.append(cell)
        for each in inputs:
            each.users.append(cell)
        return cell

    def fixed(self, interval: Interval, value: Value | None = None) -> Cell:
        cell = self.cell(value, None, [])
        cell.pending = interval
        return cell

    def shared(self, key: Hashable) -> Cell:
        """The join for a parameter, a function's result, a region, or a class's lengths."""
        if key not in self._shared:
            self._shared[key] = self.cell(None, None, [])
        return self._shared[key]

    def lengths(self, array: Value) -> Cell | None:
        if self._classes is None:
            return None
        return self.shared(("lengths", self._classes.find(array)))

    def flow(self, source: Cell, join: Cell) -> None:
        join.inputs.append(source)
        source.users.append(join)

    def enter(self, callee: Node, arguments: list[Cell]) -> None:
        for argument, parameter in zip(arguments, callee.parameters, strict=True):
            self.flow(argument, self.shared(parameter))

    def _solve(self) -> None:
        """Take cells in the order of the code, so that a loop settles before what follows it."""
        cells = self._cells
        queued = [True] * len(cells)
        this_round = list(range(len(cells)))
        while this_round:
            next_round: list[int] = []
            while this_round:
                cell = cells[heappop(this_round)]
                queued[cell.number] = False
                if not _grow(cell):
                    continue
                for user in cell.users:
                    if user.rule is None:
                        pending = hull(user.pending, cell.interval)
                        if pending == user.pending:
                            continue
                        user.pending = pending
                    if not queued[user.number]:
                        queued[user.number] = True
                        waits = user.value is None and user.number < cell.number
                        heappush(next_round if waits else this_round, user.number)
            this_round = next_round


def _grow(cell: Cell) -> bool:
    rule, old = cell.rule, cell.interval
    if rule is None:
        new = cell.pending
    else:
        inputs = [each.interval for each in cell.inputs]
        if EMPTY in inputs:
            return False
        new = (
            refined(inputs[0], rule, inputs[1])
            if isinstance(rule, str)
            else TRANSFERS[rule](*inputs)
        )
    if new[0] >= old[0] and new[1] <= old[1]:
        return False
    new = hull(old, new)
    cell.growths += 1
    closes_cycle = rule is None and (cell.value is None or cell.value.op is Op.PHI)
    if cell.growths > (_JOIN_PATIENCE if closes_cycle else _PATIENCE):
        new = widened(old, new)
    cell.interval = new
    return True


def unknown(value: Value) -> Interval:
    return (0, NOT_NIL[1]) if value.kind is Kind.REFERENCE else ANY


class _Walk:
    """Makes the cells of one function."""

    def __init__(self, ranges: ValueRanges, function: Function) -> None:
        self.ranges = ranges
        self.function = function
        self.tree = dominators(function)
        self.narrowed: Scopes[Value, Cell] = Scopes(self.tree)
        self.position = phi_positions(function)
        self.unseen = set(unseen_zeros(function))

    def run(self) -> None:
        ranges = self.ranges
        for parameter in self.function.parameters:
            self.define(parameter, None, [ranges.shared(parameter)])
        passed: list[tuple[Value, Cell]] = []
        for block in self.tree.preorder:
            self.narrowed.enter(block)
            if condition := condition_on_entry(block, self.tree):
                self.assume(*condition)
            joins = [self.define(phi, None, []) for phi in block.phis]
            ranges.starts.update((join, joins[0].number) for join in joins)
            for value in (*block.values, block.terminator):
                operands = ranges.operands[value] = [self.current(each) for each in value.args]
                self.visit(value, operands)
            for successor in block.successors:
                if successor.phis:
                    passed += self.leave(block, successor)
        for phi, cell in passed:
            ranges.flow(cell, ranges.definitions[phi])

    def leave(self, block: Block, join: Block) -> list[tuple[Value, Cell]]:
        """What the phis of `join` get from `block`."""
        position = self.position[block, join]
        condition = condition_on_edge(block, join)
        narrowed = self.narrow(*condition) if condition else {}
        incoming = [(phi, phi.args[position]) for phi in join.phis]
        return [(phi, narrowed.get(value) or self.current(value)) for phi, value in incoming]

    def current(self, value: Value) -> Cell:
        return self.narrowed.get(value) or self.ranges.definitions.get(value) or self.literal(value)

    def literal(self, value: Value) -> Cell:
        cell = self.fix(value, (value.aux, value.aux) if value.op is Op.CONST else NOT_NIL)
        if value.op is Op.DATA:
            self.allocate(value, self.ranges.fixed((len(value.aux), len(value.aux))))
        return cell

    def define(self, value: Value, rule: Op | None, inputs: list[Cell]) -> Cell:
        cell = self.ranges.definitions[value] = self.ranges.cell(value, rule, inputs)
        return cell

    def fix(self, value: Value, interval: Interval) -> Cell:
        cell = self.ranges.definitions[value] = self.ranges.fixed(interval, value)
        return cell

    def narrow(self, relation: Relation, left: Value, right: Value) -> dict[Value, Cell]:
        a, b = self.current(left), self.current(right)
        sides = (left, relation, [a, b]), (right, SWAPPED[relation], [b, a])
        return {side[0]: self.ranges.cell(*side) for side in sides if side[0].op not in LITERALS}

    def assume(self, relation: Relation, left: Value, right: Value) -> None:
        for value, cell in self.narrow(relation, left, right).items():
            self.narrowed.define(value, cell)

    def allocate(self, array: Value, length: Cell) -> None:
        if lengths := self.ranges.lengths(array):
            self.ranges.flow(length, lengths)

    def visit(self, value: Value, operands: list[Cell]) -> None:
        ranges, op = self.ranges, value.op
        if op in TRANSFERS:
            self.define(value, op, operands)
            return
        match op:
            case Op.CHECK:
                self.assume(value.aux.relation, *value.args)
            case Op.LOAD:
                self.load(value)
            case Op.STORE if value not in self.unseen:
                ranges.flow(operands[0], ranges.shared(value.aux.region))
            case Op.LENGTH if lengths := ranges.lengths(value.args[0]):
                self.define(value, None, [lengths])
            case Op.LENGTH:
                self.fix(value, (0, MOST_ELEMENTS))
            case Op.COMPARE:
                self.fix(value, (0, 1))
            case Op.SELECT:
                self.define(value, None, operands[2:])
            case Op.NEW:
                self.fix(value, NOT_NIL)
            case Op.NEW_ARRAY:
                self.fix(value, NOT_NIL)
                length, most = value.args[0], constant(MOST_ELEMENTS)
                if length.op is not Op.CONST:
                    self.assume("ule", length, most)
                self.allocate(value, self.current(length))
            case Op.CALL:
                self.call(value, operands[1:])
            case Op.RETURN:
                ranges.flow(operands[0], ranges.shared(self.function))
            case _ if value.kind is not Kind.NONE:
                self.fix(value, unknown(value))

    def load(self, load: Value) -> None:
        if load.aux.width == 1:
            self.fix(load, (0, 255))
        elif self.ranges.is_open:
            self.fix(load, unknown(load))
        else:
            cell = self.define(load, None, [self.ranges.shared(load.aux.region)])
            if len(load.args) > 1:  # an array starts as zeros
                cell.pending = 0, 0

    def call(self, call: Value, arguments: list[Cell]) -> None:
        ranges = self.ranges
        callee = ranges.graph.callee(call)
        if callee:
            ranges.enter(callee, arguments)
        result = self.define(call, None, [ranges.shared(callee)] if callee else [])
        if ranges.graph.may_leave(call):
            result.pending = unknown(call)
