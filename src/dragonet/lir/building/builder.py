"""Build a program: its structs, externs and functions. A name may be any string."""

import re
from collections.abc import Iterable, Mapping

from dragonet.lir.building.arguments import Argument
from dragonet.lir.building.function_builder import Fields, FunctionBuilder, Value
from dragonet.lir.library import LIBRARY
from dragonet.lir.model import MAIN, NULL, Program
from dragonet.lir.names import C_NAME, Namespace
from dragonet.lir.types import INT, NIL, Pointer, Signature, Struct, Type
from dragonet.lir.verification.verifier import verify
from dragonet.text.errors import CompileError
from dragonet.text.source import Span


class Builder:
    """Makes a `Program`. It starts at the first function that is named `main`."""

    def __init__(self) -> None:
        self._program = Program()
        self._functions: dict[str, FunctionBuilder] = {}
        self._function_names = Namespace(LIBRARY)
        self._struct_names = Namespace((INT.name, NIL.name))
        self._field_names: dict[Struct, Namespace] = {}
        self._fields: Fields = {}
        self._externs: dict[str, Value] = {}

    def struct(self, name: str, fields: Mapping[str, Type] | None = None) -> Struct:
        """A new struct type. A variable has the type `Pointer(struct)`."""
        Argument("struct", "name").text(name)
        listed = [] if fields is None else Argument("struct", "fields").typed_names(fields)
        if len(dict(listed)) < len(listed):
            raise Argument("struct", "fields").error("two fields have the same name")
        struct = Struct(self._struct_names.fresh(name))
        self._fields[struct] = {}
        self._field_names[struct] = Namespace()
        for field, type_ in listed:
            self.field(struct, field, type_)
        return struct

    def field(self, struct: Struct, name: str, type_: Type) -> None:
        """Add a field, at any time: a struct that points to itself needs this."""
        if Argument("field", "struct").type_(struct) not in self._fields:
            raise Argument("field", "struct").mismatch("a struct of this builder", struct)
        if Argument("field", "name").text(name) in self._fields[struct]:
            problem = f"the struct '{struct}' already has a field '{name}'"
            raise Argument("field", "name").error(problem)
        Argument("field", "type_").storable(type_)
        self._fields[struct][name] = self._field_names[struct].fresh(name), type_

    def extern(
        self, name: str, signature: Signature | None = None, span: Span | None = None
    ) -> Value:
        """A routine of the library, or with a `signature` the C function of exactly this name."""
        Argument("extern", "span").place(span)
        argument = Argument("extern", "name", span)
        if not re.fullmatch(C_NAME, argument.text(name)) or name in (NULL, MAIN):
            raise argument.error(f"{name!r} cannot be the name of a C function")
        if name in self._functions:
            raise argument.error(f"declare the extern '{name}' before a function of that name")
        signature = self._program.externs[name] = self._signature(name, signature, span)
        if span is not None:
            self._program.extern_spans.setdefault(name, span)
        self._function_names.reserve(name)
        return self._externs.setdefault(name, Value(name, Pointer(signature)))

    def _signature(self, name: str, given: object, span: Span | None) -> Signature:
        argument = Argument("extern", "signature", span)
        if given is None:
            if name not in LIBRARY:
                note = f"the library has {', '.join(LIBRARY)}"
                raise CompileError(f"{argument}: the extern '{name}' needs a signature", span, note)
            return LIBRARY[name].signature
        if not isinstance(given, Signature):
            raise argument.type_error("a Signature or None", given)
        argument.type_(given)
        if name in LIBRARY and given is not LIBRARY[name].signature:
            raise argument.error(f"the library's '{name}' has type {LIBRARY[name].signature}")
        if self._program.externs.get(name, given) is not given:
            raise argument.error(f"the extern '{name}' is declared with two signatures")
        return given

    def function(
        self,
        name: str,
        parameters: Mapping[str, Type] | Iterable[tuple[str, Type]] = (),
        result: Type = INT,
        span: Span | None = None,
    ) -> FunctionBuilder:
        """A new function. Any number may be under way at once, so each can call the others."""
        Argument("function", "span").place(span)
        Argument("function", "name", span).text(name)
        listed = Argument("function", "parameters", span).typed_names(parameters)
        Argument("function", "result", span).storable(result)
        if name == MAIN and MAIN not in self._functions and (listed or result is not INT):
            argument = Argument("function", "parameters" if listed else "result", span)
            raise argument.error(f"'{MAIN}' must have type () -> int")
        name = self._function_names.fresh(name)
        self._functions[name] = FunctionBuilder(
            name, listed, result, span, self._fields, self._externs
        )
        return self._functions[name]

    def finish(self) -> Program:
        """The program, verified. Raises `CompileError`."""
        for struct, fields in self._fields.items():
            # An object of no words would have the address of its neighbour.
            self._program.structs[struct.name] = dict(fields.values()) or {"unused": INT}
        for name, function in self._functions.items():
            self._program.functions[name] = function._finish()
        verify(self._program)
        return self._program
