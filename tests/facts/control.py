"""Observers of the claims about paths: dominators, loops, counters, guards and speculation."""

from functools import partial
from math import inf

from dragonet.lir.arithmetic import wrap
from dragonet.optimizer.analysis import induction
from dragonet.optimizer.analysis.dominance import dominators
from dragonet.optimizer.analysis.effects import Effects
from dragonet.optimizer.analysis.guards import Guards
from dragonet.optimizer.analysis.induction import SMALL
from dragonet.optimizer.analysis.loops import add_preheaders, loop_nest
from dragonet.optimizer.analysis.speculation import Speculation
from dragonet.optimizer.analysis.uses import defining_blocks
from dragonet.optimizer.ir.model import Op
from dragonet.optimizer.passes import unrolling, versioning
from tests.facts.machine import ACTIONS, Refuted, holds, passes, place, shown

MOST_BLOCKS_UP = 8  # how far above its place an operation is tried
_MAY_FAULT = Op.LOAD, Op.STORE, Op.LENGTH, Op.HEADER, Op.CAST, Op.DIV, Op.REM


def watch_graph(machine, snapshot):
    def probe(tree, nest, frame, block):
        source, loop = frame.source, nest.innermost.get(block)
        if source and not frame.get(tree.parent[block]):
            raise Refuted("dominance", "each path here passes the dominator", "one does not")
        frame[block] = True
        if loop and nest.contains(loop, source) != (
            block is not loop.header or source in loop.latches
        ):
            claim = "a loop is entered at its header, and repeated from its latches"
            raise Refuted("loops", claim, "another edge is taken")

    for function in machine.module.functions.values():
        check = partial(probe, dominators(function), loop_nest(function))
        for block in function.blocks:
            machine.after[block].append(check)


def watch_induction(machine, snapshot):
    for function in machine.module.functions.values():
        loops = [loop for loop in add_preheaders(function).loops if loop.is_innermost()]
        for loop in loops:
            _watch_loop(machine, loop, dominators(function))


def _watch_loop(machine, loop, tree):
    varies = {value for block in loop.blocks for value in block.contents()}.__contains__
    for phi in loop.header.phis:
        if stride := induction.stride_of(phi, loop, varies):
            machine.after[phi].append(partial(_keeps_stride, stride, loop))
    for block in loop.blocks:
        if all(tree.dominates(block, latch) for latch in loop.latches):
            for counter in induction.counters_tested_in(block, loop, varies):
                stays = block.successors[0] in loop.blocks
                machine.before[block.terminator].append(partial(_tested, counter, stays))
    if counter := induction.counter_tested_last(loop, varies):
        machine.after[loop.header].append(partial(_in_range, counter))
    if trips := unrolling._trips(loop):
        machine.before[loop.header.terminator].append(partial(_count_trip, trips, loop))


def _count_trip(trips, loop, frame, test):
    made = frame["trips", loop] = frame["trips", loop] + 1 if frame.source in loop.latches else 0
    if any(abs(operand) >= SMALL for operand in frame.read(test.args)):
        frame["trips", loop] = -inf  # the counter may wrap, which unrolling allows for
    elif made > trips:
        raise Refuted("induction", f"the loop makes at most {trips} trips", f"it makes {made}")


def _are_small(frame, stride):
    return all(0 <= frame.get(each, -1) < SMALL for each in stride.assumed)


def _keeps_stride(stride, loop, frame, phi):
    if frame.source in loop.latches and _are_small(frame, stride) and type(frame[phi]) is int:
        step = wrap(frame[phi] - frame["last", phi])
        if not stride.least <= step <= stride.most:
            claim = f"a trip adds from {stride.least} to {stride.most}"
            raise Refuted("induction", claim, f"it adds {step}")
    frame["last", phi] = frame[phi]


def _tested(counter, stays, frame, test):
    if passes(frame, test) == stays:
        _in_range(counter, frame, test)


def _in_range(counter, frame, _):
    first, last = frame[counter.first], frame[counter.bound] + counter.offset
    if max(abs(first), abs(last)) >= SMALL or not _are_small(frame, counter.stride):
        return
    low, high = (first, last)[:: counter.direction]
    runs_anyway = (counter.tests_last or counter.may_miss) and low > high
    if not low <= frame[counter.phi] <= high and not runs_anyway:
        claim = f"the counter runs from {first} to {last}"
        raise Refuted("induction", claim, f"it is {frame[counter.phi]}")


def watch_guards(machine, snapshot):
    """The guards are worked out on the side, and then the loop runs with all its checks."""
    effects = Effects(machine.module)
    for function in machine.module.functions.values():
        loops = list(filter(versioning._is_candidate, add_preheaders(function).loops))
        if not loops:
            continue
        tree, speculation = dominators(function), Speculation(function)
        written = effects.loop_writes(function)
        for loop in loops:
            plan = Guards(loop, tree, speculation, effects, written[loop])
            machine.before[loop.preheader.terminator].append(partial(_try_guards, plan))
            for value in plan.removable:
                probes = machine.before if value.op is Op.CHECK else machine.after
                probes[value].append(partial(_is_covered, plan))


def _try_guards(plan, frame, _):
    frame[plan], ahead, done = None, frame.scratch(), 0
    for condition, needed in (*plan.conditions.items(), (None, len(plan.values))):
        for value in plan.values[done:needed]:
            _run_ahead("guards", ahead, value)
        done = needed
        if condition and not holds(condition.relation, *ahead.read(condition[1:])):
            return
    frame[plan] = {value: ahead[value] for value in plan.values}


def _is_covered(plan, frame, value):
    ahead = frame[plan]
    if ahead is None:
        return
    if value.op is Op.CHECK:
        if not passes(frame, value):
            seen = "it fails on " + " and ".join(map(shown, frame.read(value.args)))
            raise Refuted("guards", "this check passes if the loop's guards do", seen)
    elif not holds("eq", ahead[value], frame[value]):
        claim = f"this stays {shown(ahead[value])} all through the loop"
        raise Refuted("guards", claim, f"it is {shown(frame[value])}")


def watch_speculation(machine, snapshot):
    """Each operation is tried at the end of the blocks above it where it is said to be safe."""
    for function in machine.module.functions.values():
        add_preheaders(function)
        tree, home, speculation = (
            dominators(function),
            defining_blocks(function),
            Speculation(function),
        )
        tried = set()
        for value, block in home.items():
            if value.op not in _MAY_FAULT:
                continue
            operands = value.args[value.op is Op.STORE :]
            sources, above = {home.get(each) for each in operands}, block
            for _ in range(MOST_BLOCKS_UP):
                if above in sources or not (above := tree.parent.get(above)):
                    break
                if (above, *operands) not in tried and speculation.is_safe(value, above):
                    tried.add((above, *operands))
                    machine.before[above.terminator].append(partial(_speculate, value))


def _speculate(value, frame, _):
    """A copy runs, so that the frame keeps what the value itself last gave."""
    trial = value.clone()
    _run_ahead("speculation", frame, trial)
    frame.pop(trial, None)


def _run_ahead(analysis, frame, value):
    try:
        (place if value.op is Op.STORE else ACTIONS[value.op])(frame, value)
    except Refuted as fault:
        claim = f"the {value.op.name.lower()} of {value.span} can run here"
        raise Refuted(analysis, claim, fault.seen) from None
