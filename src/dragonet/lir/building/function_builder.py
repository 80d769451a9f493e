"""Build one function, from operations on typed values and from structured control flow.

This module has calls and closures. The rest of the methods are inherited: see `emitter`, `numbers`,
`heap`, `control` and `matching`.
"""

from __future__ import annotations

from dragonet.lir import model, types
from dragonet.lir.building.closures import CODE, REST, Layout
from dragonet.lir.building.declarations import NO_RESULT, Value
from dragonet.lir.building.emitter import Operand
from dragonet.lir.building.matching import Matching
from dragonet.lir.types import VOID, Pointer, Signature, Type
from dragonet.text.errors import CompileError


class FunctionBuilder(Matching):
    """A function that `Builder.function` has begun. As an operand it points to that function."""

    _layout: Layout | None = None  # if `Builder.closure` has begun it

    def call(self, callee: Operand, *arguments: Operand) -> Value:
        """The result of a function, an extern, a pointer to one, or a closure. Nil panics."""
        name, names, result = self._prepare_call(callee, arguments, "call")
        if result is not VOID:
            return self._result(result, model.Call, name, names)
        self._instructions.append(model.Call(None, name, names, self._span))
        return NO_RESULT

    def tail_call(self, callee: Operand, *arguments: Operand) -> None:
        """Return what `call` would give. The callee takes this function's place on the stack."""
        name, names, _ = self._prepare_call(callee, arguments, "tail_call", self._function.result)
        self._terminate(model.TailCall(name, names, self._span))

    def _prepare_call(
        self,
        operand: Operand,
        arguments: tuple[Operand, ...],
        method: str,
        wanted: Type | None = None,
    ) -> tuple[str, tuple[str, ...], Type]:
        """The names of the function and of its arguments, and the type of its result."""
        callee = self._value(operand, method, "callee")
        of_closure = self._declarations.closure_signatures.get(callee.type)
        signature = of_closure or (isinstance(callee.type, Pointer) and callee.type.target)
        if not isinstance(signature, Signature):
            raise self._argument(method, "callee").mismatch("a function", callee.type)
        result = types.loaded(signature.result)
        if wanted and not types.fits(result, wanted) and self._label in self._reached:
            gives = f"a function that gives {types.abridged(wanted)}"
            raise self._argument(method, "callee").mismatch(gives, signature)
        parameters = [types.loaded(parameter) for parameter in signature.parameters]
        values = self._values(arguments, parameters, method, "arguments", callee.name)
        names = tuple(value.name for value in values)
        if not of_closure:
            return callee.name, names, result
        code = self._pointer if callee is self._itself else self.get_field(callee, CODE)
        return code.name, (callee.name, *names), result

    def _values(
        self, operands: tuple[Operand, ...], wanted: list[Type], method: str, name: str, taker: str
    ) -> list[Value]:
        """The arguments `*name` of `method`."""
        if len(operands) != len(wanted) and self._label in self._reached:
            count = f"{len(wanted)} {name.removesuffix('s') if len(wanted) == 1 else name}"
            problem = f"'{taker}' takes {count}, but is given {len(operands)}"
            raise self._argument(method, name).error(problem)
        remaining = iter(wanted)
        return [
            self._value(operand, method, f"{name}[{number}]", next(remaining, None))
            for number, operand in enumerate(operands)
        ]

    # Closures

    def new_closure(self, function: FunctionBuilder, *captures: Operand) -> Value:
        """A closure of `function`, with a copy of each value that it captures, in their order."""
        if not isinstance(function, FunctionBuilder) or function._layout is None:
            argument = self._argument("new_closure", "function")
            raise argument.type_error("a function that closure() has begun", function)
        code, layout = self._value(function, "new_closure", "function"), function._layout
        wanted = list(layout.captures.values())
        self._values(captures, wanted, "new_closure", "captures", code.name)
        rest = layout.rest and self.new(layout.rest)
        closure = self.new(layout.struct)  # even with no captures, so that it can be optimised away
        self.set_field(closure, CODE, function)
        if rest:
            self.set_field(closure, REST, rest)
        for name, value in zip(layout.captures, captures, strict=False):
            if rest and name not in layout.slots:
                self.set_field(rest, name, value)
            else:
                self.set_field(closure, layout.slots[name], value)
        return closure

    def itself(self) -> Value:
        """Inside a closure, that closure. A call of it is a direct call."""
        return self._closure("itself")[0]

    def captured(self, name: str) -> Value:
        """Inside a closure, the value that it captured under this name."""
        (itself, layout), argument = self._closure("captured"), self._argument("captured", "name")
        if argument.text(name) not in layout.captures:
            known = ", ".join(layout.captures) or "nothing"
            raise argument.error(f"this closure captures {known}, and no '{name}'")
        if layout.rest is None or name in layout.slots:
            return self.get_field(itself, layout.slots[name])
        return self.get_field(self.cast(self.get_field(itself, REST), Pointer(layout.rest)), name)

    def _closure(self, method: str) -> tuple[Value, Layout]:
        if self._itself is None or self._layout is None:
            problem = f"{method}() is for a function that closure() has begun"
            raise CompileError(f"{problem}, and '{self._pointer.name}' is not one", self._span)
        return self._itself, self._layout

    def _become_closure(self, layout: Layout) -> None:
        """Hide the first parameter, which is the closure."""
        self._layout = layout
        self._itself, self.parameters = self.parameters[0], self.parameters[1:]
