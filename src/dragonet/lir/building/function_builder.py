"""Build one function, from operations on typed values and from structured control flow.

Each operation emits at the end of the current block and returns a new temporary. Inner pointers
never leave this module, so what is built here cannot misuse them.

A method checks its arguments before it emits anything, so one that raises leaves no trace.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from itertools import count
from typing import NamedTuple, TypeAlias

from dragonet.lir import model, types
from dragonet.lir.building.arguments import STORABLE, Argument
from dragonet.lir.library import BYTES
from dragonet.lir.model import ENTRY, OPERATORS, RELATIONS, Block, Function, Instruction, Terminator
from dragonet.lir.names import legalise
from dragonet.lir.types import BYTE, INT, NIL, Array, Pointer, Signature, Struct, Type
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


class _Place(NamedTuple):
    """A field, an element or a single value, which is about to be loaded or stored."""

    type: Type
    address: Callable[[], Value]  # emits what computes a pointer to it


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
        externs: dict[str, Value] | None = None,
    ) -> None:
        self._numbers = count(1)
        self.parameters = tuple(Value(self._name(hint), type_) for hint, type_ in parameters)
        self._function = Function(name, dict(self.parameters), result, span=span)
        self._pointer = Value(name, Pointer(self._function.signature))
        self._fields = fields
        self._externs = {} if externs is None else externs
        self._variables = {parameter.name: parameter for parameter in self.parameters}
        self._span = span
        self._constants: dict[int, Value] = {}
        self._label = ENTRY
        self._reached = {ENTRY}  # the labels that are known so far to be reachable
        self._instructions: list[Instruction] = []
        self._loops: list[_Loop] = []
        self._last_if: tuple[str, str] | None = None  # its arm's last block, and the one after

    def at(self, span: Span | None) -> AbstractContextManager[None]:
        """Give this place to what is emitted inside, for panics, debuggers and the verifier."""
        return self._at(self._argument("at", "span").place(span))

    @contextmanager
    def _at(self, span: Span | None) -> Iterator[None]:
        outer, self._span = self._span, span
        try:
            yield
        finally:
            self._span = outer

    # Variables and arithmetic

    def variable(self, type_: Type, name: str = "") -> Value:
        """A new variable, which is 0 or nil when the function starts."""
        self._argument("variable", "type_").storable(type_)
        return self._local(type_, self._argument("variable", "name").hint(name))

    def assign(self, variable: Value, value: Operand) -> None:
        """Give a variable or a parameter a new value."""
        if not isinstance(variable, Value):
            raise self._argument("assign", "variable").type_error("a variable", variable)
        if self._value(variable, "assign", "variable").name not in self._variables:
            raise self._argument("assign", "variable").error(f"'{variable.name}' is no variable")
        value = self._value(value, "assign", "value", variable.type)
        self._instructions.append(model.Copy(variable.name, value.name, self._span))

    def copy(self, value: Operand) -> Value:
        """What `value` holds now, which a later assignment to it leaves alone."""
        value = self._value(value, "copy", "value")
        return value if value.type is NIL else self._result(value.type, model.Copy, value.name)

    def binary(self, operator: str, left: Operand, right: Operand) -> Value:
        """One of `+ - * /`, or of `== != < <= > >=`, which give 1 or 0."""
        argument = self._argument("binary", "operator")
        if argument.text(operator) not in OPERATORS and operator not in RELATIONS:
            known = " ".join((*OPERATORS, *RELATIONS))
            raise argument.error(f"unknown operator '{operator}'; there are {known}")
        wanted = None if operator in ("==", "!=") else INT
        left = self._value(left, "binary", "left", wanted)
        right = self._value(right, "binary", "right", wanted)
        if not types.fits(left.type, right.type):
            self._require(right, left.type, "binary", "right")
        if operator in OPERATORS:
            return self._result(INT, model.Arith, OPERATORS[operator], left.name, right.name)
        return self._result(INT, model.Cmp, RELATIONS[operator], left.name, right.name)

    def call(self, callee: Operand, *arguments: Operand) -> Value:
        """The result of a function, an extern or a pointer to one. A nil pointer panics."""
        callee = self._value(callee, "call", "callee")
        match callee.type:
            case Pointer(Signature(parameters, result)):
                if len(arguments) != len(parameters) and self._label in self._reached:
                    count = f"{len(parameters)} argument{'' if len(parameters) == 1 else 's'}"
                    problem = f"'{callee.name}' takes {count}, but is given {len(arguments)}"
                    raise self._argument("call", "arguments").error(problem)
                wanted = iter(parameters)
                names = tuple(
                    self._value(argument, "call", f"arguments[{number}]", next(wanted, None)).name
                    for number, argument in enumerate(arguments)
                )
                return self._result(result, model.Call, callee.name, names)
        raise self._argument("call", "callee").mismatch("a function", callee.type)

    # The heap

    def data(self, content: bytes) -> Value:
        """A byte array that exists for the whole run. Equal contents are one object."""
        return self._result(BYTES, model.Data, self._argument("data", "content").bytes_(content))

    def new(self, type_: Type) -> Value:
        """A pointer to a new struct, or to a new single value. It is all 0 or nil."""
        argument = self._argument("new", "type_")
        if not (types.is_storable(argument.type_(type_)) or isinstance(type_, Struct)):
            raise argument.mismatch(f"a struct, {STORABLE}", type_)
        return self._result(Pointer(type_), model.AllocSingle, type_)

    def new_array(self, element: Type, length: Operand) -> Value:
        """A new array, all 0 or nil. It may be empty; a negative length panics."""
        if element is not BYTE:
            self._argument("new_array", "element").storable(element)
        name = self._value(length, "new_array", "length", INT).name
        return self._result(Array(element), model.AllocArray, name, element, True)

    def length(self, array: Operand) -> Value:
        """The number of an array's elements. Nil panics."""
        array = self._value(array, "length", "array")
        if not isinstance(array.type, Array) and self._label in self._reached:
            raise self._argument("length", "array").mismatch("an array", array.type)
        return self._result(INT, model.Length, array.name)

    def load(self, pointer: Operand) -> Value:
        """The single value that `pointer` points to. Nil panics."""
        return self._load(self._single(pointer, "load"))

    def store(self, pointer: Operand, value: Operand) -> None:
        """Change the single value that `pointer` points to. Nil panics."""
        self._store(self._single(pointer, "store"), value, "store")

    def get_field(self, pointer: Operand, field: str) -> Value:
        """A field of the struct that `pointer` points to. Nil panics."""
        return self._load(self._field(pointer, field, "get_field"))

    def set_field(self, pointer: Operand, field: str, value: Operand) -> None:
        """Change a field of the struct that `pointer` points to. Nil panics."""
        self._store(self._field(pointer, field, "set_field"), value, "set_field")

    def get_element(self, array: Operand, index: Operand) -> Value:
        """An element of an array. Nil, or an index out of bounds, panics."""
        return self._load(self._element(array, index, "get_element"))

    def set_element(self, array: Operand, index: Operand, value: Operand) -> None:
        """Change an element of an array. Nil, or an index out of bounds, panics."""
        self._store(self._element(array, index, "set_element"), value, "set_element")

    def _load(self, place: _Place) -> Value:
        return self._result(types.loaded(place.type), model.Load, place.address().name)

    def _store(self, place: _Place, value: Operand, method: str) -> None:
        value = self._value(value, method, "value", types.loaded(place.type))
        self._instructions.append(model.Store(place.address().name, value.name, self._span))

    def _single(self, operand: Operand, method: str) -> _Place:
        pointer = self._value(operand, method, "pointer")
        target = pointer.type.target if isinstance(pointer.type, Pointer) else None
        if target is None or not types.is_storable(types.loaded(target)):
            wanted = f"a pointer to {STORABLE}"
            raise self._argument(method, "pointer").mismatch(wanted, pointer.type)
        return _Place(target, lambda: pointer)

    def _field(self, operand: Operand, field: str, method: str) -> _Place:
        pointer = self._value(operand, method, "pointer")
        self._argument(method, "field").text(field)
        struct = pointer.type.target if isinstance(pointer.type, Pointer) else None
        if not isinstance(struct, Struct):
            wanted = f"a pointer to a struct with a field '{field}'"
            raise self._argument(method, "pointer").mismatch(wanted, pointer.type)
        if field not in self._fields.get(struct, ()):
            raise self._argument(method, "field").error(f"'{struct}' has no field '{field}'")
        name, type_ = self._fields[struct][field]
        operands = pointer.name, struct.name, name
        return _Place(type_, lambda: self._result(Pointer(type_), model.Gfp, *operands))

    def _element(self, array: Operand, index: Operand, method: str) -> _Place:
        array = self._value(array, method, "array")
        if not isinstance(array.type, Array):
            raise self._argument(method, "array").mismatch("an array", array.type)
        type_ = array.type.element
        operands = array.name, self._value(index, method, "index", INT).name, True
        return _Place(type_, lambda: self._result(Pointer(type_), model.Gep, *operands))

    # Structured control flow

    def if_(self, guard: Operand) -> AbstractContextManager[None]:
        """What is emitted inside runs if `guard` is not 0."""
        self._value(guard, "if_", "guard", INT)
        return self._if(guard)

    @contextmanager
    def _if(self, guard: Operand) -> Iterator[None]:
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
        if arm in self._reached:
            self._reached.add(end)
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

    def while_(self, guard: Callable[[], Operand]) -> AbstractContextManager[None]:
        """A loop. `guard` is called once, to emit the test at its head."""
        if not callable(guard):
            raise self._argument("while_", "guard").type_error("a function, as `lambda: x`", guard)
        return self._while(guard)

    @contextmanager
    def _while(self, guard: Callable[[], Operand]) -> Iterator[None]:
        with self.loop():
            self._value(test := guard(), "while_", "guard", INT)
            self.break_unless(test)
            yield

    def break_(self) -> None:
        """Leave the innermost loop."""
        self.jump(self._innermost_loop().end)

    def break_unless(self, guard: Operand) -> None:
        """Leave the innermost loop if `guard` is 0."""
        self._value(guard, "break_unless", "guard", INT)
        end, body = self._innermost_loop().end, self.label("body")
        self.branch(guard, body, end)
        self.place(body)

    def continue_(self) -> None:
        """Go back to the head of the innermost loop."""
        self.jump(self._innermost_loop().head)

    def return_(self, value: Operand) -> None:
        """Leave the function with this result."""
        value = self._value(value, "return_", "value", self._function.result)
        self._terminate(model.Ret(value.name, self._span))

    def panic(self, message: str) -> None:
        """Stop the program, with this one line of text and the current place."""
        argument = self._argument("panic", "message")
        if not argument.text(message).isprintable():
            raise argument.error("it must be one line of printable text")
        self._terminate(model.Panic(message, self._span))

    def _innermost_loop(self) -> _Loop:
        if not self._loops:
            raise CompileError("there is no loop here to break or continue", self._span)
        return self._loops[-1]

    # Labels, for any other control flow

    def label(self, name: str = "block") -> str:
        """A new label, which `place` must put somewhere."""
        return self._name(self._argument("label", "name").hint(name))

    def place(self, label: str) -> None:
        """Start the block `label`. The code before it runs on into it."""
        argument = self._argument("place", "label")
        if argument.label(label) == self._label or label in self._function.blocks:
            raise argument.error(f"the label '{label}' is placed twice")
        self.jump(label)
        self._label = label

    def jump(self, label: str) -> None:
        """Go to a label."""
        self._terminate(model.Jump(self._argument("jump", "label").label(label), self._span))

    def branch(self, guard: Operand, if_true: str, if_false: str) -> None:
        """Go to `if_true` if `guard` is not 0, and else to `if_false`."""
        guard = self._value(guard, "branch", "guard", INT)
        self._argument("branch", "if_true").label(if_true)
        self._argument("branch", "if_false").label(if_false)
        self._terminate(model.Branch(guard.name, if_true, if_false, self._span))

    # Operands

    def _argument(self, method: str, name: str) -> Argument:
        return Argument(method, name, self._span)

    def _value(self, operand: Operand, method: str, name: str, wanted: Type | None = None) -> Value:
        """The argument `name` of `method`."""
        if isinstance(operand, Value) and self._variables.get(operand.name) is operand:
            value = operand
        else:
            value = self._constant(operand, self._argument(method, name))
        if wanted:
            self._require(value, wanted, method, name)
        return value

    def _require(self, value: Value, wanted: Type, method: str, name: str) -> None:
        """In code that `finish` may drop, any type will do."""
        if not types.fits(value.type, wanted) and self._label in self._reached:
            raise self._argument(method, name).mismatch(types.abridged(wanted), value.type)

    def _constant(self, operand: Operand, argument: Argument) -> Value:
        """Any operand but a variable: a number, nil, an extern or a function."""
        if isinstance(operand, Value):
            if operand in (NULL, self._externs.get(operand.name)):
                return operand
            raise argument.error(f"'{operand.name}' belongs to another function or builder")
        if isinstance(operand, FunctionBuilder):
            if operand._fields is not self._fields:
                raise argument.error(f"'{operand._pointer.name}' belongs to another builder")
            return operand._pointer
        if not isinstance(operand, int):
            raise argument.type_error("a Value, a function or an int", operand)
        if not model.MIN_INT <= operand <= model.MAX_INT:
            raise argument.error("this number does not fit in 64 bits")
        if operand not in self._constants:
            self._constants[int(operand)] = Value(f"_c.{operand:d}".replace("-", "n"), INT)
        return self._constants[operand]

    # Emitting

    def _name(self, hint: str) -> str:
        return f"{legalise(hint) if hint else '_t'}.{next(self._numbers)}"

    def _local(self, type_: Type, hint: str = "") -> Value:
        variable = Value(self._name(hint), type_)
        self._variables[variable.name] = variable
        self._function.locals[variable.name] = type_
        return variable

    def _result(self, type_: Type, kind: Callable[..., Instruction], *fields: object) -> Value:
        target = self._local(type_)
        self._instructions.append(kind(target.name, *fields, self._span))
        return target

    def _terminate(self, terminator: Terminator) -> None:
        """End the block. What follows, up to the next label, is a block that nothing reaches."""
        block = self._function.blocks[self._label] = Block(self._instructions, terminator)
        if self._label in self._reached:
            self._reached.update(block.successors())
        self._label, self._instructions = f"_dead.{len(self._function.blocks)}", []

    def _finish(self) -> Function:
        function = self._function
        self.return_(0 if function.result is INT else NULL)
        reached = set(function.reverse_postorder())
        blocks = {label: block for label, block in function.blocks.items() if label in reached}
        constants = sorted(self._constants.items())
        prologue = [model.Const(value.name, number, function.span) for number, value in constants]
        blocks[ENTRY] = Block([*prologue, *blocks[ENTRY].instructions], blocks[ENTRY].terminator)
        variables = function.locals | dict(self._constants.values())
        return replace(function, locals=variables, blocks=blocks)
