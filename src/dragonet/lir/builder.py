"""Build a program: its structs, externs and functions. A name may be any string."""

from collections.abc import Iterable, Mapping

from dragonet.lir.function_builder import Fields, FunctionBuilder, Value
from dragonet.lir.library import LIBRARY
from dragonet.lir.model import Program
from dragonet.lir.names import Namespace
from dragonet.lir.types import INT, NIL, Pointer, Signature, Struct, Type
from dragonet.lir.verifier import verify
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

    def struct(self, name: str, fields: Mapping[str, Type] | None = None) -> Struct:
        """A new struct type. A variable has the type `Pointer(struct)`."""
        struct = Struct(self._struct_names.fresh(name))
        self._fields[struct] = {}
        self._field_names[struct] = Namespace()
        for field, type_ in (fields or {}).items():
            self.field(struct, field, type_)
        return struct

    def field(self, struct: Struct, name: str, type_: Type) -> None:
        """Add a field, at any time: a struct that points to itself needs this."""
        if name in self._fields[struct]:
            raise CompileError(f"the struct '{struct}' already has a field '{name}'")
        self._fields[struct][name] = self._field_names[struct].fresh(name), type_

    def extern(
        self, name: str, signature: Signature | None = None, span: Span | None = None
    ) -> Value:
        """A routine of the library, or with a `signature` the C function of exactly this name."""
        if signature is None:
            if name not in LIBRARY:
                note = f"the library has {', '.join(LIBRARY)}"
                raise CompileError(f"the extern '{name}' needs a signature", span, note)
            signature = LIBRARY[name].signature
        if name in self._functions:
            raise CompileError(f"declare the extern '{name}' before a function of that name", span)
        if self._program.externs.setdefault(name, signature) is not signature:
            raise CompileError(f"the extern '{name}' is declared with two signatures", span)
        if span is not None:
            self._program.extern_spans.setdefault(name, span)
        self._function_names.reserve(name)
        return Value(name, Pointer(signature))

    def function(
        self,
        name: str,
        parameters: Mapping[str, Type] | Iterable[tuple[str, Type]] = (),
        result: Type = INT,
        span: Span | None = None,
    ) -> FunctionBuilder:
        """A new function. Any number may be under way at once, so each can call the others."""
        name = self._function_names.fresh(name)
        listed = parameters.items() if isinstance(parameters, Mapping) else parameters
        self._functions[name] = FunctionBuilder(name, listed, result, span, self._fields)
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
