"""From a typed tree to LIR, with lambda lifting (Johnsson).

Each function takes its free variables as further parameters, so a call by its name needs no
closure. One is made only where a function is used as a value. A variable of the top level is
defined once, so it can be a global. Operands are evaluated from right to left, as by `ocamlopt`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import dragonet
from dragonet import Span, Token, Tree, Walk, lir

from .functions import lifted_variables, tail_calls
from .inference import Inference, Symbol
from .library import LIBRARY
from .representation import Representation

Operand: TypeAlias = lir.Value | int | float

_OPERATORS = {"=": "==", "<>": "!=", "mod": "%"}  # LIR spells the rest alike, but for the dot


class _Function(NamedTuple):
    code: lir.FunctionBuilder
    lifted: list[Symbol]


class Lowering(dragonet.Interpreter):
    """`yield child` emits a child's code, and gives its value. Unit is 0."""

    def __init__(self, inferred: Inference) -> None:
        self._inferred = inferred
        self._builder = lir.Builder()
        self._type = Representation(self._builder).of
        self._code = self._builder.function("main")
        self._values: dict[Symbol, Operand] = {}  # in the function that is being emitted
        self._captured = {symbol for free in inferred.free.values() for symbol in free}
        self._globals: dict[Symbol, lir.Global] = {}
        self._functions: dict[Symbol, _Function] = {}
        self._closures: dict[Symbol, lir.FunctionBuilder] = {}
        self._tail_calls: set[Span] = set()

    def program(self, tree: Tree) -> lir.Program:
        self.evaluate(tree)
        return self._builder.finish()

    # Constants and operators

    def unit(self) -> int:
        return 0

    def boolean(self, word: Token) -> int:
        return int(word == "true")

    def integer(self, digits: Token) -> int:
        return int(digits)

    def real(self, digits: Token) -> Operand:
        return float(digits)

    def negate(self, sign: Token, operand: Tree) -> Walk[Operand]:
        return self._code.unary("-", (yield operand))

    def arithmetic(self, left: Tree, operator: Token, right: Tree, span: Span) -> Walk[Operand]:
        operands = yield from self._operands([left, right])
        with self._code.at(span):
            return self._code.binary(
                _OPERATORS.get(operator.text, operator.text.rstrip(".")), *operands
            )

    compare = arithmetic

    # Control

    def logic(self, left: Tree, operator: Token, right: Tree) -> Walk[Operand]:
        result = self._code.copy((yield left))
        with self._code.if_(self._code.binary("==", result, int(operator == "&&"))):
            self._code.assign(result, (yield right))
        return result

    def if_(self, guard: Tree, then: Tree, otherwise: Tree | None, span: Span) -> Walk[Operand]:
        result = self._code.variable(self._type(self._inferred.types[span]))
        with self._code.if_((yield guard)):
            self._code.assign(result, (yield then))
        with self._code.else_():
            self._code.assign(result, (yield otherwise) if otherwise else 0)
        return result

    def sequence(self, first: Tree, second: Tree) -> Walk[Operand]:
        yield first
        return (yield second)

    # Variables

    def let(self, name: Token, value: Tree, body: Tree) -> Walk[Operand]:
        self._bind(name, (yield value))
        return (yield body)

    def let_tuple(self, pattern: Tree, value: Tree, body: Tree) -> Walk[Operand]:
        record = yield value
        for number, name in enumerate(pattern):
            self._bind(name, self._code.get_field(record, f"item{number}"))
        return (yield body)

    def variable(self, name: Token) -> Operand:
        symbol = self._inferred.symbols[name.span]
        if symbol.kind == "function":
            captured = [self._values[free] for free in self._function(symbol).lifted]
            return self._code.new_closure(self._closure(symbol), *captured)
        if symbol in self._values:
            return self._values[symbol]
        return self._code.get_global(self._globals[symbol])

    def _bind(self, name: Token, value: Operand) -> None:
        symbol = self._inferred.symbols[name.span]
        self._values[symbol] = value
        if symbol.parent is None and symbol in self._captured:
            self._globals[symbol] = self._builder.global_(symbol.name, self._type(symbol.type))
            self._code.set_global(self._globals[symbol], value)

    # Functions

    def let_rec(self, name: Token, parameters: Tree, body: Tree, rest: Tree) -> Walk[Operand]:
        outer = self._code, self._values
        self._code, lifted = self._function(self._inferred.symbols[name.span])
        symbols = [self._inferred.symbols[parameter.span] for parameter in parameters]
        self._values = dict(zip(symbols + lifted, self._code.parameters, strict=True))
        self._tail_calls.update(tail_calls(body))
        self._code.return_((yield body))
        self._code, self._values = outer
        return (yield rest)

    def apply(self, callee: Tree, *arguments: Tree, span: Span) -> Walk[Operand]:
        symbol = self._inferred.symbols[callee[0].span] if callee.rule == "variable" else None
        if symbol and symbol.kind == "function":
            target, lifted = self._function(symbol)
        else:
            target, lifted = (yield callee), []
        operands = (yield from self._operands(arguments)) + [self._values[free] for free in lifted]
        with self._code.at(span):
            if span not in self._tail_calls:
                return self._code.call(target, *operands)
            self._code.tail_call(target, *operands)
        return self._code.variable(self._type(self._inferred.types[span]))  # It is never read.

    def _heading(self, symbol: Symbol) -> tuple[list[tuple[str, lir.Type]], lir.Type]:
        *parameters, result = map(self._type, symbol.type.arguments)
        return [("x", type_) for type_ in parameters], result

    def _function(self, symbol: Symbol) -> _Function:
        """The lifted function. One of the library gets its body when it is first named."""
        if symbol not in self._functions:
            parameters, result = self._heading(symbol)
            lifted = lifted_variables(symbol, self._inferred)
            parameters += [(free.name, self._type(free.type)) for free in lifted]
            code = self._builder.function(f"ml.{symbol.name}", parameters, result, symbol.span)
            self._functions[symbol] = _Function(code, lifted)
            if symbol.span is None:
                _, body = LIBRARY[symbol.name]
                code.return_(body(self._builder, code, *code.parameters))
        return self._functions[symbol]

    def _closure(self, symbol: Symbol) -> lir.FunctionBuilder:
        """The code of its closures, which hands what they have captured to the lifted function."""
        if symbol not in self._closures:
            function, lifted = self._function(symbol)
            captures = {f"free{n}": self._type(free.type) for n, free in enumerate(lifted)}
            code = self._builder.closure(
                f"closure.{symbol.name}", *self._heading(symbol), captures=captures
            )
            code.tail_call(function, *code.parameters, *map(code.captured, captures))
            self._closures[symbol] = code
        return self._closures[symbol]

    # Tuples and arrays

    def product(self, *items: Tree, span: Span) -> Walk[Operand]:
        values = yield from self._operands(items)
        record = self._code.new(self._type(self._inferred.types[span]).target)
        for number, value in enumerate(values):
            self._code.set_field(record, f"item{number}", value)
        return record

    def make(self, word: Token, length: Tree, item: Tree, span: Span) -> Walk[Operand]:
        count, value = yield from self._operands([length, item])
        code = self._code
        with code.at(span):
            array = code.new_array(self._type(self._inferred.types[span].arguments[0]), count)
            index = code.copy(0)
            with code.while_(lambda: code.binary("<", index, count)):
                code.set_element(array, index, value)
                code.assign(index, code.binary("+", index, 1))
        return array

    def get(self, array: Tree, index: Tree, span: Span) -> Walk[Operand]:
        operands = yield from self._operands([array, index])
        with self._code.at(span):
            return self._code.get_element(*operands)

    def put(self, array: Tree, index: Tree, value: Tree, span: Span) -> Walk[Operand]:
        operands = yield from self._operands([array, index, value])
        with self._code.at(span):
            self._code.set_element(*operands)
        return 0

    def _operands(self, nodes: Sequence[Tree]) -> Walk[list[Operand]]:
        values = yield list(reversed(nodes))
        return values[::-1]
