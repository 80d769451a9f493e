"""The typing rule of each instruction: what its operands must be, and the type that it gives."""

from collections.abc import Iterable
from typing import assert_never

from dragonet.lir import model, types
from dragonet.lir.library import BYTES
from dragonet.lir.model import Function, Program, Step
from dragonet.lir.types import BYTE, INT, Array, Pointer, Signature, Struct, Type, abridged, fits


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

    def __init__(self, program: Program, globals_: dict[str, Type], function: Function) -> None:
        self.structs = program.structs
        self.globals = globals_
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
            case model.Data():
                return BYTES
            case model.Copy():
                return self.type_of(step.source)
            case model.Arith() if step.operator not in model.OPERATORS.values():
                raise IllTyped(f"there is no operator '{step.operator}'")
            case model.Cmp() if step.relation not in model.RELATIONS.values():
                raise IllTyped(f"there is no relation '{step.relation}'")
            case model.Cmp(relation="eq" | "ne"):
                left, right = self.type_of(step.left), self.type_of(step.right)
                if not (fits(left, right) or fits(right, left)):
                    raise IllTyped(f"cannot compare {abridged(left)} with {abridged(right)}")
                return INT
            case model.Arith() | model.Cmp():
                self.expect(step.left, INT)
                self.expect(step.right, INT)
                return INT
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
                if not (types.is_storable(step.type) or isinstance(step.type, Struct)):
                    raise IllTyped(f"cannot allocate a single {step.type}")
                return Pointer(step.type)
            case model.AllocArray():
                self.expect(step.length, INT)
                return Array(_element(step.element))
            case model.Call():
                return self.call(step)
            case model.Jump():
                self.expect_label(step.label)
            case model.Branch():
                self.expect(step.guard, INT)
                self.expect_label(step.if_true)
                self.expect_label(step.if_false)
            case model.Ret():
                self.expect(step.value, self.function.result)
            case model.Panic():
                if not step.message.isprintable():
                    raise IllTyped("the message of a panic must be one line of printable text")
            case _:
                assert_never(step)
        return None

    def type_of(self, name: str) -> Type:
        type_ = self.variables.get(name) or self.globals.get(name)
        if type_ is None:
            raise IllTyped(f"'{name}' is not declared", name, self.variables, self.globals)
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
            raise self.mismatch(name, "a pointer to an int, a pointer or an array")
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

    def call(self, step: model.Call) -> Type:
        type_ = self.type_of(step.callee)
        if not (isinstance(type_, Pointer) and isinstance(type_.target, Signature)):
            raise self.mismatch(step.callee, "a function")
        parameters, given = type_.target.parameters, len(step.arguments)
        if given != len(parameters):
            wanted = f"{len(parameters)} argument{'' if len(parameters) == 1 else 's'}"
            raise IllTyped(f"'{step.callee}' takes {wanted}, but is given {given}")
        for argument, parameter in zip(step.arguments, parameters, strict=True):
            self.expect(argument, parameter)
        return type_.target.result


def _element(type_: Type) -> Type:
    if not (types.is_storable(type_) or type_ is BYTE):
        raise IllTyped(f"an array cannot hold {abridged(type_)}")
    return type_
