"""Sees through closures: records that a function makes, and stores the address of a function in.

A call that takes or gives one is inlined. The address then reaches the call through it, which
becomes direct, and which takes the closure in its turn. Scalar replacement then removes the record.
"""

from dragonet.optimizer.analysis.call_graph import CallGraph, self_calls
from dragonet.optimizer.analysis.effects import Effects
from dragonet.optimizer.analysis.uses import size
from dragonet.optimizer.editing.returns import returning_blocks
from dragonet.optimizer.editing.splicing import clone_body, replace_calls
from dragonet.optimizer.ir.model import Function, Module, Op, Value
from dragonet.optimizer.passes import loads, simplify_cfg, value_numbering

LARGEST = 150  # callee
GROWTH = 600  # what a caller may gain beyond twice its size
MOST_ROUNDS = 8


def run_on_module(module: Module) -> None:
    budgets = {function: size(function.blocks) + GROWTH for function in module.functions.values()}
    changed = [function for function in module.functions.values() if _closures(function)]
    for _ in range(MOST_ROUNDS):
        if not changed:
            return
        effects = Effects(module)
        for function in changed:
            simplify_cfg.run(function)
            loads.reuse_loads(function, effects)
            value_numbering.run(function)
        graph = CallGraph(module)
        makers = {function for function in graph.calls if _gives_closure(function)}
        changed = [each for each in graph.callees_first() if _inline(each, graph, makers, budgets)]


def _closures(function: Function) -> set[Value]:
    stores = [value for block in function.blocks for value in block.values if value.op is Op.STORE]
    return {s.args[1] for s in stores if s.args[0].op is Op.FUNCTION and s.args[1].op is Op.NEW}


def _gives_closure(function: Function) -> bool:
    results = [block.terminator.args[0] for block in returning_blocks(function)]
    return len(results) == 1 and results[0].op is Op.NEW and results[0] in _closures(function)


def _inline(
    caller: Function, graph: CallGraph, makers: set[Function], budgets: dict[Function, int]
) -> bool:
    closures, bodies = _closures(caller), {}
    for call in graph.calls[caller]:
        callee = graph.callee(call)
        if isinstance(callee, Function) and (callee in makers or closures.intersection(call.args)):
            cost = size(callee.blocks)
            if cost <= min(LARGEST, budgets[caller]) and not self_calls(callee):
                budgets[caller] -= cost
                bodies[call] = clone_body(callee, call.args[1:])
    if bodies:
        replace_calls(caller, bodies)
    return bool(bodies)
