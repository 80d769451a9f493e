"""Inlining by cost, from the leaves of the call graph up.

A call is hot if a loop or a recursion is around it, here or in some caller. A hot call is worth
more code than a cold one, and a callee with a loop of its own gains less than one without.
"""

from collections import Counter

from dragonet.optimizer.analysis.call_graph import CallGraph, Node
from dragonet.optimizer.analysis.loops import loop_nest
from dragonet.optimizer.analysis.uses import size
from dragonet.optimizer.editing.splicing import clone_body, replace_calls
from dragonet.optimizer.ir.model import Function, Module, Op, Value
from dragonet.optimizer.passes import simplify_cfg

# The sizes up to which a callee is inlined.
ANYWHERE = 12
HOT = 60
HOT_WITH_LOOP = 40
ONLY_CALL = 200  # if that is hot, and the callee has no loop
ONLY_CALL_IN_LOOP = 1000  # such as the step of an interpreter; a chain of these cannot form
GROWTH = 400  # what a caller may gain beyond twice its size


def run_on_module(module: Module) -> None:
    graph = CallGraph(module)
    inliner = _Inliner(graph)
    for function in graph.callees_first():
        inliner.inline_into(function)
    module.functions = CallGraph(module).reachable()


class _Inliner:
    def __init__(self, graph: CallGraph) -> None:
        self.graph = graph
        self.sizes: dict[Function, int] = {}  # of the functions that are ready to be inlined
        self.have_loops: set[Function] = set()
        self.sites = Counter(graph.callee(call) for calls in graph.calls.values() for call in calls)
        self.sites.update(graph.address_taken.keys())
        self.sites.update(graph.roots)
        self.in_loops = {call for function in graph.calls for call in _in_loops(function)}
        self.hot = _hot_calls(graph, self.in_loops)

    def inline_into(self, caller: Function) -> None:
        sites = [
            (call, self.graph.functions[call.args[0].name])
            for call in self.graph.calls[caller]
            if call.args[0].op is Op.FUNCTION
        ]
        budget = size(caller.blocks) + GROWTH
        bodies = {}
        chosen = [(call, callee) for call, callee in sites if self.is_profitable(call, callee)]
        chosen.sort(key=lambda site: (site[0] not in self.hot, self.sizes[site[1]]))
        for call, callee in chosen:
            cost = self.cost(call, callee)
            if cost <= budget:
                budget -= cost
                bodies[call] = clone_body(callee, call.args[1:])
        if bodies:
            replace_calls(caller, bodies)
            simplify_cfg.run(caller)  # or empty blocks would pile up along a chain of calls
        if all(callee is not caller for _, callee in sites):
            self.sizes[caller] = size(caller.blocks)
            if loop_nest(caller).loops:
                self.have_loops.add(caller)

    def cost(self, call: Value, callee: Function) -> int:
        """How much of the caller's budget the callee takes."""
        is_cheap = call in self.hot and self.sizes[callee] <= ANYWHERE
        if is_cheap or self.is_only_step(call, callee):
            return 0
        return max(0, self.sizes[callee] - len(call.args))

    def is_only_step(self, call: Value, callee: Function) -> bool:
        return call in self.in_loops and self.sites[callee] == 1 and callee not in self.have_loops

    def is_profitable(self, call: Value, callee: Function) -> bool:
        if callee not in self.sizes:
            return False
        if self.is_only_step(call, callee):
            return self.sizes[callee] <= ONLY_CALL_IN_LOOP
        if any(argument.op is Op.FUNCTION for argument in call.args[1:]):
            return self.sizes[callee] <= HOT  # its calls through that pointer become direct
        if call not in self.hot:
            return self.sizes[callee] <= ANYWHERE
        if self.sites[callee] == 1 and callee not in self.have_loops:
            return self.sizes[callee] <= ONLY_CALL
        return self.sizes[callee] <= (HOT_WITH_LOOP if callee in self.have_loops else HOT)


def _hot_calls(graph: CallGraph, in_loops: set[Value]) -> set[Value]:
    hot: set[Value] = set()
    entered_often: set[Node | None] = set()
    for component in reversed(graph.components()):
        if len(component) > 1 or component[0] in graph.callees(component[0]):
            entered_often.update(component)
        for node in component:
            if isinstance(node, Function):
                calls = [c for c in graph.calls[node] if node in entered_often or c in in_loops]
                hot.update(calls)
                entered_often.update(map(graph.callee, calls))
            elif node in entered_often:
                entered_often.update(node.targets)
    return hot


def _in_loops(function: Function) -> list[Value]:
    loops = loop_nest(function).loops
    return [v for loop in loops for block in loop.blocks for v in block.values if v.op is Op.CALL]
