"""The type checker: one method for each typing rule.

An expression that is wrong gets the type `UNKNOWN`, which fits everywhere. So each independent
error is reported, and nothing that follows from it.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import groupby
from typing import Any

from dragonet import Note, Span, Symbol, Walk, walk
from dragonet.languages.tiger import syntax, types
from dragonet.languages.tiger.environment import Environment, declared_here
from dragonet.languages.tiger.recursive_types import declare_types
from dragonet.languages.tiger.syntax import Expression, FunctionDeclaration, Name
from dragonet.languages.tiger.types import INT, NIL, STRING, UNIT, UNKNOWN, Signature, Type
from dragonet.languages.tiger.unused_comparisons import assignment_advice


def check_program(tree: Expression) -> Environment:
    checker = _Checker()
    walk(checker.infer(tree))
    checker.errors.sort(key=lambda error: error.span.start if error.span else 0)
    return checker


class _Checker(Environment):
    def __init__(self) -> None:
        super().__init__()
        self.in_loop = False
        self.loop_variables: set[Symbol[Any]] = set()

    def infer(self, node: Expression) -> Walk[Type]:
        outcome = _RULES[type(node)](self, node)  # the rule of a leaf gives its type at once
        type_: Type = outcome if isinstance(outcome, Type) else (yield from outcome)
        self.set_type(node, type_)
        return type_

    def expect(self, node: Expression, wanted: Type, what: str) -> Walk[bool]:
        return self.require(node, (yield from self.infer(node)), wanted, what)

    def require(self, node: Expression, actual: Type, wanted: Type, what: str) -> bool:
        """Whether the `actual` type of `node` fits. If not, reports that."""
        if types.fits(actual, wanted):
            return True
        if wanted is UNIT:
            message = f"{what} must give no value, but gives {actual}"
            notes = assignment_advice(node)
        else:
            message = f"{what} must be {wanted}, but {_is(actual)}"
            notes = _same_name_notes(actual, wanted)
        self.report(message, _last(node).span, *notes)
        return False

    @contextmanager
    def loop(self, inside: bool = True) -> Iterator[None]:
        outer, self.in_loop = self.in_loop, inside
        yield
        self.in_loop = outer

    # Places

    def name(self, node: Name) -> Type:
        symbol = self.look_up(node, "variable")
        return UNKNOWN if symbol is None else symbol.type

    def field(self, node: syntax.Field) -> Walk[Type]:
        record = yield self.infer(node.record)
        if isinstance(record, types.Record):
            return self.select(record, node.name)
        if record is not UNKNOWN:
            self.report(f"only a record has fields, but this {_is(record)}", node.record.span)
        return UNKNOWN

    def select(self, record: types.Record, name: Name) -> Type:
        self.index.selections.append((name.span, record.fields.values()))
        if name.text not in record.fields:
            ending = self.suggestion(name, record.fields)
            self.report(f"'{record}' has no field '{name.text}'{ending}", name.span)
            return UNKNOWN
        self.index.uses.append((name.span, record.fields[name.text]))
        return record.fields[name.text].type

    def element(self, node: syntax.Element) -> Walk[Type]:
        array = yield self.infer(node.array)
        yield self.expect(node.subscript, INT, "a subscript")
        if isinstance(array, types.Array):
            return array.element
        if array is not UNKNOWN:
            self.report(f"only an array has elements, but this {_is(array)}", node.array.span)
        return UNKNOWN

    def assign(self, node: syntax.Assign) -> Walk[Type]:
        place = node.place
        yield self.expect(node.value, (yield self.infer(place)), "the value assigned")
        if isinstance(place, Name) and self.variable_of(place) in self.loop_variables:
            message = f"'{place.text}' is the variable of a 'for', and cannot be assigned"
            self.report(message, place.span, *declared_here(self.symbol_of(place)))
        return UNIT

    # Operators and calls

    def negate(self, node: syntax.Negate) -> Walk[Type]:
        yield self.expect(node.operand, INT, "the operand of '-'")
        return INT

    def binary(self, node: syntax.Binary) -> Walk[Type]:
        operator = node.operator
        left: Type = yield self.infer(node.left)
        right: Type = yield self.infer(node.right)
        if operator == "+" and left is STRING and right is STRING:
            self.report("'+' adds ints, not strings", node.span, Note("write 'concat(a, b)'"))
            return STRING
        if operator in ("+", "-", "*", "/", "&", "|"):
            what = f"an operand of '{operator}'"
            left_fits = self.require(node.left, left, INT, what)
            right_fits = self.require(node.right, right, INT, what)
            return INT if left_fits and right_fits else UNKNOWN
        common = types.join(left, right)
        if UNIT in (left, right):
            operand = node.left if left is UNIT else node.right
            self.report(f"'{operator}' compares values, but this gives none", _last(operand).span)
        elif common is None:
            message = f"'{operator}' cannot compare {left} with {right}"
            self.report(message, node.span, *_same_name_notes(left, right))
        elif operator not in ("=", "<>") and common not in (INT, STRING, UNKNOWN):
            self.report(f"'{operator}' orders ints and strings, but not {common}", node.span)
        elif common is NIL:
            self.report("nothing says which record type these two nils have", node.span)
        return INT

    def call(self, node: syntax.Call) -> Walk[Type]:
        symbol = self.look_up(node.function, "function")
        if symbol is not None and len(symbol.type.parameters) == len(node.arguments):
            for argument, (name, type_) in zip(node.arguments, symbol.type.parameters, strict=True):
                yield self.expect(argument, type_, f"the argument '{name}' of '{symbol.name}'")
        else:
            yield self.items(node.arguments)
            if symbol is not None:
                count = len(symbol.type.parameters)
                wanted = f"{count} argument{'' if count == 1 else 's'}"
                message = f"'{symbol.name}' takes {wanted}, but is given {len(node.arguments)}"
                note = Note(f"it is {symbol.name}{symbol.type}", symbol.span)
                self.report(message, node.span, note)
        return UNKNOWN if symbol is None else symbol.type.result

    # Records and arrays

    def new_record(self, node: syntax.NewRecord) -> Walk[Type]:
        record = self.named_type(node.type)
        if not isinstance(record, types.Record):
            if record is not UNKNOWN:
                self.report(f"'{node.type.text}' is not a record type", node.type.span)
            yield self.items([field.value for field in node.fields])
            return UNKNOWN
        for name, value, _ in node.fields:
            yield self.expect(value, self.select(record, name), f"the field '{name.text}'")
        if all(field.name.text in record.fields for field in node.fields):
            self.check_field_order(node, record)
        return record

    def check_field_order(self, node: syntax.NewRecord, record: types.Record) -> None:
        given = dict.fromkeys(field.name.text for field in node.fields)
        note = Note(f"the fields of '{record}' are, in order: {types.listed(record.fields)}")
        if len(given) < len(node.fields):
            self.refuse_duplicates((field.name for field in node.fields), "one record")
        elif missing := next((name for name in record.fields if name not in given), None):
            self.report(f"the field '{missing}' is given no value", node.span, note)
        else:
            for (name, _, _), wanted in zip(node.fields, record.fields, strict=True):
                if name.text != wanted:
                    self.report(f"the field '{wanted}' must come here", name.span, note)
                    break

    def new_array(self, node: syntax.NewArray) -> Walk[Type]:
        array = self.named_type(node.type)
        yield self.expect(node.length, INT, "the length of an array")
        if isinstance(array, types.Array):
            yield self.expect(node.value, array.element, f"an element of '{node.type.text}'")
            return array
        if array is not UNKNOWN:
            self.report(f"'{node.type.text}' is not an array type", node.type.span)
        yield self.infer(node.value)
        return UNKNOWN

    # Control

    def items(self, items: list[Expression]) -> Walk[Type]:
        type_ = UNIT
        for item in items:
            type_ = yield self.infer(item)
        return type_

    def if_(self, node: syntax.If) -> Walk[Type]:
        yield self.expect(node.guard, INT, "a condition")
        if node.otherwise is None:
            is_right = yield self.expect(node.then, UNIT, "an 'if' with no 'else'")
            return UNIT if is_right else UNKNOWN
        then, otherwise = (yield self.infer(node.then)), (yield self.infer(node.otherwise))
        common = types.join(then, otherwise)
        if common is None:
            message = f"the arms of an 'if' must have one type, but this one {_is(otherwise)}"
            note = Note(f"the other {_is(then)}", _last(node.then).span)
            notes = assignment_advice(node) if UNIT in (then, otherwise) else []
            notes += _same_name_notes(then, otherwise)
            self.report(message, _last(node.otherwise).span, note, *notes)
        return common or UNKNOWN

    def while_(self, node: syntax.While) -> Walk[Type]:
        with self.loop():
            yield self.expect(node.guard, INT, "a condition")
            yield self.expect(node.body, UNIT, "the body of a loop")
        return UNIT

    def for_(self, node: syntax.For) -> Walk[Type]:
        yield self.expect(node.low, INT, "a bound of 'for'")
        yield self.expect(node.high, INT, "a bound of 'for'")
        with self.nested(), self.loop():
            name = node.variable
            self.loop_variables.add(self.declare(name, "variable", INT, name.span, node.body.span))
            yield self.expect(node.body, UNIT, "the body of a loop")
        return UNIT

    def break_(self, node: syntax.Break) -> Type:
        if not self.in_loop:
            self.report("'break' needs a loop in the same function", node.span)
        return UNIT

    # Declarations

    def let(self, node: syntax.Let) -> Walk[Type]:
        with self.nested(node.declarations):
            for kind, neighbours in groupby(node.declarations, key=type):
                batch: list[Any] = list(neighbours)
                scope = batch[0].span.to(node.span)
                if kind is syntax.TypeDeclaration:
                    declare_types(self, batch, scope)
                elif kind is FunctionDeclaration:
                    yield self.functions(batch, scope)
                else:
                    for declaration in batch:
                        yield self.variable(declaration, node.span)
            return (yield from self.items(node.body))

    def variable(self, node: syntax.VariableDeclaration, let: Span) -> Walk[None]:
        name = node.name
        if node.type is None:
            type_ = yield self.infer(node.value)
        else:
            type_ = self.named_type(node.type)
            yield self.expect(node.value, type_, f"the value of '{name.text}'")
        if type_ is NIL:
            note = Note(f"write 'var {name.text}: TYPE := ...'")
            self.report("nothing says which record type this nil has", node.value.span, note)
            type_ = UNKNOWN
        self.declare(name, "variable", type_, node.span, let._replace(start=node.span.end))

    def functions(self, batch: list[FunctionDeclaration], scope: Span) -> Walk[None]:
        self.refuse_duplicates((node.name for node in batch), "one batch of functions")
        for node in batch:
            parameters = [(p.name.text, self.named_type(p.type)) for p in node.parameters]
            result = UNIT if node.result is None else self.named_type(node.result)
            self.declare(node.name, "function", Signature(parameters, result), node.span, scope)
        for node in batch:
            yield self.function_body(node, self.symbol_of(node.name))

    def function_body(self, node: FunctionDeclaration, symbol: Symbol[Signature]) -> Walk[None]:
        self.refuse_duplicates((p.name for p in node.parameters), "one list of parameters")
        outer, self.parent = self.parent, symbol
        with self.nested(), self.loop(inside=False):
            parameters, result = symbol.type
            for (name, _, span), (_, type_) in zip(node.parameters, parameters, strict=True):
                self.declare(name, "parameter", type_, span, node.body.span)
            what = f"the result of '{symbol.name}'"
            if result is UNIT:
                what = f"'{symbol.name}' has no result type, so its body"
            if not (yield self.expect(node.body, result, what)) and result is UNIT:
                symbol.type = Signature(parameters, UNKNOWN)  # its callers may well use the value
        self.parent = outer


def _is(type_: Type) -> str:
    return "gives no value" if type_ is UNIT else f"is {type_}"


def _last(node: Expression) -> Expression:
    """The part of `node` that gives its value."""
    while True:
        match node:
            case syntax.Sequence([*_, last]) | syntax.Let(_, [*_, last]):
                node = last
            case _:
                return node


def _same_name_notes(a: Type, b: Type) -> list[Note]:
    """Tell apart two types that a message calls by one name."""
    if a.name != b.name:
        return []
    return [Note(f"this declaration makes a new type '{t}'", t.span) for t in (a, b) if t.span]


_RULES: dict[type, Callable[[_Checker, Any], Type | Walk[Type]]] = {
    syntax.Number: lambda checker, node: INT,
    syntax.String: lambda checker, node: STRING,
    syntax.Nil: lambda checker, node: NIL,
    syntax.Name: _Checker.name,
    syntax.Field: _Checker.field,
    syntax.Element: _Checker.element,
    syntax.Assign: _Checker.assign,
    syntax.Negate: _Checker.negate,
    syntax.Binary: _Checker.binary,
    syntax.Call: _Checker.call,
    syntax.NewRecord: _Checker.new_record,
    syntax.NewArray: _Checker.new_array,
    syntax.Sequence: lambda checker, node: checker.items(node.items),
    syntax.If: _Checker.if_,
    syntax.While: _Checker.while_,
    syntax.For: _Checker.for_,
    syntax.Break: _Checker.break_,
    syntax.Let: _Checker.let,
}
