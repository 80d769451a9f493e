"""Devirtualisation: an indirect call with only a few targets becomes a choice of direct calls.

Those can be inlined, and the tests fold wherever the pointer is known.
"""

from dragonet.optimizer.analysis.call_graph import CallGraph, Dispatch
from dragonet.optimizer.editing.splicing import direct_calls, replace_calls
from dragonet.optimizer.ir.model import Module

MOST_TARGETS = 4


def run_on_module(module: Module) -> None:
    graph = CallGraph(module)
    for function, calls in graph.calls.items():
        bodies = {
            call: direct_calls(call, callee.targets)
            for call in calls
            if isinstance(callee := graph.callee(call), Dispatch)
            and len(callee.targets) <= MOST_TARGETS
            and not graph.may_be_external(call)
        }
        if bodies:
            replace_calls(function, bodies)
