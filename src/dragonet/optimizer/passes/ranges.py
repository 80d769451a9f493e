"""Value range propagation: removes the checks, overflow tests and branches that ranges decide.

It also finds the constants that cross calls and fields, and notes for later passes which
references are never nil and which operands of divisions are never negative.
"""

from dragonet.lir.arithmetic import BITS
from dragonet.optimizer.analysis.inequalities import decide
from dragonet.optimizer.analysis.intervals import ANY, EMPTY, UNBOUNDED, Interval, hull
from dragonet.optimizer.analysis.value_ranges import ValueRanges
from dragonet.optimizer.analysis.widening import Cell
from dragonet.optimizer.editing.dead_code import sweep
from dragonet.optimizer.ir.cfg import fold_branch, remove_unreachable
from dragonet.optimizer.ir.model import Block, Division, Function, Kind, Module, Op, Value, constant
from dragonet.optimizer.ir.operations import DIVISIONS, UNCHECKED


def run_on_module(module: Module) -> None:
    ranges = ValueRanges(module)
    for function in ranges.graph.calls:
        constants = _note_values(function, ranges)
        for block in function.blocks:
            _decide_tests(block, ranges, constants)
        for value in function.contents():
            if not constants.keys().isdisjoint(value.args):
                value.args = [constants.get(each, each) for each in value.args]
        remove_unreachable(function)
        sweep(function)


def _note_values(function: Function, ranges: ValueRanges) -> dict[Value, Value]:
    """Fill in `never_nil`, and return the constants."""
    constants = {}
    for value in function.parameters + function.contents():
        if value.kind in (Kind.WORD, Kind.REFERENCE):
            low, high = ranges.definitions[value].interval
            if low == high:
                constants[value] = constant(low)
            elif value.kind is Kind.REFERENCE and 0 < low < high:
                function.never_nil.add(value)
    return constants


def _decide_tests(block: Block, ranges: ValueRanges, constants: dict[Value, Value]) -> None:
    passed = set()
    for value in block.values:
        operands = ranges.operands[value]
        if value.op is Op.CHECK:
            if decide(ranges, value.check.relation, *operands):
                passed.add(value)
        elif value.op is Op.COMPARE:
            if (holds := decide(ranges, value.relation, *operands)) is not None:
                constants[value] = constant(int(holds))
        elif value.op in UNCHECKED and _fits(UNCHECKED[value.op], *operands):
            value.op = UNCHECKED[value.op]
        elif value.op is Op.TYPE_OF and 0 < operands[0].interval[0] <= operands[0].interval[1]:
            value.op = Op.HEADER
        elif value.op in DIVISIONS:
            value.aux = Division(*(_bits(operand.interval) for operand in operands))
    if passed:
        block.values = [value for value in block.values if value not in passed]
    test = block.terminator
    if test.op is Op.BRANCH:
        holds = decide(ranges, test.relation, *ranges.operands[test])
        if holds is not None:
            fold_branch(block, holds)


def _fits(op: Op, a: Cell, b: Cell) -> bool:
    operands = a.interval, b.interval
    return EMPTY not in operands and hull(UNBOUNDED[op](*operands), ANY) == ANY


def _bits(interval: Interval) -> int:
    return BITS if interval == EMPTY or interval[0] < 0 else interval[1].bit_length()
