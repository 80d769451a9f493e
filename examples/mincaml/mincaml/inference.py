"""Type inference by unification, with a method for each typing rule.

It is monomorphic: a name has one type in all its uses. The same walk finds what each name stands
for, and the free variables of each function.
"""

from collections import defaultdict
from typing import TypeAlias

import dragonet
from dragonet import Diagnostic, Index, Note, Scopes, Span, Token, Tree, Walk

from .library import LIBRARY
from .types import BOOL, FLOAT, INT, UNIT, Type, unify

# Its `parent` is the function that defines it, or None at the top level.
Symbol: TypeAlias = dragonet.Symbol[Type]


class Inference(dragonet.Interpreter):
    """`yield child` gives the type of a child."""

    def __init__(self, program: Tree) -> None:
        self.errors: list[Diagnostic] = []
        self.index = Index()
        self.symbols: dict[Span, Symbol] = {}  # by the place of each definition and use
        self.types: dict[Span, Type] = {}  # of the expressions that make a value of a new type
        self.free: defaultdict[Symbol, dict[Symbol, None]] = defaultdict(dict)  # in order of use
        self._function: Symbol | None = None
        self._compared: list[tuple[Span, Type]] = []
        self._scopes: Scopes[Symbol] = Scopes()
        for name, (type_, _) in LIBRARY.items():
            self.index.symbols.append(symbol := Symbol(name, "function", type_))
            self._scopes.define(name, symbol)

        self._expect(program, self.evaluate(program), UNIT)
        for span, type_ in self._compared:
            if type_.find().arguments:
                self.errors.append(Diagnostic(f"values of type {type_} cannot be compared", span))
        self.index.types += self.types.items()

    def unit(self) -> Type:
        return UNIT

    def boolean(self, word: Token) -> Type:
        return BOOL

    def integer(self, digits: Token) -> Type:
        if len(digits.text) > 100 or int(digits) > 1 << 62:
            self.errors.append(Diagnostic("this number is too large for an int", digits.span))
        return INT

    def real(self, digits: Token) -> Type:
        return FLOAT

    def variable(self, name: Token) -> Type:
        if name.text not in self._scopes:
            near = dragonet.suggest(name.text, self._scopes)
            hint = f"; did you mean '{near}'?" if near else ""
            self.errors.append(Diagnostic(f"'{name}' is not defined{hint}", name.span))
            return Type()
        symbol = self.symbols[name.span] = self._scopes[name.text]
        self.index.uses.append((name.span, symbol))
        function = self._function
        while function and function is not symbol.parent and symbol not in self.free[function]:
            self.free[function][symbol] = None
            function = function.parent
        return symbol.type

    def negate(self, sign: Token, operand: Tree) -> Walk[Type]:
        type_ = FLOAT if sign == "-." or operand.rule == "real" else INT
        self._expect(operand, (yield operand), type_)
        return type_

    def arithmetic(self, left: Tree, operator: Token, right: Tree) -> Walk[Type]:
        type_ = FLOAT if operator.text.endswith(".") else INT
        self._expect(left, (yield left), type_)
        self._expect(right, (yield right), type_)
        return type_

    def compare(self, left: Tree, operator: Token, right: Tree, span: Span) -> Walk[Type]:
        type_ = yield left
        self._expect(right, (yield right), type_)
        self._compared.append((span, type_))  # It may still be a variable.
        return BOOL

    def logic(self, left: Tree, operator: Token, right: Tree) -> Walk[Type]:
        self._expect(left, (yield left), BOOL)
        self._expect(right, (yield right), BOOL)
        return BOOL

    def if_(self, guard: Tree, then: Tree, otherwise: Tree | None, span: Span) -> Walk[Type]:
        self._expect(guard, (yield guard), BOOL)
        type_ = self.types[span] = Type() if otherwise else UNIT
        for arm in filter(None, [then, otherwise]):
            self._expect(arm, (yield arm), type_)
        return type_

    def sequence(self, first: Tree, second: Tree) -> Walk[Type]:
        self._expect(first, (yield first), UNIT)
        return (yield second)

    def let(self, name: Token, value: Tree, body: Tree) -> Walk[Type]:
        type_ = yield value
        with self._scopes.nested():
            self._define(name, type_, body.span)
            return (yield body)

    def let_tuple(self, pattern: Tree, value: Tree, body: Tree) -> Walk[Type]:
        parts = [Type() for _ in pattern]
        self._expect(value, (yield value), Type("*", *parts))
        with self._scopes.nested():
            for name, type_ in zip(pattern, parts, strict=True):
                self._define(name, type_, body.span)
            return (yield body)

    def let_rec(
        self, name: Token, parameters: Tree, body: Tree, rest: Tree, span: Span
    ) -> Walk[Type]:
        types, result = [Type() for _ in parameters], Type()
        with self._scopes.nested():
            function = self._function = self._define(name, Type("->", *types, result), span)
            function.kind = "function"
            with self._scopes.nested():
                for parameter, type_ in zip(parameters, types, strict=True):
                    self._define(parameter, type_, body.span).kind = "parameter"
                self._expect(body, (yield body), result)
            self._function = function.parent
            return (yield rest)

    def apply(self, callee: Tree, *arguments: Tree, span: Span) -> Walk[Type]:
        wanted, result = [Type() for _ in arguments], Type()
        note = "a function takes all its arguments at once"
        self._expect(callee, (yield callee), Type("->", *wanted, result), note)
        for argument, type_ in zip(arguments, wanted, strict=True):
            self._expect(argument, (yield argument), type_)
        self.types[span] = result
        return result

    def product(self, *items: Tree, span: Span) -> Walk[Type]:
        self.types[span] = Type("*", *(yield list(items)))
        return self.types[span]

    def make(self, word: Token, length: Tree, item: Tree, span: Span) -> Walk[Type]:
        self._expect(length, (yield length), INT)
        self.types[span] = Type("array", (yield item))
        return self.types[span]

    def get(self, array: Tree, index: Tree) -> Walk[Type]:
        element = Type()
        self._expect(array, (yield array), Type("array", element))
        self._expect(index, (yield index), INT)
        return element

    def put(self, array: Tree, index: Tree, value: Tree) -> Walk[Type]:
        element = yield from self.get(array, index)
        self._expect(value, (yield value), element)
        return UNIT

    def _define(self, name: Token, type_: Type, scope: Span) -> Symbol:
        symbol = Symbol(name.text, "variable", type_, name.span, scope=scope, parent=self._function)
        self.symbols[name.span] = symbol
        if name != "_":
            self.index.symbols.append(symbol)
            self._scopes.define(name.text, symbol)
        return symbol

    def _expect(self, node: Tree, actual: Type, wanted: Type, *notes: str) -> None:
        if not unify(actual, wanted):
            message = f"this has type {actual}, where {wanted} is expected"
            self.errors.append(Diagnostic(message, node.span, (*map(Note, notes),)))
