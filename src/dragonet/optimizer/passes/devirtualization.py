"""Devirtualisation: an indirect call with only a few targets becomes a choice of direct calls.

Those can be inlined, and the tests fold wherever the pointer is known.
"""

from dragonet.optimizer.analysis.call_graph import CallGraph, Dispatch
from dragonet.optimizer.editing.splicing import replace_calls
from dragonet.optimizer.ir.cfg import add_edge, branch
from dragonet.optimizer.ir.model import Block, CallSite, Function, Kind, Module, Op, Value, literal

MOST_TARGETS = 4


def run_on_module(module: Module) -> None:
    graph = CallGraph(module)
    for function, calls in graph.calls.items():
        bodies = {
            call: _choice(call, callee.targets)
            for call in calls
            if isinstance(callee := graph.callee(call), Dispatch)
            and len(callee.targets) <= MOST_TARGETS
            and not graph.may_be_external(call)
        }
        if bodies:
            replace_calls(function, bodies)


def _choice(call: Value, targets: list[Function]) -> list[Block]:
    """Blocks that make the call and return its result. The last target needs no test."""
    pointer, *arguments = call.args
    blocks: list[Block] = []
    for target in targets:
        address, arm = literal(Op.FUNCTION, target.name), Block()
        arm.values = [Value(Op.CALL, call.kind, [address, *arguments], CallSite(), call.span)]
        arm.terminator = Value(Op.RETURN, Kind.NONE, arm.values.copy(), None, call.span)
        step = [arm]
        if target is not targets[-1]:
            step.insert(0, Block())
            step[0].terminator = branch("eq", pointer, address, call.span)
            add_edge(step[0], arm)
        if blocks:
            add_edge(blocks[-2], step[0])
        blocks += step
    return blocks
