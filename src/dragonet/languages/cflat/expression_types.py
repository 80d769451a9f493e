"""The typing rules of expressions, Γ ⊢ e : τ. Each form has one method."""

from dragonet import Note, Span, Walk
from dragonet.languages.cflat import syntax
from dragonet.languages.cflat.environment import UNKNOWN, Environment, pointer_advice
from dragonet.languages.cflat.problems import Subject
from dragonet.languages.cflat.syntax import Expression, Name, is_scalar
from dragonet.lir import INT, Array, Pointer, Signature, Struct, Type
from dragonet.lir.types import NIL, fits


def agree(a: Type, b: Type) -> bool:
    """Types agree when they are equal, but nil fits every pointer and array."""
    return a is b or UNKNOWN in (a, b) or fits(a, b) or fits(b, a)


class ExpressionTypes:
    def __init__(self, environment: Environment) -> None:
        self.environment = environment
        self.report = environment.problems.report

    def of(self, e: Expression) -> Walk[Type]:
        match e:
            case Name():
                return self.environment.look_up(e)
            case syntax.Number():
                return INT
            case syntax.Nil():
                return NIL
            case syntax.Binary() if e.operator in ("==", "!="):
                type_ = yield from self._equality(e)
            case syntax.Binary():
                type_ = yield from self._arithmetic(e)
            case syntax.Element():
                type_ = yield from self._element(e)
            case syntax.Field():
                type_ = yield from self._field(e)
            case syntax.Call():
                type_ = yield from self._call(e)
            case syntax.Dereference():
                type_ = yield from self._dereference(e)
            case syntax.Unary():
                type_ = yield from self._unary(e)
            case syntax.Select():
                type_ = yield from self._select(e)
            case syntax.NewArray():
                type_ = yield from self._new_array(e)
            case syntax.New():
                type_ = self._new(e)
        self.environment.index.types.append((e.span, type_))
        return type_

    def require_guard(self, guard: Expression, construct: str) -> Walk[None]:
        type_ = yield self.of(guard)
        if not agree(type_, INT):
            note = "compare it with nil" if isinstance(type_, Pointer | Array) else None
            wording = "non-int type {} for {} guard '{}'"
            self.report(guard.span, wording, type_, construct, guard, note=note)

    def _unary(self, e: syntax.Unary) -> Walk[Type]:
        operand = yield self.of(e.operand)
        if not agree(operand, INT):
            self.report(e.operand.span, "non-int operand type {} in unary op '{}'", operand, e)
        return INT

    def _arithmetic(self, e: syntax.Binary) -> Walk[Type]:
        left = yield self.of(e.left)
        right = yield self.of(e.right)
        if not agree(left, INT):
            self.report(e.left.span, "non-int type {} for left operand of binary op '{}'", left, e)
        if not agree(right, INT):
            wording = "right operand of binary op '{}' has type {}, should be int"
            self.report(e.right.span, wording, e, right)
        return INT

    def _equality(self, e: syntax.Binary) -> Walk[Type]:
        left = yield self.of(e.left)
        right = yield self.of(e.right)
        if not agree(left, right):
            self.report(e.span, "incompatible types {} vs {} in binary op '{}'", left, right, e)
        elif not is_scalar(left):
            self.report(e.span, "invalid type {} used in binary op '{}'", left, e)
        return INT

    def _select(self, e: syntax.Select) -> Walk[Type]:
        yield from self.require_guard(e.guard, "select")
        if_true: Type = yield self.of(e.if_true)
        if_false: Type = yield self.of(e.if_false)
        if not agree(if_true, if_false):
            wording = "incompatible types {} vs {} in select branches '{}' vs '{}'"
            arms = e.if_true.span.to(e.if_false.span)
            return self._wrong(arms, wording, if_true, if_false, e.if_true, e.if_false)
        return if_false if if_true is NIL else if_true

    def _new(self, e: syntax.New) -> Type:
        target = self.environment.resolve(e.target)
        if isinstance(target, Signature):
            return self._wrong(e.target.span, "invalid type used for allocation '{}'", e)
        return Pointer(target)

    def _new_array(self, e: syntax.NewArray) -> Walk[Type]:
        element = self.environment.resolve(e.element)
        length = yield self.of(e.length)
        if not agree(length, INT):
            wording = "non-int type {} used for second argument of allocation '{}'"
            self.report(e.length.span, wording, length, e)
        if not is_scalar(element):
            # The type is no part of the wording, but shows if the error follows from another.
            wording = "invalid type used for first argument of allocation '{}'"
            return self._wrong(e.element.span, wording, e, element, note=pointer_advice(element))
        return Array(element)

    def _element(self, e: syntax.Element) -> Walk[Type]:
        array = yield self.of(e.array)
        subscript = yield self.of(e.subscript)
        if not agree(subscript, INT):
            wording = "non-int index type {} for array access '{}'"
            self.report(e.subscript.span, wording, subscript, e)
        if not isinstance(array, Array):
            is_new = isinstance(e.array, syntax.New)
            note = "an array is made by '[type; length]'" if is_new else None
            wording = "non-array type {} for array access '{}'"
            return self._wrong(e.array.span, wording, array, e, note=note)
        return array.element

    def _dereference(self, e: syntax.Dereference) -> Walk[Type]:
        pointer = yield self.of(e.pointer)
        if not isinstance(pointer, Pointer):
            wording = "non-pointer type {} for dereference '{}'"
            return self._wrong(e.pointer.span, wording, pointer, e)
        return pointer.target

    def _field(self, e: syntax.Field) -> Walk[Type]:
        environment, name = self.environment, e.name
        pointer = yield self.of(e.pointer)
        if not (isinstance(pointer, Pointer) and isinstance(struct := pointer.target, Struct)):
            wording = "{} is not a struct pointer type in field access '{}'"
            note = "an array's length cannot be read" if isinstance(pointer, Array) else None
            return self._wrong(e.pointer.span, wording, pointer, e, note=note)
        fields = environment.fields.get(struct.name)
        if fields is None:
            wording = "non-existent struct type {} in field access '{}'"
            return self._wrong(e.pointer.span, wording, struct, e)
        environment.index.selections.append((name.span, fields.values()))
        if not fields:
            return UNKNOWN  # the empty struct has been reported
        if name.text not in fields:
            wording = "non-existent field {}::{} in field access '{}'"
            note = environment.problems.suggestion(name.text, fields)
            return self._wrong(name.span, wording, struct, name.text, e, note=note)
        environment.index.uses.append((name.span, fields[name.text]))
        return fields[name.text].type

    def _call(self, e: syntax.Call) -> Walk[Type]:
        signature = yield from self._callee(e)
        parameters = [UNKNOWN] * len(e.arguments) if signature is None else signature.parameters
        if len(parameters) != len(e.arguments):
            wording = "incorrect number of arguments ({} vs {}) in call '{}'"
            note = self._declaration_of(e.callee)
            self.report(e.span, wording, len(e.arguments), len(parameters), e, note=note)
            parameters = [UNKNOWN] * len(e.arguments)
        for argument, parameter in zip(e.arguments, parameters, strict=True):
            given = yield self.of(argument)
            if not agree(given, parameter):
                self._record_wrong_signature(argument, parameter)
                wording = (
                    "incompatible argument type {} vs parameter type {}"
                    " for argument '{}' in call '{}'"
                )
                note = self._declaration_of(e.callee)
                self.report(argument.span, wording, given, parameter, argument, e, note=note)
        if signature is None:
            return UNKNOWN
        self._record_wrong_signature(e, signature.result)
        return signature.result

    def _record_wrong_signature(self, value: Expression, declared: Type) -> None:
        if not is_scalar(declared):
            self.environment.problems.through_wrong_signatures.add(value.span)

    def _callee(self, e: syntax.Call) -> Walk[Signature | None]:
        symbol = self.environment.names.get(e.callee.text) if isinstance(e.callee, Name) else None
        if symbol and symbol is self.environment.main:
            self.report(e.callee.span, "trying to call 'main'")
            return None
        callee = yield self.of(e.callee)
        signature = callee.target if isinstance(callee, Pointer) else callee
        if isinstance(signature, Signature):
            return signature
        wording = "trying to call type {} as function pointer in call '{}'"
        note = "'new' takes no arguments" if isinstance(e.callee, syntax.New) else None
        self._wrong(e.callee.span, wording, callee, e, note=note)
        return None

    def _declaration_of(self, callee: Expression) -> Note | None:
        if not isinstance(callee, Name):
            return None
        return Note(f"'{callee.text}' is declared here", self.environment.names[callee.text].span)

    def _wrong(self, span: Span, wording: str, *subjects: Subject, note: str | None = None) -> Type:
        """Report an expression that has no type, unless that is because a part has none."""
        if subjects[0] is not UNKNOWN:
            self.report(span, wording, *subjects, note=note)
        return UNKNOWN
