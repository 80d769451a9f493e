"""Who calls whom. Recursion is found as strongly connected components, by Tarjan's algorithm.

Only `main`, the exported functions and those whose address is taken can be entered from outside.
No cast applies to a pointer to a function, so it leads to a function of its own signature whose
address is taken, or else to an extern. `may_be_external` covers those. The graph holds until a pass
adds a call or an address.
"""

from typing import TypeAlias

from dragonet.lir.library import LIBRARY
from dragonet.lir.model import MAIN
from dragonet.optimizer.ir.model import Function, Module, Op, Value, literal
from dragonet.optimizer.ir.operations import CALLS
from dragonet.support.graphs import postorder, strong_components

_ADDRESSES = frozenset({Op.FUNCTION, Op.EXTERN})
_SIGNATURES = {routine.symbol: routine.signature for routine in LIBRARY.values()}


class Dispatch:
    """The node for all calls through pointers of one signature. It calls each of its `targets`.

    With it, m such calls that may reach n functions make m + n edges, and not m * n.
    """

    def __init__(self, first: Function) -> None:
        self.targets: list[Function] = []
        self.parameters = [parameter.clone() for parameter in first.parameters]


Node: TypeAlias = Function | Dispatch


class CallGraph:
    """Covers the functions that `main` or an exported function can reach."""

    def __init__(self, module: Module) -> None:
        self.functions = module.functions
        self.calls: dict[Function, list[Value]] = {}
        self.address_taken: dict[Function, None] = {}
        self._routines_taken: set[object] = set()  # their signatures
        self.roots = [f for f in self.functions.values() if f.exported or f.name == MAIN]
        postorder(self.roots, lambda function: reversed(self._scan(function)))

        self.dispatches: dict[object, Dispatch] = {}  # by signature
        for function in self.address_taken:
            if function.signature not in self.dispatches:
                self.dispatches[function.signature] = Dispatch(function)
            self.dispatches[function.signature].targets.append(function)

    def callee(self, call: Value) -> Node | None:
        """What a call enters, if that can be in the module."""
        address = call.args[0]
        if address.op is Op.FUNCTION:
            return self.functions[address.name]
        return None if address.op is Op.EXTERN else self.dispatches.get(call.site.signature)

    def may_be_external(self, call: Value) -> bool:
        """Whether a call may go to C, or to the runtime."""
        callee = call.args[0].op
        if callee in _ADDRESSES:
            return callee is Op.EXTERN
        return call.site.foreign or call.site.signature in self._routines_taken

    def reachable(self) -> dict[str, Function]:
        return {name: each for name, each in self.functions.items() if each in self.calls}

    def callees(self, node: Node) -> list[Node]:
        if isinstance(node, Dispatch):
            return [*node.targets]
        return [callee for callee in dict.fromkeys(map(self.callee, self.calls[node])) if callee]

    def components(self) -> list[list[Node]]:
        """Groups of mutually recursive nodes, each after the groups that it calls."""
        nodes: list[Node] = [*self.calls, *self.dispatches.values()]
        return list(strong_components(nodes, self.callees))

    def callees_first(self) -> list[Function]:
        """Each function after those that it calls, as far as recursion allows."""
        return [node for group in self.components() for node in group if isinstance(node, Function)]

    def _scan(self, function: Function) -> list[Function]:
        """Note a function's calls, and return the functions that it names."""
        values = function.contents()
        calls = self.calls[function] = [value for value in values if value.op in CALLS]
        addresses = [
            operand
            for value in values
            for operand in (value.args[1:] if value.op in CALLS else value.args)
            if operand.op in _ADDRESSES
        ]
        self._routines_taken |= {_SIGNATURES.get(a.name) for a in addresses if a.op is Op.EXTERN}
        self.address_taken |= dict.fromkeys(self._named(addresses))
        return self._named([call.args[0] for call in calls] + addresses)

    def _named(self, addresses: list[Value]) -> list[Function]:
        return [self.functions[each.name] for each in addresses if each.op is Op.FUNCTION]


def self_calls(function: Function) -> list[Value]:
    itself = literal(Op.FUNCTION, function.name)
    return [each for each in function.contents() if each.op is Op.CALL and each.args[0] is itself]
