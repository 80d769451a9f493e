"""Steensgaard's analysis: references that can flow together are merged into one class.

Two references of different classes never point at the same object. The analysis covers the whole
program in almost linear time, and means nothing if the module `is_open`.

A reference travels only through a phi, a select, a call, a return or memory, and each of these
merges its two ends. The order of the code plays no part, so loops and recursion need no care.
This assumes that C sees no reference, and that the runtime neither keeps nor returns one.
"""

from collections.abc import Hashable

from dragonet.optimizer.analysis.addresses import address_operands
from dragonet.optimizer.analysis.call_graph import CallGraph, Node
from dragonet.optimizer.ir.model import Function, Kind, Op, Value
from dragonet.optimizer.ir.operations import CALLS


class PointsTo:
    def __init__(self, graph: CallGraph) -> None:
        self._graph = graph
        # Union-find over values, the results of functions, and the contents of regions.
        self._parent: dict[Hashable, Hashable] = {}
        self._contents: dict[Hashable, dict[str, Hashable]] = {}  # of a class, by region
        for function in graph.calls:
            for value in function.contents():
                self._constrain(value, function)
        for dispatch in graph.dispatches.values():
            for target in dispatch.targets:
                self._pass(dispatch.parameters, target)
                self._merge(target, dispatch)

    def find(self, node: Hashable) -> Hashable:
        """What stands for the class of a reference."""
        parent, root = self._parent, node
        while root in parent:
            root = parent[root]
        while node is not root:
            parent[node], node = root, parent[node]
        return root

    def _constrain(self, value: Value, function: Function) -> None:
        op = value.op
        if op is Op.LOAD or op is Op.STORE:
            if value.access.references:
                contents = self._contents.setdefault(self.find(address_operands(value)[0]), {})
                content = contents.setdefault(value.access.region, object())
                self._flow(value if op is Op.LOAD else value.args[0], content)
        elif op in CALLS:
            if callee := self._graph.callee(value):
                self._pass(value.args[1:], callee)
                self._flow(value, callee)
        elif op is Op.RETURN:
            self._flow(value.args[0], function)
        elif value.kind is Kind.REFERENCE:
            for source in value.args[2:] if op is Op.SELECT else value.args:
                self._flow(source, value)

    def _pass(self, arguments: list[Value], callee: Node) -> None:
        for argument, parameter in zip(arguments, callee.parameters, strict=True):
            self._flow(argument, parameter)

    def _flow(self, value: Value, node: Hashable) -> None:
        if value.kind is Kind.REFERENCE:
            self._merge(value, node)

    def _merge(self, first: Hashable, second: Hashable) -> None:
        pending = [(first, second)]
        while pending:
            small, large = map(self.find, pending.pop())
            if small is large:
                continue
            if len(self._contents.get(small, ())) > len(self._contents.get(large, ())):
                small, large = large, small
            self._parent[small] = large
            for region, content in self._contents.pop(small, {}).items():
                pending.append((content, self._contents[large].setdefault(region, content)))
