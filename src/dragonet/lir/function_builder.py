"""Build one function, from operations on typed values and from structured control flow.

Each operation emits at the end of the current block and returns a new temporary. Inner pointers
never leave this module, so what is built here cannot misuse them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from typing import NamedTuple, TypeAlias

from dragonet.lir import model
from dragonet.lir.library import BYTES
from dragonet.lir.model import ENTRY, OPERATORS, RELATIONS, Block, Function, Instruction, Terminator
from dragonet.lir.names import legalise
from dragonet.lir.types import INT, NIL, Array, Pointer, Signature, Struct, Type, loaded
from dragonet.text.errors import CompileError
from dragonet.text.source import Span


class Value(NamedTuple):
    """A variable, a temporary or an extern. It is read by each operation that takes it."""

    name: str
    type: Type


NULL = Value(model.NULL, NIL)

Operand: TypeAlias = "Value | FunctionBuilder | int"
# For each struct, its fields as the user names them, each with its name in LIR and its type.
Fields: TypeAlias = dict[Struct, dict[str, tuple[str, Type]]]


class _Loop(NamedTuple):
    head: str
    end: str


class FunctionBuilder:
    """A function that `Builder.function` has begun. As an operand it points to that function."""

    def __init__(
        self,
        name: str,
        parameters: Iterable[tuple[str, Type]],
        result: Type,
        span: Span | None,
        fields: Fields,
    ) -> None:
        self._numbers = count(1)
        self.parameters = tuple(Value(self._name(hint), type_) for hint, type_ in parameters)
        self._function = Function(name, dict(self.parameters), result, span=span)
        self._pointer = Value(name, Pointer(self._function.signature))
        self._fields = fields
        self._span = span
        self._constants: dict[int, Value] = {}
        self._label = ENTRY
        self._instructions: list[Instruction] = []
        self._loops: list[_Loop] = []
        self._last_if: tuple[str, str] | None = None  # its arm's last block, and the one after

    @contextmanager
    def at(self, span: Span | None) -> Iterator[None]:
        """Give this place to what is emitted inside, for panics, debuggers and the verifier."""
        outer, self._span = self._span, span
        try:
            yield
        finally:
            self._span = outer

    # Variables and arithmetic

    def variable(self, type_: Type, name: str = "") -> Value:
        """A new variable, which is 0 or nil when the function starts."""
        variable = Value(self._name(name), type_)
        self._function.locals[variable.name] = type_
        return variable

    def assign(self, variable: Value, value: Operand) -> None:
        self._emit(model.Copy(variable.name, self._value(value).name, self._span))

    def copy(self, value: Operand) -> Value:
        """What `value` holds now, which a later assignment to it leaves alone."""
        value = self._value(value)
        return value if value.type is NIL else self._result(value.type, model.Copy, value.name)

    def binary(self, operator: str, left: Operand, right: Operand) -> Value:
        """One of `+ - * /`, or of `== != < <= > >=`, which give 1 or 0."""
        names = self._value(left).name, self._value(right).name
        if operator in OPERATORS:
            return self._result(INT, model.Arith, OPERATORS[operator], *names)
        if operator in RELATIONS:
            return self._result(INT, model.Cmp, RELATIONS[operator], *names)
        known = " ".join((*OPERATORS, *RELATIONS))
        raise CompileError(f"unknown operator '{operator}'; there are {known}", self._span)

    def call(self, callee: Operand, *arguments: Operand) -> Value:
        callee = self._value(callee)
        match callee.type:
            case Pointer(Signature(_, result)):
                names = tuple(self._value(argument).name for argument in arguments)
                return self._result(result, model.Call, callee.name, names)
        raise self._mismatch("a function", callee)

    # The heap

    def data(self, content: bytes) -> Value:
        """A byte array that exists for the whole run. Equal contents are one object."""
        return self._result(BYTES, model.Data, bytes(content))

    def new(self, type_: Type) -> Value:
        """A pointer to a new struct, or to a new single value. It is all 0 or nil."""
        return self._result(Pointer(type_), model.AllocSingle, type_)

    def new_array(self, element: Type, length: Operand) -> Value:
        """A new array, all 0 or nil. It may be empty; a negative length panics."""
        name = self._value(length).name
        return self._result(Array(element), model.AllocArray, name, element, True)

    def length(self, array: Operand) -> Value:
        return self._result(INT, model.Length, self._value(array).name)

    def load(self, pointer: Operand) -> Value:
        pointer = self._value(pointer)
        if not isinstance(pointer.type, Pointer):
            raise self._mismatch("a pointer", pointer)
        return self._result(loaded(pointer.type.target), model.Load, pointer.name)

    def store(self, pointer: Operand, value: Operand) -> None:
        self._emit(model.Store(self._value(pointer).name, self._value(value).name, self._span))

    def get_field(self, pointer: Operand, field: str) -> Value:
        return self.load(self._field_pointer(self._value(pointer), field))

    def set_field(self, pointer: Operand, field: str, value: Operand) -> None:
        self.store(self._field_pointer(self._value(pointer), field), value)

    def get_element(self, array: Operand, index: Operand) -> Value:
        return self.load(self._element_pointer(self._value(array), index))

    def set_element(self, array: Operand, index: Operand, value: Operand) -> None:
        self.store(self._element_pointer(self._value(array), index), value)

    def _field_pointer(self, pointer: Value, field: str) -> Value:
        match pointer.type:
            case Pointer(Struct() as struct) if field in self._fields.get(struct, ()):
                name, type_ = self._fields[struct][field]
                return self._result(Pointer(type_), model.Gfp, pointer.name, struct.name, name)
        raise self._mismatch(f"a pointer to a struct with a field '{field}'", pointer)

    def _element_pointer(self, array: Value, index: Operand) -> Value:
        if not isinstance(array.type, Array):
            raise self._mismatch("an array", array)
        pointer = Pointer(array.type.element)
        return self._result(pointer, model.Gep, array.name, self._value(index).name, True)

    # Structured control flow

    @contextmanager
    def if_(self, guard: Operand) -> Iterator[None]:
        """What is emitted inside runs if `guard` is not 0."""
        then, after = self.label("then"), self.label("after")
        self.branch(guard, then, after)
        self.place(then)
        yield
        self._last_if = self._label, after
        self.place(after)

    @contextmanager
    def else_(self) -> Iterator[None]:
        """The other arm of the `if_` that has just ended."""
        if self._last_if is None or self._last_if[1] != self._label or self._instructions:
            raise CompileError("else_() must come directly after an if_()", self._span)
        arm, end = self._last_if[0], self.label("end")
        blocks = self._function.blocks
        blocks[arm] = Block(blocks[arm].instructions, model.Jump(end, self._span))
        self._last_if = None
        yield
        self.place(end)

    @contextmanager
    def loop(self) -> Iterator[None]:
        """What is emitted inside repeats until a `break_` or a `break_unless`."""
        loop = _Loop(self.label("loop"), self.label("done"))
        self._loops.append(loop)
        self.place(loop.head)
        yield
        self.continue_()
        self._loops.pop()
        self.place(loop.end)

    @contextmanager
    def while_(self, guard: Callable[[], Operand]) -> Iterator[None]:
        """A loop. `guard` is called once, to emit the test at its head."""
        with self.loop():
            self.break_unless(guard())
            yield

    def break_(self) -> None:
        self.jump(self._innermost_loop().end)

    def break_unless(self, guard: Operand) -> None:
        body = self.label("body")
        self.branch(guard, body, self._innermost_loop().end)
        self.place(body)

    def continue_(self) -> None:
        self.jump(self._innermost_loop().head)

    def return_(self, value: Operand) -> None:
        self._terminate(model.Ret(self._value(value).name, self._span))

    def panic(self, message: str) -> None:
        """Stop the program, with this one line of text and the current place."""
        self._terminate(model.Panic(message, self._span))

    def _innermost_loop(self) -> _Loop:
        if not self._loops:
            raise CompileError("there is no loop here to break or continue", self._span)
        return self._loops[-1]

    # Labels, for any other control flow

    def label(self, name: str = "block") -> str:
        """A new label, which `place` must put somewhere."""
        return self._name(name)

    def place(self, label: str) -> None:
        """Start the block `label`. The code before it runs on into it."""
        if label == self._label or label in self._function.blocks:
            raise CompileError(f"the label '{label}' is placed twice", self._span)
        self.jump(label)
        self._label = label

    def jump(self, label: str) -> None:
        self._terminate(model.Jump(label, self._span))

    def branch(self, guard: Operand, if_true: str, if_false: str) -> None:
        self._terminate(model.Branch(self._value(guard).name, if_true, if_false, self._span))

    # Emitting

    def _name(self, hint: str) -> str:
        return f"{legalise(hint) if hint else '_t'}.{next(self._numbers)}"

    def _value(self, operand: Operand) -> Value:
        if isinstance(operand, Value):
            return operand
        if isinstance(operand, FunctionBuilder):
            return operand._pointer
        if not isinstance(operand, int):
            raise TypeError(f"an operand is a Value, a function or an int, not {operand!r}")
        if not model.MIN_INT <= operand <= model.MAX_INT:
            raise CompileError("this number does not fit in 64 bits", self._span)
        if operand not in self._constants:
            name = f"_c.{operand:d}".replace("-", "n")
            self._constants[int(operand)] = Value(name, INT)
        return self._constants[operand]

    def _result(self, type_: Type, kind: Callable[..., Instruction], *fields: object) -> Value:
        target = self.variable(type_)
        self._emit(kind(target.name, *fields, self._span))
        return target

    def _emit(self, instruction: Instruction) -> None:
        self._instructions.append(instruction)

    def _terminate(self, terminator: Terminator) -> None:
        """End the block. What follows, up to the next label, is a block that nothing reaches."""
        self._function.blocks[self._label] = Block(self._instructions, terminator)
        self._label, self._instructions = f"_dead.{len(self._function.blocks)}", []

    def _mismatch(self, wanted: str, value: Value) -> CompileError:
        return CompileError(f"expected {wanted}, found {value.type}", self._span)

    def _finish(self) -> Function:
        function = self._function
        self.return_(0 if function.result is INT else NULL)
        reached = set(function.reverse_postorder())
        blocks = {label: block for label, block in function.blocks.items() if label in reached}
        constants = sorted(self._constants.items())
        prologue = [model.Const(value.name, number, function.span) for number, value in constants]
        blocks[ENTRY] = Block([*prologue, *blocks[ENTRY].instructions], blocks[ENTRY].terminator)
        variables = function.locals | dict(self._constants.values())
        return Function(
            function.name, function.parameters, function.result, variables, blocks, function.span
        )
