"""Build a program: its types, globals, externs and functions. A name may be any string."""

import re
from collections.abc import Iterable, Mapping

from dragonet.lir.building import closures
from dragonet.lir.building.arguments import Argument
from dragonet.lir.building.declarations import Declarations, Global, Value, Variant
from dragonet.lir.building.function_builder import FunctionBuilder
from dragonet.lir.library import LIBRARY, MATHS
from dragonet.lir.model import MAIN, NULL, Program
from dragonet.lir.names import C_NAME, Namespace
from dragonet.lir.types import INT, Pointer, Signature, Struct, Type
from dragonet.lir.verification.verifier import verify
from dragonet.text.errors import CompileError
from dragonet.text.source import Span


class Builder:
    """Makes a `Program`. It starts at the first function that is named `main`."""

    def __init__(self) -> None:
        self._program = Program()
        self._functions: dict[str, FunctionBuilder] = {}
        self._function_names = Namespace(LIBRARY)
        self._declarations = Declarations({})
        self._fields = self._declarations.fields

    def struct(self, name: str, fields: Mapping[str, Type] | None = None) -> Struct:
        """A new struct type. A variable has the type `Pointer(struct)`."""
        Argument("struct", "name").text(name)
        return self._declarations.add_struct(
            name, Argument("struct", "fields").fields(fields).items()
        )

    def field(self, struct: Struct, name: str, type_: Type) -> None:
        """Add a field, at any time: a struct that points to itself needs this."""
        if Argument("field", "struct").type_(struct) not in self._fields:
            raise Argument("field", "struct").mismatch("a struct of this builder", struct)
        if Argument("field", "name").text(name) in self._fields[struct]:
            problem = f"the struct '{struct}' already has a field '{name}'"
            raise Argument("field", "name").error(problem)
        Argument("field", "type_").storable(type_)
        self._declarations.add_field(struct, name, type_)

    def variant(self, name: str, cases: Mapping[str, Mapping[str, Type]] | None = None) -> Variant:
        """A new tagged union of cases, each with its fields. A variable has its `type`."""
        variant = Variant(Argument("variant", "name").text(name))
        argument = Argument("variant", "cases")
        if not isinstance(cases, Mapping | None):
            raise argument.type_error("a mapping from names to fields", cases)
        listed = {argument.text(case): argument.fields(f) for case, f in (cases or {}).items()}
        self._declarations.variants.add(variant)
        for case, fields in listed.items():
            self.case(variant, case, fields)
        return variant

    def case(self, variant: Variant, name: str, fields: Mapping[str, Type] | None = None) -> None:
        """Add a case, whose fields may have the variant's own type."""
        Argument("case", "variant").variant(variant, self._declarations)
        if Argument("case", "name").text(name) in variant.cases:
            raise Argument("case", "name").error(f"'{variant.name}' already has a case '{name}'")
        listed = Argument("case", "fields").fields(fields)
        if listed or None in variant.cases.values():
            hint = f"{variant.name}.{name}"
            variant.cases[name] = self._declarations.add_struct(hint, listed.items())
        else:
            variant.cases[name] = None

    def global_(self, name: str, type_: Type) -> Global:
        """A new global variable, which is 0 or nil when the program starts."""
        Argument("global_", "name").text(name)
        return self._declarations.add_global(name, Argument("global_", "type_").storable(type_))

    def extern(
        self, name: str, signature: Signature | None = None, span: Span | None = None
    ) -> Value:
        """A routine of the runtime or of C's maths library; with a `signature`, any C function."""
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
        return self._declarations.externs.setdefault(name, Value(name, Pointer(signature)))

    def _signature(self, name: str, given: object, span: Span | None) -> Signature:
        argument = Argument("extern", "signature", span)
        if given is None:
            given = LIBRARY[name].signature if name in LIBRARY else MATHS.get(name)
        if given is None:
            note = f"the library has {', '.join(LIBRARY)}, and C's maths functions such as sin"
            raise CompileError(f"{argument}: the extern '{name}' needs a signature", span, note)
        if not isinstance(given, Signature):
            raise argument.type_error("a Signature or None", given)
        argument.type_(given, of_extern=True)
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
        *,
        export: bool = False,
    ) -> FunctionBuilder:
        """A new function. Any number may be under way at once, so each can call the others.

        With `export` it keeps exactly this name, by which Python or C may call it.
        """
        Argument("function", "span").place(span)
        Argument("function", "name", span).text(name)
        listed = Argument("function", "parameters", span).typed_names(parameters)
        Argument("function", "result", span).result(result)
        if name == MAIN and MAIN not in self._functions and (listed or result is not INT):
            argument = Argument("function", "parameters" if listed else "result", span)
            raise argument.error(f"'{MAIN}' must have type () -> int")
        name = self._export(name, span) if export else self._function_names.fresh(name)
        function = self._begin(name, listed, result, span)
        function._function.exported = bool(export)
        return function

    def _export(self, name: str, span: Span | None) -> str:
        argument = Argument("function", "name", span)
        if not re.fullmatch(C_NAME, name) or name == NULL:
            raise argument.error(f"an export needs the name of a C function, not {name!r}")
        if name in self._functions or name in self._program.externs or name in LIBRARY:
            raise argument.error(f"an export keeps its name, but '{name}' is taken")
        self._function_names.reserve(name)
        return name

    def _begin(
        self, name: str, parameters: list[tuple[str, Type]], result: Type, span: Span | None
    ) -> FunctionBuilder:
        function = FunctionBuilder(name, parameters, result, span, self._fields, self._declarations)
        self._functions[name] = function
        return function

    def closure_type(self, parameters: Iterable[Type], result: Type = INT) -> Type:
        """The type of all the closures with these parameters and this result."""
        argument = Argument("closure_type", "parameters")
        if not isinstance(parameters, Iterable) or isinstance(parameters, str | Mapping):
            raise argument.type_error("a list of types", parameters)
        listed = [argument.storable(parameter) for parameter in parameters]
        signature = Signature(listed, Argument("closure_type", "result").result(result))
        return closures.closure_type(self._declarations, signature)

    def closure(
        self,
        name: str,
        parameters: Mapping[str, Type] | Iterable[tuple[str, Type]] = (),
        result: Type = INT,
        captures: Mapping[str, Type] | None = None,
        span: Span | None = None,
    ) -> FunctionBuilder:
        """A new function, of which `new_closure` makes closures that hold these `captures`."""
        Argument("closure", "span").place(span)
        Argument("closure", "name", span).text(name)
        listed = Argument("closure", "parameters", span).typed_names(parameters)
        Argument("closure", "result", span).result(result)
        captured = Argument("closure", "captures", span).fields(captures)
        signature = Signature((type_ for _, type_ in listed), result)
        layout = closures.lay_out(self._declarations, signature, captured)
        name = self._function_names.fresh(f"{name}.closure")
        function = self._begin(name, [("itself", Pointer(layout.struct)), *listed], result, span)
        function._become_closure(layout)
        return function

    def finish(self) -> Program:
        """The program, verified. Raises `CompileError`."""
        for struct, fields in self._fields.items():
            # An object of no words would have the address of its neighbour.
            self._program.structs[struct.name] = dict(fields.values()) or {"unused": INT}
        self._program.globals = dict(self._declarations.globals.values())
        for name, function in self._functions.items():
            self._program.functions[name] = function._finish()
        verify(self._program)
        return self._program
