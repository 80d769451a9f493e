"""Who calls whom. Recursion is found as strongly connected components, by Tarjan's algorithm."""

from collections import defaultdict

from dragonet.lir.model import MAIN
from dragonet.optimizer.ir import Function, Module, Op, Value, literal
from dragonet.support.walk import Walk, walk

CALLS = frozenset({Op.CALL, Op.TAIL_CALL})


class CallGraph:
    """Covers the functions that `main` can reach."""

    def __init__(self, module: Module) -> None:
        self.functions = module.functions
        self.calls: dict[Function, list[Value]] = {}
        self.address_taken: dict[Function, None] = {}
        self.extern_taken = False
        pending = [self.functions[MAIN]]
        while pending:
            function = pending.pop()
            if function not in self.calls:
                pending += self._scan(function)

        self._by_signature = defaultdict(list)
        for function in self.address_taken:
            self._by_signature[function.signature].append(function)

    def targets(self, call: Value) -> list[Function]:
        """The functions of the module that a call may enter directly."""
        callee = call.args[0]
        if callee.op is Op.FUNCTION:
            return [self.functions[callee.aux]]
        return [] if callee.op is Op.EXTERN else self._by_signature.get(call.aux.signature, [])

    def may_leave(self, call: Value) -> bool:
        """Whether a call may go to C, or to the runtime."""
        callee = call.args[0].op
        return callee is Op.EXTERN or (
            callee is not Op.FUNCTION and (call.aux.foreign or self.extern_taken)
        )

    def callees(self, function: Function) -> list[Function]:
        return list({each: None for call in self.calls[function] for each in self.targets(call)})

    def components(self) -> list[list[Function]]:
        """Groups of mutually recursive functions, each after the groups that it calls."""
        components: list[list[Function]] = []
        number: dict[Function, int] = {}
        lowest: dict[Function, int] = {}  # only for the functions on the stack
        stack: list[Function] = []

        def connect(function: Function) -> Walk[None]:
            number[function] = lowest[function] = len(number)
            height = len(stack)
            stack.append(function)
            for callee in self.callees(function):
                if callee not in number:
                    yield connect(callee)
                if callee in lowest:
                    lowest[function] = min(lowest[function], lowest[callee])
            if lowest[function] == number[function]:
                components.append(stack[height:])
                for member in components[-1]:
                    del lowest[member]
                del stack[height:]

        for function in self.calls:
            if function not in number:
                walk(connect(function))
        return components

    def _scan(self, function: Function) -> list[Function]:
        """Note a function's calls, and return the functions that it names."""
        calls = self.calls[function] = []
        named = []
        for block in function.blocks:
            for value in block.contents():
                operands = value.args
                if value.op in CALLS:
                    calls.append(value)
                    if operands[0].op is Op.FUNCTION:
                        named.append(self.functions[operands[0].aux])
                    operands = operands[1:]
                for operand in operands:
                    if operand.op is Op.FUNCTION:
                        named.append(self.functions[operand.aux])
                        self.address_taken[named[-1]] = None
                    elif operand.op is Op.EXTERN:
                        self.extern_taken = True
        return named


def self_calls(function: Function) -> list[Value]:
    itself = literal(Op.FUNCTION, function.name)
    values = (value for block in function.blocks for value in block.values)
    return [value for value in values if value.op is Op.CALL and value.args[0] is itself]
