"""What each instruction does: closure compilation, for the interpreter.

An instruction becomes an *action*, a function of the frame. A frame is a list with a slot for each
name. Values are Python's, and so is the collector:

| Type                   | Value                                            |
|------------------------|--------------------------------------------------|
| int                    | an int, from -2^63 to 2^63 - 1                   |
| float                  | a float                                          |
| nil                    | None                                             |
| array                  | a list, or a bytearray                           |
| pointer to a struct    | a list of its fields, and last this pointer type |
| pointer to a function  | what `interpreter` calls                         |
| any other pointer      | a tuple: one of those lists, and an index in it  |

A single value lies in a list of its own, like a struct of one field.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

from dragonet.lir import library, model
from dragonet.lir.arithmetic import wrap
from dragonet.lir.execution import operators
from dragonet.lir.model import MAX_INT, MIN_INT, Function, Program
from dragonet.lir.types import BYTE, FLOAT, INT, Pointer, Struct, Type
from dragonet.text.source import Span

Frame: TypeAlias = list[Any]
Action: TypeAlias = Callable[[Frame], None]

MAX_ARRAY_BYTES = 1 << 30


class Panicked(Exception):
    def __init__(self, message: str, span: Span | None) -> None:
        self.message = message
        self.span = span


def zero(type_: Type) -> float | None:
    return 0 if type_ is INT else 0.0 if type_ is FLOAT else None


class Statics:
    """What all the functions of one run share."""

    def __init__(self, program: Program) -> None:
        self.callees: dict[str, object] = {}
        self.data: dict[bytes, bytearray] = {}
        self.globals = {name: zero(type_) for name, type_ in program.globals.items()}
        self.blank_structs = {s: list(map(zero, f.values())) for s, f in program.structs.items()}
        self.field_numbers = {
            (struct, field): number
            for struct, fields in program.structs.items()
            for number, field in enumerate(fields)
        }


class Actions:
    """Lays out the frame of one function, and makes the actions of its instructions."""

    def __init__(self, function: Function, statics: Statics) -> None:
        self.statics = statics
        self.types = function.parameters | function.locals
        self.slots = {name: slot for slot, name in enumerate(self.types)}
        self.blank_frame: Frame = [zero(type_) for type_ in self.types.values()]

    def slot(self, name: str) -> int:
        """A function, an extern or nil gets a slot too, which is never written."""
        if name not in self.slots:
            self.slots[name] = len(self.blank_frame)
            self.blank_frame.append(self.statics.callees.get(name))
        return self.slots[name]

    def action(self, instruction: model.Instruction) -> Action:
        action: Action = getattr(self, f"visit_{type(instruction).__name__}")(instruction)
        return action

    def visit_Const(self, instruction: model.Const) -> Action:
        return _setter(self.slot(instruction.target), instruction.value)

    def visit_FloatConst(self, instruction: model.FloatConst) -> Action:
        return _setter(self.slot(instruction.target), instruction.value)

    def visit_Data(self, instruction: model.Data) -> Action:
        array = self.statics.data.setdefault(instruction.content, bytearray(instruction.content))
        return _setter(self.slot(instruction.target), array)

    def visit_Copy(self, instruction: model.Copy) -> Action:
        target, source = self.slot(instruction.target), self.slot(instruction.source)

        def copy(frame: Frame) -> None:
            frame[target] = frame[source]

        return copy

    def visit_Arith(self, instruction: model.Arith) -> Action:
        target, left, right = self.binary_slots(instruction)
        may_wrap = instruction.operator not in model.CHECKED_OPERATORS.values()
        if self.types[instruction.left] is FLOAT:
            combine = operators.OF_FLOATS[instruction.operator]

            def float_arith(frame: Frame) -> None:
                frame[target] = combine(frame[left], frame[right])

            return float_arith
        operate = operators.OF_INTS[instruction.operator]

        def arith(frame: Frame) -> None:
            try:
                result = operate(frame[left], frame[right])
            except ZeroDivisionError:
                raise Panicked(library.DIVISION_BY_ZERO, instruction.span) from None
            if MIN_INT <= result <= MAX_INT:
                frame[target] = result
            elif may_wrap:
                frame[target] = wrap(result)
            else:
                raise Panicked(library.INTEGER_OVERFLOW, instruction.span)

        return arith

    def visit_Unary(self, instruction: model.Unary) -> Action:
        target, operand = self.slot(instruction.target), self.slot(instruction.operand)
        operate = operators.UNARY[instruction.operator]

        def unary(frame: Frame) -> None:
            frame[target] = operate(frame[operand])

        return unary

    def visit_Cmp(self, instruction: model.Cmp) -> Action:
        target, left, right = self.binary_slots(instruction)
        if self.types.get(instruction.left) in (INT, FLOAT):
            holds = operators.RELATIONS[instruction.relation]
        else:
            holds = _same if instruction.relation == "eq" else lambda a, b: not _same(a, b)

        def cmp(frame: Frame) -> None:
            frame[target] = 1 if holds(frame[left], frame[right]) else 0

        return cmp

    def binary_slots(self, instruction: model.Arith | model.Cmp) -> tuple[int, ...]:
        return tuple(map(self.slot, (instruction.target, instruction.left, instruction.right)))

    def visit_Load(self, instruction: model.Load) -> Action:
        target, pointer = self.slot(instruction.target), self.slot(instruction.pointer)

        def load(frame: Frame) -> None:
            if frame[pointer] is None:
                raise Panicked(library.NIL_DEREFERENCE, instruction.span)
            cells, index = frame[pointer]
            frame[target] = cells[index]

        return load

    def visit_Store(self, instruction: model.Store) -> Action:
        pointer, value = self.slot(instruction.pointer), self.slot(instruction.value)
        is_byte = self.types[instruction.pointer] is Pointer(BYTE)

        def store(frame: Frame) -> None:
            if frame[pointer] is None:
                raise Panicked(library.NIL_DEREFERENCE, instruction.span)
            cells, index = frame[pointer]
            cells[index] = frame[value] & 255 if is_byte else frame[value]

        return store

    def visit_Gfp(self, instruction: model.Gfp) -> Action:
        target, pointer = self.slot(instruction.target), self.slot(instruction.pointer)
        number = self.statics.field_numbers[instruction.struct, instruction.field]

        def gfp(frame: Frame) -> None:
            if frame[pointer] is None:
                raise Panicked(library.NIL_DEREFERENCE, instruction.span)
            frame[target] = frame[pointer], number

        return gfp

    def visit_Gep(self, instruction: model.Gep) -> Action:
        """Where an unchecked `$gep` would fail its checks, anything may happen: here, a panic."""
        target, array = self.slot(instruction.target), self.slot(instruction.array)
        subscript = self.slot(instruction.subscript)

        def gep(frame: Frame) -> None:
            cells, index = frame[array], frame[subscript]
            if cells is None:
                raise Panicked(library.NIL_DEREFERENCE, instruction.span)
            if not 0 <= index < len(cells):
                raise Panicked(library.OUT_OF_BOUNDS, instruction.span)
            frame[target] = cells, index

        return gep

    def visit_Length(self, instruction: model.Length) -> Action:
        target, array = self.slot(instruction.target), self.slot(instruction.array)

        def length(frame: Frame) -> None:
            if frame[array] is None:
                raise Panicked(library.NIL_DEREFERENCE, instruction.span)
            frame[target] = len(frame[array])

        return length

    def visit_AllocSingle(self, instruction: model.AllocSingle) -> Action:
        target, type_ = self.slot(instruction.target), instruction.type
        structs = self.statics.blank_structs
        fields = structs[type_.name] if isinstance(type_, Struct) else [zero(type_)]
        blank = [*fields, Pointer(type_)]

        def alloc_struct(frame: Frame) -> None:
            frame[target] = blank.copy()

        def alloc_value(frame: Frame) -> None:
            frame[target] = blank.copy(), 0

        return alloc_struct if isinstance(type_, Struct) else alloc_value

    def visit_AllocArray(self, instruction: model.AllocArray) -> Action:
        target, length = self.slot(instruction.target), self.slot(instruction.length)
        shortest = 0 if instruction.may_be_empty else 1
        is_bytes = instruction.element is BYTE
        longest = MAX_ARRAY_BYTES if is_bytes else MAX_ARRAY_BYTES // 8
        one = bytearray(1) if is_bytes else [zero(instruction.element)]

        def alloc_array(frame: Frame) -> None:
            if not shortest <= frame[length] < library.LENGTH_LIMIT:
                raise Panicked(library.INVALID_AMOUNT, instruction.span)
            if frame[length] > longest:
                raise Panicked(library.OUT_OF_MEMORY, instruction.span)
            frame[target] = one * frame[length]

        return alloc_array

    def visit_IsType(self, instruction: model.IsType) -> Action:
        target, source = self.slot(instruction.target), self.slot(instruction.source)

        def is_type(frame: Frame) -> None:
            frame[target] = 1 if _type_of(frame[source]) is instruction.type else 0

        return is_type

    def visit_Cast(self, instruction: model.Cast) -> Action:
        target, source = self.slot(instruction.target), self.slot(instruction.source)

        def cast(frame: Frame) -> None:
            if _type_of(frame[source]) is not instruction.type:
                raise Panicked(library.FAILED_CAST, instruction.span)
            frame[target] = frame[source]

        return cast

    def visit_GetGlobal(self, instruction: model.GetGlobal) -> Action:
        target, globals_ = self.slot(instruction.target), self.statics.globals

        def get_global(frame: Frame) -> None:
            frame[target] = globals_[instruction.name]

        return get_global

    def visit_SetGlobal(self, instruction: model.SetGlobal) -> Action:
        value, globals_ = self.slot(instruction.value), self.statics.globals

        def set_global(frame: Frame) -> None:
            globals_[instruction.name] = frame[value]

        return set_global


def _setter(target: int, value: object) -> Action:
    def set_(frame: Frame) -> None:
        frame[target] = value

    return set_


def _type_of(pointer: Any) -> object:
    """The type of a pointer to a whole object, or None for nil."""
    return pointer and (pointer[0] if isinstance(pointer, tuple) else pointer)[-1]


def _same(a: Any, b: Any) -> bool:
    if isinstance(a, tuple) and isinstance(b, tuple):
        return a[0] is b[0] and a[1] == b[1]
    return a is b
