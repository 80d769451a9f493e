"""From a checked tree to LIR. An expression is lowered in one of three ways, by what it is for.

`value` computes it. `condition` jumps on it, so `&`, `|` and `not` make no value. `result` returns
it, each arm of an `if` by itself, so that the optimizer sees tail calls.
"""

from collections.abc import Callable, Sequence
from typing import Any

from dragonet import CompileError, Walk, lir, walk
from dragonet.languages.tiger import syntax
from dragonet.languages.tiger.activation import Activation, Declarations, Operand
from dragonet.languages.tiger.environment import Environment
from dragonet.languages.tiger.frames import Frame, Frames
from dragonet.languages.tiger.layouts import Layouts
from dragonet.languages.tiger.library import Library
from dragonet.languages.tiger.syntax import Expression, Name
from dragonet.languages.tiger.types import NIL, STRING, UNIT, Array, Record

_NO_VALUE = 0
_SPELLINGS = {"=": "==", "<>": "!="}  # the other operators are spelt as the builder's are
_LEAVES = Name | syntax.Constant

# The code that follows static links can be quadratic in the depth of nesting.
_SHORT_CHAIN = 10
_MAX_LINKS = 20_000  # beyond that length, in all


def lower_program(tree: Expression, environment: Environment) -> lir.Program:
    builder = lir.Builder()
    frames = Frames(tree, environment)
    declarations = Declarations(builder, frames, Layouts(builder, environment.records))
    library = Library(builder)
    links = 0
    for frame in frames.all:
        body = _Body(frame, declarations, library)
        links += max(0, len(body.activation.records) - _SHORT_CHAIN)
        if links > _MAX_LINKS:
            message = "too many functions use variables from very far outside them"
            note = f"their chains of static links are over the limit of {_MAX_LINKS:,} links"
            raise CompileError(message, frame.body.span, note)
        # The value of the program is dropped, and a function that runs off its end returns 0.
        walk(body.value(tree) if frame is frames.main else body.result(frame.body))
    return builder.finish()


class _Body:
    """Lowers the body of one function. The functions that it declares are lowered on their own."""

    def __init__(self, frame: Frame, declarations: Declarations, library: Library) -> None:
        self.code = declarations.functions[frame]
        self.functions = declarations.functions
        self.frames = declarations.frames
        self.layouts = declarations.layouts
        self.environment = declarations.frames.environment
        self.library = library
        self.activation = Activation(frame, declarations)

    def value(self, node: Expression) -> Walk[Operand]:
        with self.code.at(node.span):
            outcome = _RULES[type(node)](self, node)  # the rule of a leaf gives its value at once
            return outcome if isinstance(outcome, Operand) else (yield from outcome)

    def values(self, nodes: Sequence[Expression]) -> Walk[list[Operand]]:
        """From left to right. One that is a variable must not see the assignments of later ones."""
        last_effect = max((i for i, n in enumerate(nodes) if not isinstance(n, _LEAVES)), default=0)
        values = []
        for index, node in enumerate(nodes):
            value = yield self.value(node)
            values.append(self.activation.keep(value) if index < last_effect else value)
        return values

    def condition(self, node: Expression, if_true: str, if_false: str) -> Walk[None]:
        with self.code.at(node.span):
            match node:
                case syntax.Binary("&" | "|" as operator, left, right):
                    undecided = self.code.label("and" if operator == "&" else "or")
                    exits = (undecided, if_false) if operator == "&" else (if_true, undecided)
                    yield self.condition(left, *exits)
                    self.code.place(undecided)
                    yield self.condition(right, if_true, if_false)
                case syntax.Call(Name("not") as name, [operand]) if not self.callee(name):
                    yield self.condition(operand, if_false, if_true)
                case syntax.Sequence() | syntax.Let():
                    yield self.condition((yield self.all_but_last(node)), if_true, if_false)
                case _:
                    self.code.branch((yield self.value(node)), if_true, if_false)

    def result(self, node: Expression) -> Walk[None]:
        with self.code.at(node.span):
            match node:
                case syntax.If():
                    yield self.arms(node, self.result)
                case syntax.Sequence([_, *_]) | syntax.Let(_, [_, *_]):
                    yield self.result((yield self.all_but_last(node)))
                case _:
                    self.code.return_((yield self.value(node)))

    # Places

    def name(self, node: Name) -> Operand:
        return self.activation.read(self.frames.variable(node))

    def field(self, node: syntax.Field) -> Walk[Operand]:
        return self.code.get_field((yield self.value(node.record)), node.name.text)

    def element(self, node: syntax.Element) -> Walk[Operand]:
        array, subscript = yield self.values([node.array, node.subscript])
        if self.is_infinite(node.array):
            return _NO_VALUE
        return self.code.get_element(array, subscript)

    def assign(self, node: syntax.Assign) -> Walk[Operand]:
        match node.place:
            case syntax.Field(owner, name):
                record, value = yield self.values([owner, node.value])
                self.code.set_field(record, name.text, value)
            case syntax.Element(owner, subscript):
                array, index, value = yield self.values([owner, subscript, node.value])
                if not self.is_infinite(owner):
                    self.code.set_element(array, index, value)
            case name:
                self.activation.write(self.frames.variable(name), (yield self.value(node.value)))
        return _NO_VALUE

    def is_infinite(self, array: Expression) -> bool:
        return self.layouts.is_infinite(self.environment.type_of(array))

    # Operators and calls

    def negate(self, node: syntax.Negate) -> Walk[Operand]:
        return self.code.binary("-", 0, (yield self.value(node.operand)))

    def binary(self, node: syntax.Binary) -> Walk[Operand]:
        if node.operator in ("&", "|"):
            return (yield from self.logical(node))
        left, right = yield self.values([node.left, node.right])
        if self.environment.type_of(node.left) is STRING:
            left, right = self.library.compare(self.code, left, right), 0
        return self.code.binary(_SPELLINGS.get(node.operator, node.operator), left, right)

    def logical(self, node: syntax.Binary) -> Walk[Operand]:
        """`a & b` is `if a then b else 0`, and `a | b` is `if a then 1 else b`."""
        decided = syntax.Number(int(node.operator == "|"), node.span)
        then, otherwise = (node.right, decided) if node.operator == "&" else (decided, node.right)
        return self.select(syntax.If(node.left, then, otherwise, node.span), lir.INT)

    def call(self, node: syntax.Call) -> Walk[Operand]:
        match node:  # Tiger's only way to index a string needs no new string
            case syntax.Call(
                Name("ord"), [syntax.Call(Name("substring"), [text, at, syntax.Number(1)]) as part]
            ) if not self.callee(node.function) and not self.callee(part.function):
                string, index = yield self.values([text, at])
                with self.code.at(part.span):
                    return self.library.byte_at(self.code, string, index)
        arguments = yield self.values(node.arguments)
        callee = self.callee(node.function)
        if callee is None:
            return self.library.call(self.code, node.function.text, arguments)
        if callee.link is not None:
            arguments.append(self.activation.records[callee.link])
        return self.code.call(self.functions[callee], *arguments)

    def callee(self, name: Name) -> Frame | None:
        """None for a function of the library."""
        return self.frames.functions.get(self.environment.symbol_of(name))

    # Records and arrays

    def new_record(self, node: syntax.NewRecord) -> Walk[Operand]:
        values = yield self.values([field.value for field in node.fields])
        type_ = self.environment.type_of(node)
        assert isinstance(type_, Record)
        record = self.code.new(self.layouts.structs[type_])
        for name, value in zip(type_.fields, values, strict=True):
            self.code.set_field(record, name, value)
        return record

    def new_array(self, node: syntax.NewArray) -> Walk[Operand]:
        length, value = yield self.values([node.length, node.value])
        if self.is_infinite(node):
            return _NO_VALUE
        code, type_ = self.code, self.environment.type_of(node)
        assert isinstance(type_, Array)
        array = code.new_array(self.layouts.of(type_.element), length)
        if value not in (0, lir.NULL):
            index = code.copy(0)
            with code.while_(lambda: code.binary("<", index, length)):
                code.set_element(array, index, value)
                code.assign(index, code.binary("+", index, 1))
        return array

    # Control

    def block(self, node: syntax.Sequence | syntax.Let) -> Walk[Operand]:
        last = yield self.all_but_last(node)
        value: Operand = _NO_VALUE if last is None else (yield self.value(last))
        return value

    def all_but_last(self, node: syntax.Sequence | syntax.Let) -> Walk[Expression | None]:
        """Lower all but the expression that gives the value, and return that."""
        if isinstance(node, syntax.Let):
            for declaration in node.declarations:
                if isinstance(declaration, syntax.VariableDeclaration):
                    yield self.declare(declaration)
        items = node.body if isinstance(node, syntax.Let) else node.items
        for item in items[:-1]:
            yield self.value(item)
        return items[-1] if items else None

    def declare(self, node: syntax.VariableDeclaration) -> Walk[None]:
        variable = self.frames.variable(node.name)
        if variable.constant is None:
            with self.code.at(node.span):
                local = self.activation.new_local(variable, (yield self.value(node.value)))
                self.activation.bind(variable, local)

    def if_(self, node: syntax.If) -> Walk[Operand]:
        type_ = self.environment.type_of(node)
        if type_ not in (UNIT, NIL):
            return (yield from self.select(node, self.layouts.of(type_)))
        yield self.arms(node, self.value)
        return lir.NULL if type_ is NIL else _NO_VALUE

    def select(self, node: syntax.If, type_: lir.Type) -> Walk[Operand]:
        chosen = self.code.variable(type_)

        def choose(arm: Expression) -> Walk[None]:
            self.code.assign(chosen, (yield self.value(arm)))

        yield self.arms(node, choose)
        return chosen

    def arms(self, node: syntax.If, lower: Callable[[Expression], Walk[Any]]) -> Walk[None]:
        then, otherwise, end = map(self.code.label, ("then", "else", "end"))
        yield self.condition(node.guard, then, end if node.otherwise is None else otherwise)
        self.code.place(then)
        yield lower(node.then)
        if node.otherwise is not None:
            self.code.jump(end)
            self.code.place(otherwise)
            yield lower(node.otherwise)
        self.code.place(end)

    def while_(self, node: syntax.While) -> Walk[Operand]:
        body, done = self.code.label("body"), self.code.label("exit")
        with self.activation.hoisted(node), self.code.loop():
            yield self.condition(node.guard, body, done)
            self.code.place(body)
            yield self.value(node.body)
        self.code.place(done)
        return _NO_VALUE

    def for_(self, node: syntax.For) -> Walk[Operand]:
        """The test comes before the step, so the largest int can be the upper bound."""
        code, variable = self.code, self.frames.variable(node.variable)
        low, high = yield self.values([node.low, node.high])
        counter, high = self.activation.new_local(variable, low), self.activation.keep(high)
        with self.activation.hoisted(node), code.if_(code.binary("<=", counter, high)), code.loop():
            self.activation.bind(variable, counter)
            yield self.value(node.body)
            code.break_unless(code.binary("<", counter, high))
            code.assign(counter, code.binary("+", counter, 1))
        return _NO_VALUE

    def break_(self, node: syntax.Break) -> Operand:
        self.code.break_()
        return _NO_VALUE


_RULES: dict[type, Callable[[_Body, Any], Operand | Walk[Operand]]] = {
    syntax.Number: lambda body, node: node.value,
    syntax.String: lambda body, node: body.code.data(node.value),
    syntax.Nil: lambda body, node: lir.NULL,
    syntax.Name: _Body.name,
    syntax.Field: _Body.field,
    syntax.Element: _Body.element,
    syntax.Assign: _Body.assign,
    syntax.Negate: _Body.negate,
    syntax.Binary: _Body.binary,
    syntax.Call: _Body.call,
    syntax.NewRecord: _Body.new_record,
    syntax.NewArray: _Body.new_array,
    syntax.Sequence: _Body.block,
    syntax.Let: _Body.block,
    syntax.If: _Body.if_,
    syntax.While: _Body.while_,
    syntax.For: _Body.for_,
    syntax.Break: _Body.break_,
}
