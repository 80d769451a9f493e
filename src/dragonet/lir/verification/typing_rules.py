"""The typing rule of each instruction: what its operands must be, and the type that it gives."""

from collections.abc import Iterable
from typing import assert_never, get_args

from dragonet.lir import model, types
from dragonet.lir.library import BYTES
from dragonet.lir.model import Function, Program, Step
from dragonet.lir.types import (
    ANY,
    BYTE,
    FLOAT,
    INT,
    VOID,
    Array,
    Pointer,
    Signature,
    Struct,
    Type,
    abridged,
    fits,
)

_OPERATORS = frozenset(get_args(model.Operator))
_OF_FLOATS = {*model.FLOAT_OPERATORS.values(), *model.FLOAT_RELATIONS.values()}


class IllTyped(Exception):
    """A rule does not hold. If that is for an `unknown` name, it might have been one of `known`."""

    def __init__(self, problem: str, unknown: str = "", *known: Iterable[str]) -> None:
        self.problem = problem
        self.unknown = unknown
        self.known = known

    def message(self, with_suggestion: bool) -> str:
        from dragonet.text.spelling import suggest

        names = (name for scope in self.known for name in scope)
        near = suggest(self.unknown, names) if with_suggestion else None
        return f"{self.problem}; did you mean '{near}'?" if near else self.problem


class TypingRules:
    """The rules, in the scope of one function."""

    def __init__(self, program: Program, constants: dict[str, Type], function: Function) -> None:
        self.structs = program.structs
        self.globals = program.globals
        self.constants = constants  # the functions, the externs and nil
        self.function = function
        self.variables = function.parameters | function.locals

    def check(self, step: Step) -> None:
        given = self.infer(step)
        target = getattr(step, "target", None)
        if given is None or target is None:
            return
        if target not in self.variables:
            raise IllTyped(f"there is no variable '{target}' to assign", target, self.variables)
        if not fits(given, self.variables[target]):
            wanted = abridged(self.variables[target])
            raise IllTyped(f"'{target}' has type {wanted}, but is given {abridged(given)}")

    def infer(self, step: Step) -> Type | None:
        """Check the operands of a step, and return the type that it gives, if any."""
        match step:
            case model.Const():
                if not model.MIN_INT <= step.value <= model.MAX_INT:
                    raise IllTyped("this number does not fit in 64 bits")
                return INT
            case model.FloatConst():
                if not isinstance(step.value, float):
                    raise IllTyped(f"{step.value!r} is not a float")
                return FLOAT
            case model.Data():
                return BYTES
            case model.Copy():
                return self.type_of(step.source)
            case model.Arith() if step.operator not in _OPERATORS:
                raise IllTyped(f"there is no operator '{step.operator}'")
            case model.Cmp() if step.relation not in model.RELATIONS.values():
                raise IllTyped(f"there is no relation '{step.relation}'")
            case model.Cmp(relation="eq" | "ne"):
                left, right = self.type_of(step.left), self.type_of(step.right)
                if not (fits(left, right) or fits(right, left)):
                    raise IllTyped(f"cannot compare {abridged(left)} with {abridged(right)}")
                return INT
            case model.Arith():
                return self.numbers(step.operator, step.left, step.right)
            case model.Cmp():
                self.numbers(step.relation, step.left, step.right)
                return INT
            case model.Unary():
                if step.operator not in model.UNARY_OPERATORS.values():
                    raise IllTyped(f"there is no unary operator '{step.operator}'")
                self.expect(step.operand, INT if step.operator == "to_float" else FLOAT)
                return INT if step.operator == "to_int" else FLOAT
            case model.Load():
                return self.pointee(step.pointer)
            case model.Store():
                self.expect(step.value, self.pointee(step.pointer))
            case model.Gfp():
                return self.gfp(step)
            case model.Gep():
                element = self.element(step.array)
                self.expect(step.subscript, INT)
                return Pointer(element)
            case model.Length():
                self.element(step.array)
                return INT
            case model.AllocSingle():
                if not types.is_allocatable(step.type):
                    raise IllTyped(f"cannot allocate a single {step.type}")
                return Pointer(step.type)
            case model.AllocArray():
                self.expect(step.length, INT)
                return Array(_element(step.element))
            case model.IsType() | model.Cast():
                self.expect(step.source, ANY)
                if not types.is_object_pointer(step.type):
                    wanted = "a pointer to a struct or a single value"
                    raise IllTyped(f"an $any is never {abridged(step.type)}, but only {wanted}")
                return step.type if isinstance(step, model.Cast) else INT
            case model.GetGlobal():
                return self.type_of_global(step.name)
            case model.SetGlobal():
                self.expect(step.value, self.type_of_global(step.name))
            case model.Call():
                result = self.call(step)
                if result is VOID and step.target is not None:
                    raise IllTyped(f"'{step.callee}' gives no result to assign")
                return result
            case model.TailCall():
                if not fits(result := self.call(step), self.function.result):
                    problem = f"'{step.callee}' gives {abridged(result)}"
                    raise IllTyped(f"{problem}, but {self.result_clause()}")
            case model.Switch():
                self.switch(step)
            case model.Jump():
                self.expect_label(step.label)
            case model.Branch():
                self.expect(step.guard, INT)
                self.expect_label(step.if_true)
                self.expect_label(step.if_false)
            case model.Ret():
                if (step.value is None) != (self.function.result is VOID):
                    problem = "needs a value" if step.value is None else "takes no value"
                    raise IllTyped(f"$ret {problem}, as {self.result_clause()}")
                if step.value is not None:
                    self.expect(step.value, self.function.result)
            case model.PanicWith():
                self.expect(step.text, BYTES)
            case model.Panic():
                if not step.message.isprintable():
                    raise IllTyped("the message of a panic must be one line of printable text")
            case _:
                assert_never(step)
        return None

    def type_of(self, name: str) -> Type:
        type_ = self.variables.get(name) or self.constants.get(name)
        if type_ is None and name in self.globals:
            raise IllTyped(f"'{name}' is a global, which only $get_global and $set_global take")
        if type_ is None:
            raise IllTyped(f"'{name}' is not declared", name, self.variables, self.constants)
        return type_

    def type_of_global(self, name: str) -> Type:
        if name not in self.globals:
            raise IllTyped(f"there is no global '{name}'", name, self.globals)
        return self.globals[name]

    def result_clause(self) -> str:
        return f"'{self.function.name}' returns {abridged(self.function.result)}"

    def numbers(self, operator: str, left: str, right: str) -> Type:
        """The type of both operands."""
        type_ = FLOAT if operator in _OF_FLOATS and self.type_of(left) is FLOAT else INT
        self.expect(left, type_)
        self.expect(right, type_)
        return type_

    def expect(self, name: str, wanted: Type) -> None:
        if not fits(self.type_of(name), wanted):
            raise self.mismatch(name, abridged(wanted))

    def mismatch(self, name: str, wanted: str) -> IllTyped:
        return IllTyped(f"expected {wanted}, but '{name}' has type {abridged(self.type_of(name))}")

    def pointee(self, name: str) -> Type:
        """The type of what is loaded and stored through `name`."""
        type_ = self.type_of(name)
        if not isinstance(type_, Pointer) or not types.is_storable(types.loaded(type_.target)):
            raise self.mismatch(name, f"a pointer to {types.STORABLE}")
        return types.loaded(type_.target)

    def element(self, name: str) -> Type:
        type_ = self.type_of(name)
        if not isinstance(type_, Array):
            raise self.mismatch(name, "an array")
        return _element(type_.element)

    def expect_label(self, label: str) -> None:
        if label not in self.function.blocks:
            raise IllTyped(f"there is no block '{label}'", label, self.function.blocks)

    def gfp(self, step: model.Gfp) -> Type:
        if step.struct not in self.structs:
            raise IllTyped(f"there is no struct '{step.struct}'", step.struct, self.structs)
        fields = self.structs[step.struct]
        if step.field not in fields:
            raise IllTyped(f"'{step.struct}' has no field '{step.field}'", step.field, fields)
        self.expect(step.pointer, Pointer(Struct(step.struct)))
        return Pointer(fields[step.field])

    def switch(self, step: model.Switch) -> None:
        self.expect(step.value, INT)
        seen = set()
        for number, label in step.cases:
            if not model.MIN_INT <= number <= model.MAX_INT:
                raise IllTyped("the number of a case does not fit in 64 bits")
            if number in seen:
                raise IllTyped(f"the case {number} is listed twice")
            seen.add(number)
            self.expect_label(label)
        self.expect_label(step.default)

    def call(self, step: model.Call | model.TailCall) -> Type:
        type_ = self.type_of(step.callee)
        if not (isinstance(type_, Pointer) and isinstance(type_.target, Signature)):
            raise self.mismatch(step.callee, "a function")
        parameters, given = type_.target.parameters, len(step.arguments)
        if given != len(parameters):
            wanted = f"{len(parameters)} argument{'' if len(parameters) == 1 else 's'}"
            raise IllTyped(f"'{step.callee}' takes {wanted}, but is given {given}")
        for argument, parameter in zip(step.arguments, parameters, strict=True):
            self.expect(argument, types.loaded(parameter))
        return types.loaded(type_.target.result)


def _element(type_: Type) -> Type:
    if not (types.is_storable(type_) or type_ is BYTE):
        raise IllTyped(f"an array cannot hold {abridged(type_)}")
    return type_
