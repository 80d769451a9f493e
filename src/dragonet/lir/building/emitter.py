"""The base of the function builder: variables, operands, and the block that is being filled.

Each operation emits at the end of the current block and returns a new temporary. A method checks
its arguments before it emits anything, so one that raises leaves no trace.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from itertools import count
from typing import TypeAlias

from dragonet.lir import model, types
from dragonet.lir.building.arguments import Argument
from dragonet.lir.building.declarations import NO_RESULT, NULL, Declarations, Fields, Global, Value
from dragonet.lir.model import ENTRY, Block, Function, Instruction, Terminator
from dragonet.lir.names import legalise
from dragonet.lir.types import FLOAT, INT, NIL, VOID, Pointer, Type
from dragonet.text.source import Span

Operand: TypeAlias = "Value | Emitter | int | float"


class Emitter:
    def __init__(
        self,
        name: str,
        parameters: Iterable[tuple[str, Type]],
        result: Type,
        span: Span | None,
        fields: Fields,
        declarations: Declarations | None = None,
    ) -> None:
        self._numbers = count(1)
        self.parameters = tuple(Value(self._name(hint), type_) for hint, type_ in parameters)
        self._function = Function(name, dict(self.parameters), result, span=span)
        self._pointer = Value(name, Pointer(self._function.signature))
        self._fields = fields
        self._declarations = declarations or Declarations(fields)
        self._variables = {parameter.name: parameter for parameter in self.parameters}
        self._itself: Value | None = None  # the hidden parameter of a closure
        self._span = span
        self._ints: dict[int, Value] = {}
        self._floats: dict[str, Value] = {}  # by their text, as 0.0 == -0.0 and NaN != NaN
        self._label = ENTRY
        self._reached = {ENTRY}  # the labels that are known so far to be reachable
        self._instructions: list[Instruction] = []
        self._loops: list[tuple[str, str]] = []  # the labels of each one's head and end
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

    # Variables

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
        if variable is self._itself:
            raise self._argument("assign", "variable").error("itself() is no variable")
        value = self._value(value, "assign", "value", variable.type)
        self._instructions.append(model.Copy(variable.name, value.name, self._span))

    def copy(self, value: Operand) -> Value:
        """What `value` holds now, which a later assignment to it leaves alone."""
        value = self._value(value, "copy", "value")
        return value if value.type is NIL else self._result(value.type, model.Copy, value.name)

    def get_global(self, variable: Global) -> Value:
        """What a global variable holds now."""
        self._global(variable, "get_global")
        return self._result(variable.type, model.GetGlobal, variable.name)

    def set_global(self, variable: Global, value: Operand) -> None:
        """Give a global variable a new value."""
        self._global(variable, "set_global")
        value = self._value(value, "set_global", "value", variable.type)
        self._instructions.append(model.SetGlobal(variable.name, value.name, self._span))

    def _global(self, variable: Global, method: str) -> None:
        argument = self._argument(method, "variable")
        if not isinstance(variable, Global):
            raise argument.type_error("a Global, which global_() makes", variable)
        if self._declarations.globals.get(variable.name) is not variable:
            raise argument.error(f"'{variable.name}' belongs to another builder")

    # Operands

    def _argument(self, method: str, name: str) -> Argument:
        return Argument(method, name, self._span)

    def _value(self, operand: Operand, method: str, name: str, wanted: Type | None = None) -> Value:
        """The argument `name` of `method`."""
        if isinstance(operand, Value) and self._variables.get(operand.name) is operand:
            value = operand
        else:
            value = self._constant(operand, self._argument(method, name), wanted)
        if wanted:
            self._require(value, wanted, method, name)
        return value

    def _require(self, value: Value, wanted: Type, method: str, name: str) -> None:
        """In code that `finish` may drop, any type will do."""
        if not types.fits(value.type, wanted) and self._label in self._reached:
            raise self._argument(method, name).mismatch(types.abridged(wanted), value.type)

    def _constant(self, operand: Operand, argument: Argument, wanted: Type | None) -> Value:
        """Any operand but a variable: a number, nil, an extern or a function."""
        if isinstance(operand, Value):
            if operand in (NULL, self._declarations.externs.get(operand.name)):
                return operand
            if operand is NO_RESULT:
                raise argument.error(f"this is a call of a function whose result is {VOID}")
            raise argument.error(f"'{operand.name}' belongs to another function or builder")
        if isinstance(operand, Emitter):
            if operand._fields is not self._fields:
                raise argument.error(f"'{operand._pointer.name}' belongs to another builder")
            return operand._pointer
        if not isinstance(operand, int | float):
            raise argument.type_error("a Value, a function or a number", operand)
        if isinstance(operand, float):
            return self._float(operand)
        number = argument.number(operand)
        if wanted is FLOAT and float(number) == number:
            return self._float(number)
        return self._ints.setdefault(number, Value(f"_c.{number}".replace("-", "n"), INT))

    def _float(self, number: float) -> Value:
        return self._floats.setdefault(repr(float(number)), Value(f"_f.{len(self._floats)}", FLOAT))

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
        function, span = self._function, self._function.span
        zero = 0 if function.result in (INT, FLOAT) else NULL
        result = self._value(zero, "return_", "value", None if zero is NULL else function.result)
        self._terminate(model.Ret(None if function.result is VOID else result.name, self._span))
        reached = set(function.reverse_postorder())
        blocks = {label: block for label, block in function.blocks.items() if label in reached}
        prologue: list[Instruction] = [
            *(model.Const(value.name, n, span) for n, value in sorted(self._ints.items())),
            *(model.FloatConst(value.name, float(t), span) for t, value in self._floats.items()),
        ]
        blocks[ENTRY] = Block([*prologue, *blocks[ENTRY].instructions], blocks[ENTRY].terminator)
        variables = function.locals | dict(self._ints.values()) | dict(self._floats.values())
        return replace(function, locals=variables, blocks=blocks)
