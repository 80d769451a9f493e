"""Dead argument elimination: drops unused parameters, such as those found to be constant."""

from dragonet.optimizer.analysis.call_graph import CallGraph
from dragonet.optimizer.analysis.uses import use_counts
from dragonet.optimizer.editing.dead_code import sweep
from dragonet.optimizer.ir.model import Function, Module, Op, Value, literal


def run_on_module(module: Module) -> None:
    graph = CallGraph(module)
    kept: dict[Value, list[int]] = {}
    for function in graph.calls:
        if function.parameters and function not in graph.address_taken and not function.exported:
            used = _used_parameters(function)
            if len(used) < len(function.parameters):
                kept[literal(Op.FUNCTION, function.name)] = [each.number for each in used]
                function.parameters = used
                for number, parameter in enumerate(used):
                    parameter.aux = number
    for function, calls in graph.calls.items():
        changed = [call for call in calls if call.args[0] in kept]
        for call in changed:
            callee, *arguments = call.args
            call.args = [callee, *(arguments[number] for number in kept[callee])]
        if changed:
            sweep(function)
    module.functions = graph.reachable()


def _used_parameters(function: Function) -> list[Value]:
    used = use_counts(function)
    return [parameter for parameter in function.parameters if parameter in used]
