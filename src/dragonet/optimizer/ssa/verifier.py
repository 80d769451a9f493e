"""The invariants of SSA form. A breach is a fault of the last pass, never of the program."""

from collections import Counter
from types import NoneType
from typing import get_type_hints

from dragonet.lir.arithmetic import wrap
from dragonet.optimizer.analysis.dominance import dominators
from dragonet.optimizer.ir.cfg import reverse_postorder
from dragonet.optimizer.ir.model import (
    ZERO,
    Block,
    CallSite,
    Function,
    Kind,
    Module,
    Op,
    Value,
    constant,
)
from dragonet.optimizer.ir.operations import CALLS, LITERALS, TERMINATORS
from dragonet.optimizer.ir.printer import Printer

_AUX_TYPES = get_type_hints(Value) | {"relation": str}
_NOT_IN_A_BODY = LITERALS | TERMINATORS | {Op.PARAMETER, Op.PHI}
# The operands that pass on to the result.
_SOURCES = {Op.PHI: slice(None), Op.COPY: slice(None), Op.SELECT: slice(2, None)}


class MalformedError(Exception):
    pass


def verify_module(module: Module) -> None:
    for function in module.functions.values():
        _Verifier(module, function).verify()


class _Verifier:
    def __init__(self, module: Module, function: Function) -> None:
        self.module = module
        self.function = function
        self.definitions: dict[Value, tuple[Block, int]] = {}

    def require(self, holds: object, rule: str, block: Block, value: Value | None = None) -> None:
        if not holds:
            printer = Printer(self.function)
            place = f"{self.function.name}, {printer.labels[block]}"
            if value:
                place += f", {value.op.name.lower()} {printer.name(value)}"
            raise MalformedError(f"{place}: {rule}")

    def verify(self) -> None:
        self.graph()
        function = self.function
        entry = function.blocks[0]
        for number, parameter in enumerate(function.parameters):
            self.require(parameter.number == number, "parameters are numbered in order", entry)
            self.definitions[parameter] = entry, -1
        for block in function.blocks:
            for position, value in enumerate(block.contents()):
                self.require(value not in self.definitions, "is listed twice", block, value)
                self.definitions[value] = block, position
        self.dominates = dominators(function).dominates
        for block in function.blocks:
            self.contents(block)

    def graph(self) -> None:
        blocks = self.function.blocks
        self.require(not blocks[0].predecessors, "the entry has a predecessor", blocks[0])
        listed, reachable = Counter(blocks), set(reverse_postorder(self.function))
        incoming = Counter((source, block) for block in blocks for source in block.predecessors)
        for block in blocks:
            self.require(listed[block] == 1, "is listed twice", block)
            self.require(block in reachable, "is unreachable", block)
            expected = block.terminator.op.row.successors
            distinct = len(set(block.successors)) == len(block.successors) == expected
            self.require(distinct, "its successors do not fit its terminator", block)
            for successor in block.successors:
                self.require(incoming.pop((block, successor), 0) == 1, "an edge is one-way", block)
        for _, block in incoming:
            self.require(False, "a predecessor does not lead here", block)

    def contents(self, block: Block) -> None:
        for phi in block.phis:
            fits = phi.op is Op.PHI and len(phi.args) == len(block.predecessors)
            self.require(fits, "is no phi with an argument for each predecessor", block, phi)
            for argument, source in zip(phi.args, block.predecessors, strict=True):
                self.use(argument, source.terminator, block, phi)
        for value in block.values:
            self.require(value.op not in _NOT_IN_A_BODY, "is out of place", block, value)
            if value.op is Op.CALL and isinstance(value.aux, CallSite) and value.site.tail:
                is_last = value is block.values[-1] and block.terminator.op is Op.RETURN
                self.require(is_last, "is a tail call that no return follows", block, value)
        self.require(block.terminator.op in TERMINATORS, "has no terminator", block)
        for value in (*block.values, block.terminator):
            fits = value.op.row.takes(len(value.args))
            self.require(fits, "has the wrong number of arguments", block, value)
            for argument in value.args:
                self.use(argument, value, block, value)
        for value in block.contents():
            self.kinds(value, block)

    def use(self, argument: Value, at: Value, block: Block, user: Value) -> None:
        if argument.op is Op.CONST:
            shared = argument is constant(wrap(argument.number))
            self.require(shared, "uses a constant that is no shared word", block, user)
        elif argument.op is Op.FUNCTION:
            known = argument.name in self.module.functions
            self.require(known, "names a function that does not exist", block, user)
        elif argument.op not in LITERALS:
            self.require(argument in self.definitions, "uses an undefined value", block, user)
            (home, position), (place, limit) = self.definitions[argument], self.definitions[at]
            before = position < limit if home is place else self.dominates(home, place)
            self.require(before, "uses a value that does not dominate it", block, user)

    def kinds(self, value: Value, block: Block) -> None:
        row = value.op.row
        aux_type = _AUX_TYPES[row.aux.name.lower()] if row.aux else NoneType
        self.require(isinstance(value.aux, aux_type), "has the wrong type of aux", block, value)
        fits = value.kind is row.result if row.result else value.kind is not Kind.NONE
        nil = None if value.kind is Kind.FLOAT else ZERO
        for source in value.args[_SOURCES.get(value.op, slice(0))]:
            fits = fits and (source.kind is value.kind or source is nil)
        self.require(fits, "is of the wrong kind", block, value)
        for position, operand in enumerate(value.args):
            kinds = row.kinds(position)
            fits = operand.kind in kinds or (operand is ZERO and Kind.REFERENCE in kinds)
            self.require(fits, "has an operand of the wrong kind", block, value)
        if value.op is Op.RETURN:
            fits = _are_floats(value.args) == [self.function.result is Kind.FLOAT]
            self.require(fits, "returns the wrong kind", block, value)
        if value.op in CALLS and value.args[0].op is Op.FUNCTION:
            callee = self.module.functions[value.args[0].name]
            fits = len(value.args) - 1 == len(callee.parameters)
            self.require(fits, "passes the wrong number of arguments", block, value)
            fits = _are_floats(value.args[1:]) == _are_floats(callee.parameters)
            self.require(fits, "passes an argument of the wrong kind", block, value)


def _are_floats(values: list[Value]) -> list[bool]:
    return [value.kind is Kind.FLOAT for value in values]
