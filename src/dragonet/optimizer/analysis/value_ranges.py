"""Value ranges over the whole program, by sparse abstract interpretation.

A walk over each dominator tree builds a graph of cells. A value has one where it is defined, and
a narrower one below each branch or check that tests it, as in extended SSA form. Parameters,
results, regions, and the lengths and the headers of a points-to class are joins of all that flows
into them. `widening.py` solves the graph.

Every way in which a value can travel is an edge, so a solution covers every run. A load may give
whatever is stored to its region anywhere, and an element or a global may also be 0. The parameters
of an exported function are unknown. If the module `is_open`, so are the contents of objects, their
lengths and headers, and the parameters that C may pass. A narrowed cell holds only below its test,
so a pass may not move an operation that relies on one above that test. The cell of a float says
nothing.
"""

from __future__ import annotations

from collections.abc import Hashable

from dragonet.optimizer.analysis.call_graph import CallGraph, Node
from dragonet.optimizer.analysis.dominance import dominators
from dragonet.optimizer.analysis.initialization import dead_initializers, initialized_globals
from dragonet.optimizer.analysis.intervals import ANY, MOST_ELEMENTS, NOT_NIL, TRANSFERS, Interval
from dragonet.optimizer.analysis.points_to import PointsTo
from dragonet.optimizer.analysis.relations import condition_on_edge, condition_on_entry
from dragonet.optimizer.analysis.scoped_table import ScopedTable
from dragonet.optimizer.analysis.widening import Cell, solve
from dragonet.optimizer.ir.cfg import phi_positions
from dragonet.optimizer.ir.model import (
    GLOBALS,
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
from dragonet.optimizer.ir.operations import COMPARISONS, LITERALS


class ValueRanges:
    def __init__(self, module: Module) -> None:
        self.graph = CallGraph(module)
        self.definitions: dict[Value, Cell] = {}
        self.operands: dict[Value, list[Cell]] = {}  # as they are where the value uses them
        self.starts: dict[Cell, int] = {}  # for a phi, the number of the first cell of its block
        self.is_open = module.is_open
        self.initialized = initialized_globals(module)
        self._classes = None if module.is_open else PointsTo(self.graph)
        self._cells: list[Cell] = []
        self._shared: dict[Hashable, Cell] = {}
        for function in reversed(self.graph.callees_first()):
            _Walk(self, function).run()
        for dispatch in self.graph.dispatches.values():
            for target in dispatch.targets:
                self.enter(target, [self.shared(each) for each in dispatch.parameters])
                self.shared(dispatch).join(self.shared(target))
        for function in self.graph.calls:
            if function.exported or (module.is_open and function in self.graph.address_taken):
                self.enter(function, [self.fixed(unknown(each)) for each in function.parameters])
        solve(self._cells)

    def cell(self, value: Value | None, rule: Op | Relation | None, inputs: list[Cell]) -> Cell:
        cell = Cell(len(self._cells), value, rule, inputs)
        self._cells.append(cell)
        return cell

    def fixed(self, interval: Interval, value: Value | None = None) -> Cell:
        cell = self.cell(value, None, [])
        cell.include(interval)
        return cell

    def shared(self, key: Hashable) -> Cell:
        """The join for a parameter, a function's result, a region, or a points-to class."""
        if key not in self._shared:
            self._shared[key] = self.cell(None, None, [])
        return self._shared[key]

    def lengths(self, array: Value) -> Cell | None:
        return self.shared(("lengths", self._classes.find(array))) if self._classes else None

    def headers(self, record: Value) -> Cell | None:
        return self.shared(("headers", self._classes.find(record))) if self._classes else None

    def enter(self, callee: Node, arguments: list[Cell]) -> None:
        for argument, parameter in zip(arguments, callee.parameters, strict=True):
            self.shared(parameter).join(argument)


def unknown(value: Value) -> Interval:
    return (0, NOT_NIL[1]) if value.kind is Kind.REFERENCE else ANY


class _Walk:
    """Makes the cells of one function."""

    def __init__(self, ranges: ValueRanges, function: Function) -> None:
        self.ranges = ranges
        self.function = function
        self.tree = dominators(function)
        self.narrowed: ScopedTable[Value, Cell] = ScopedTable(self.tree)
        self.position = phi_positions(function)
        self.dead_initializers = set(dead_initializers(function))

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
            ranges.definitions[phi].join(cell)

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
        other = ANY if value.kind is Kind.FLOAT else NOT_NIL
        cell = self.fix(value, (value.number, value.number) if value.op is Op.CONST else other)
        if value.op is Op.DATA:
            self.allocate(value, self.ranges.fixed((len(value.data), len(value.data))))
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
            lengths.join(length)

    def visit(self, value: Value, operands: list[Cell]) -> None:
        ranges, op = self.ranges, value.op
        if op in TRANSFERS and op is not Op.TYPE_OF:
            self.define(value, op, operands)
            return
        match op:
            case Op.CHECK:
                self.assume(value.check.relation, *value.args)
            case Op.LOAD:
                self.load(value)
            case Op.STORE if value not in self.dead_initializers:
                ranges.shared(value.access.region).join(operands[0])
            case Op.LENGTH if lengths := ranges.lengths(value.args[0]):
                self.define(value, None, [lengths])
            case Op.LENGTH:
                self.fix(value, (0, MOST_ELEMENTS))
            case Op.TYPE_OF if headers := ranges.headers(value.args[0]):
                self.define(value, op, [*operands, headers])
            case _ if op in COMPARISONS:
                self.fix(value, (0, 1))
            case Op.SELECT:
                self.define(value, None, operands[2:])
            case Op.CAST:
                self.fix(value, NOT_NIL)
            case Op.NEW:
                self.fix(value, NOT_NIL)
                if headers := ranges.headers(value):
                    headers.join(self.current(constant(value.allocation.header)))
            case Op.NEW_ARRAY:
                self.fix(value, NOT_NIL)
                length, most = value.args[0], constant(MOST_ELEMENTS)
                if length.op is not Op.CONST:
                    self.assume("ule", length, most)
                self.allocate(value, self.current(length))
            case Op.CALL:
                self.call(value, operands[1:])
            case Op.RETURN:
                ranges.shared(self.function).join(operands[0])
            case _ if value.kind is not Kind.NONE:
                self.fix(value, unknown(value))

    def load(self, load: Value) -> None:
        if load.access.width == 1:
            self.fix(load, (0, 255))
        elif load.kind is Kind.FLOAT or (self.ranges.is_open and load.args[0] is not GLOBALS):
            self.fix(load, unknown(load))
        else:
            cell = self.define(load, None, [self.ranges.shared(load.access.region)])
            may_be_unset = load.args[0] is GLOBALS and load.access not in self.ranges.initialized
            if len(load.args) > 1 or may_be_unset:  # an element may still be as it was allocated
                cell.include((0, 0))

    def call(self, call: Value, arguments: list[Cell]) -> None:
        ranges = self.ranges
        callee = ranges.graph.callee(call)
        if callee:
            ranges.enter(callee, arguments)
        result = self.define(call, None, [ranges.shared(callee)] if callee else [])
        if ranges.graph.may_be_external(call):
            result.include(unknown(call))
