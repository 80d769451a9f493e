"""Observers of the claims about calls: whom they reach, and what they do there."""

from functools import cache
from typing import NamedTuple

from dragonet.lir.library import MATHS
from dragonet.optimizer.analysis.call_graph import CallGraph, Dispatch
from dragonet.optimizer.analysis.effects import Effects, Summary
from dragonet.optimizer.ir.model import Access, Op, Value
from dragonet.optimizer.ir.operations import ALLOCATIONS, CALLS
from tests.facts.machine import BLOCK_MOVES, ROUTINES, Bytes, Refuted, place, shown

_BYTE = Access(0, 1, "bytes")


def watch_call_graph(machine, snapshot):
    graph, functions = CallGraph(machine.module), machine.module.functions

    def probe(frame, call):
        target = frame[call.args[0]]
        if target == 0:
            return
        if target.op is Op.EXTERN:
            is_foreseen = graph.may_be_external(call)
        else:
            callee, function = graph.callee(call), functions[target.aux]
            foreseen = callee.targets if isinstance(callee, Dispatch) else [callee]
            is_foreseen = function in foreseen and function in graph.calls
        if not is_foreseen:
            raise Refuted("call_graph", f"this call cannot reach {target.aux}", "it does")

    for op in CALLS:
        machine.before[op].append(probe)


class _Active(NamedTuple):
    call: Value | None
    summary: Summary
    allowed: Summary  # by it and by all the calls around it
    allocations: int  # when it began


def watch_effects(machine, snapshot):
    """Each effect is tested as it happens, since a call that panics never returns."""
    effects = Effects(machine.module)
    of_call, bit = cache(effects.of_call), cache(effects.region)
    anything = Summary(-1, -1, collects=True, external=True, foreign=True)
    stack = [_Active(None, anything, anything, 0)]

    @cache
    def both(first, second):
        return Summary._make(a & b for a, b in zip(first, second, strict=True))

    def require(effect, bits, what, cells=None):
        if getattr(stack[-1].allowed, effect) & bits:
            return
        active = next(each for each in reversed(stack) if not getattr(each.summary, effect) & bits)
        if effect != "writes" or cells.birth <= active.allocations:
            claim = f"the call of {active.call.span} does not {what}"
            raise Refuted("effects", claim, "it does" + (f", in {shown(cells)}" if cells else ""))

    def begin(frame, call):
        summary = of_call(call)
        stack.append(_Active(call, summary, both(stack[-1].allowed, summary), machine.allocations))
        callee, *arguments = frame.read(call.args)
        if callee != 0 and callee.op is Op.EXTERN:
            if callee.aux in MATHS and not call.site.foreign:
                return
            require("external", True, "leave the program")
            if callee.aux in BLOCK_MOVES:
                return
            if callee.aux not in ROUTINES:
                require("foreign", True, "run C")
            frame["bytes"] = [(each, bytes(each)) for each in arguments if type(each) is Bytes]
            for cells, _ in frame["bytes"]:
                require("reads", bit(_BYTE), "read bytes", cells)

    def end(frame, call):
        for cells, content in frame.pop("bytes", ()):
            if cells != content:
                require("writes", bit(_BYTE), "write bytes", cells)
        stack.pop()

    def load(frame, load):
        if not stack[-1].allowed.reads & bit(load.aux):
            require("reads", bit(load.aux), f"read `{load.aux.region}`", place(frame, load)[0])

    def store(frame, store):
        if not stack[-1].allowed.writes & bit(store.aux):
            require("writes", bit(store.aux), f"write `{store.aux.region}`", place(frame, store)[0])

    def panic(frame, panic):
        if panic.args:
            require("reads", bit(_BYTE), "read bytes")

    machine.before[Op.PANIC].append(panic)
    machine.after_panic.append(lambda: stack.__delitem__(slice(1, None)))
    for op in CALLS:
        machine.before[op].append(begin)
        machine.after[op].append(end)
    for op in ALLOCATIONS:
        machine.before[op].append(lambda frame, value: require("collects", True, "collect"))
    machine.before[Op.LOAD].append(load)
    machine.before[Op.STORE].append(store)
