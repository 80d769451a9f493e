"""Lowering: type tests, casts and guaranteed tail calls become operations that targets have.

A tail call passes the arguments that find no register in the globals, where no collection can
happen before the callee has loaded them. Such a callee gets a second entry for this. So a call
through a pointer first finds out whom it calls, as it also does if the pointer may lead to C.
"""

from itertools import compress

from dragonet.optimizer.analysis.call_graph import CallGraph, Dispatch
from dragonet.optimizer.editing.dead_code import sweep
from dragonet.optimizer.editing.returns import in_registers, jump_to_callee, tail_call_of
from dragonet.optimizer.editing.splicing import direct_calls, replace_calls
from dragonet.optimizer.ir.layout import WORD
from dragonet.optimizer.ir.model import (
    GLOBALS,
    ZERO,
    Access,
    Block,
    CallSite,
    Function,
    Kind,
    Module,
    Op,
    Value,
    literal,
)


def run_on_module(module: Module) -> None:
    for function in module.functions.values():
        _lower_types(function)
    if not _tail_calls(module):
        return
    _find_callees(module)
    first = module.global_words
    entries: dict[str, Value] = {}
    for block, call in _tail_calls(module):
        if call.args[0].op is Op.FUNCTION and not all(in_registers(call.args[1:])):
            name = call.args[0].name
            if name not in entries:
                entries[name] = _add_entry(module, module.functions[name], first)
            _enter(block, entries[name], first)
        else:
            jump_to_callee(block)
    if entries:
        module.functions = CallGraph(module).reachable()


def _lower_types(function: Function) -> None:
    if not any(v.op in (Op.TYPE_OF, Op.CAST) for block in function.blocks for v in block.values):
        return
    for block in function.blocks:
        values, block.values = block.values, []
        for value in values:
            if value.op is Op.CAST:
                value.replace_with(value.args[0])
            elif value.op is Op.TYPE_OF:
                choice = [value.args[0], ZERO, literal(Op.DATA, b""), value.args[0]]
                block.values.append(Value(Op.SELECT, Kind.REFERENCE, choice, "eq", value.span))
                value.op, value.args = Op.HEADER, block.values[-1:]
            block.values.append(value)
    sweep(function)


def _tail_calls(module: Module) -> list[tuple[Block, Value]]:
    blocks = [block for function in module.functions.values() for block in function.blocks]
    return [(block, call) for block in blocks if (call := tail_call_of(block))]


def _find_callees(module: Module) -> None:
    """Leave only the indirect tail calls that can simply jump."""
    graph = CallGraph(module)
    module.functions = graph.reachable()
    for function, calls in graph.calls.items():
        bodies = {}
        for call in calls:
            if call.site.tail and call.args[0].op is not Op.FUNCTION:
                callee, is_external = graph.callee(call), graph.may_be_external(call)
                if not isinstance(callee, Dispatch):
                    call.aux = call.site._replace(tail=False)
                elif is_external or not all(in_registers(call.args[1:])):
                    bodies[call] = direct_calls(call, callee.targets, or_else=is_external)
        if bodies:
            replace_calls(function, bodies)


def _extra(values: list[Value], first: int) -> list[tuple[Value, Access]]:
    """The arguments that find no register, and their places from the global `first` on."""
    extra = [each for each, fits in zip(values, in_registers(values), strict=True) if not fits]
    return [(each, Access(n * WORD, 8, "arguments")) for n, each in enumerate(extra, first)]


def _enter(block: Block, entry: Value, first: int) -> None:
    """Lead the tail call of a block to the second entry of its callee."""
    call = block.values[-1]
    arguments = call.args[1:]
    block.values[-1:-1] = [
        Value(Op.STORE, Kind.NONE, [argument, GLOBALS], access, call.span)
        for argument, access in _extra(arguments, first)
    ]
    call.args = [entry, *compress(arguments, in_registers(arguments))]
    jump_to_callee(block)


def _add_entry(module: Module, function: Function, first: int) -> Value:
    """Move the body to a new function that loads its extra arguments, and call that instead."""
    parameters, name = function.parameters, function.name
    while name in module.functions:
        name += ".tail"
    body = Function(name, list(compress(parameters, in_registers(parameters))), function.span)
    body.blocks, body.fixed_roots, body.result = (
        function.blocks,
        function.fixed_roots,
        function.result,
    )
    module.functions[name], address = body, literal(Op.FUNCTION, name)

    function.parameters = [parameter.clone() for parameter in parameters]
    function.blocks, function.fixed_roots = [Block()], 0
    arguments = [address, *function.parameters]
    function.blocks[0].values = [
        Value(Op.CALL, body.result, arguments, CallSite(tail=True), body.span)
    ]
    _enter(function.blocks[0], address, first)

    extra = _extra(parameters, first)
    module.global_words = max(module.global_words, first + len(extra))
    for parameter, access in extra:
        parameter.op, parameter.args, parameter.aux = Op.LOAD, [GLOBALS], access
    body.blocks[0].values[:0] = [parameter for parameter, _ in extra]
    for number, parameter in enumerate(body.parameters):
        parameter.aux = number
    return address
