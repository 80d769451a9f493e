"""Observers of claims about values: their ranges, their order, and which are equal."""

from functools import partial

from dragonet.lir.arithmetic import wrap
from dragonet.optimizer.analysis import inequalities
from dragonet.optimizer.analysis.intervals import ANY, EMPTY
from dragonet.optimizer.analysis.loops import loop_nest
from dragonet.optimizer.analysis.value_ranges import ValueRanges
from dragonet.optimizer.ir.model import Kind, Op
from dragonet.optimizer.ir.operations import FOLDS, LITERALS, UNCHECKED
from dragonet.optimizer.passes import jump_threading
from dragonet.optimizer.passes import ranges as ranges_pass
from tests.facts.machine import Refuted, holds, passes, shown
from tests.facts.snapshot import values_of

_AN_ADDRESS = 1 << 40  # stands for any pointer, which the ranges take for a positive number


def watch_ranges(machine, snapshot):
    """A load has the range of its heap cell, a length that of its class, a call of its result."""
    ranges = ValueRanges(machine.module)
    for function in ranges.graph.calls:
        for value in function.parameters + values_of(function):
            defined = (
                ANY if value.kind in (Kind.NONE, Kind.FLOAT) else ranges.definitions[value].interval
            )
            if defined != ANY:
                machine.after[value].append(partial(_lies_in, defined, value, "the value"))
            cells = ranges.operands.get(value, ())
            for number, (operand, cell) in enumerate(zip(value.args, cells, strict=False), 1):
                if cell.interval != ranges.definitions[operand].interval:
                    probe = partial(_lies_in, cell.interval, operand, f"operand {number}")
                    machine.before[value].append(probe)
            if value.op in UNCHECKED and ranges_pass._fits(UNCHECKED[value.op], *cells):
                machine.before[value].append(_does_not_overflow)
            if value.op in (Op.CHECK, Op.COMPARE, Op.BRANCH):
                relation = value.aux.relation if value.op is Op.CHECK else value.aux
                if (result := inequalities.decide(ranges, relation, *cells)) is not None:
                    machine.before[value].append(partial(_comes_out, "inequalities", result))


def _lies_in(interval, value, what, frame, _):
    content = frame[value]
    if not interval[0] <= (content if type(content) is int else _AN_ADDRESS) <= interval[1]:
        claim = "is never reached" if interval == EMPTY else f"lies in {list(interval)}"
        raise Refuted("value_ranges", f"{what} {claim}", f"it is {shown(content)}")


def _does_not_overflow(frame, value):
    result = FOLDS[value.op](*frame.read(value.args))
    if result != wrap(result):
        raise Refuted("value_ranges", "this never overflows", f"it gives {result}")


def _comes_out(analysis, result, frame, test):
    if passes(frame, test) != result:
        seen = "the operands are " + " and ".join(map(shown, frame.read(test.args)))
        raise Refuted(analysis, f"this test {'always' if result else 'never'} holds", seen)


def watch_never_nil(machine, snapshot):
    def probe(frame, value):
        if frame[value] == 0:
            raise Refuted("never nil", "this reference is never nil", "it is nil")

    for function in machine.module.functions.values():
        for value in function.never_nil:
            machine.after[value].append(probe)


def watch_decisions(machine, snapshot):
    """What a pass has claimed by its edits: a check passes, a branch is decided, two are equal."""
    originals = snapshot.originals
    for function in machine.module.functions.values():
        for block in function.blocks:
            if block not in originals or snapshot.is_removed(block):
                continue
            for value in (*block.phis, *block.values):
                if value.op is Op.CHECK and snapshot.is_removed(value):
                    machine.before[value].append(partial(_comes_out, "decisions", True))
                elif value in originals and originals[value].op is Op.COPY:
                    source = originals[value].args[0]
                    if other := source if source.op in LITERALS else snapshot.copies.get(source):
                        machine.after[value].append(partial(_equals, other))
            ways = originals[block].successors
            if len(ways) == 1 < len(block.successors):
                first = snapshot.copies.get(ways[0]) is block.successors[0]
                machine.before[block.terminator].append(partial(_comes_out, "decisions", first))


def _equals(other, frame, value):
    if not holds("eq", frame[value], frame[other]):
        claim = f"another value can stand for this one, and gives {shown(frame[other])}"
        raise Refuted("decisions", claim, f"this one is {shown(frame[value])}")


def watch_threading(machine, snapshot):
    """The edge by which a block is entered may decide its branch."""

    def probe(results, frame, test):
        if results[frame.source] is not None:
            _comes_out("jump threading", results[frame.source], frame, test)

    for function in machine.module.functions.values():
        headers = {loop.header for loop in loop_nest(function).loops}
        for join in filter(jump_threading._branches_on_phi, function.blocks):
            if join not in headers:
                edges = zip(join.predecessors, join.terminator.args[0].args, strict=True)
                results = {edge[0]: jump_threading._outcome(join, *edge) for edge in edges}
                machine.before[join.terminator].append(partial(probe, results))
