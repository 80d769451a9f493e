"""Where the variables of a running function are, and the code that reads and writes them."""

from collections.abc import Iterator
from contextlib import contextmanager

from dragonet import lir
from dragonet.languages.tiger.frames import Frame, Frames, Variable
from dragonet.languages.tiger.layouts import Layouts
from dragonet.languages.tiger.syntax import For, While

Operand = lir.Value | int

_LINK = "static link"  # a field that no variable's name can clash with


class Declarations:
    """The struct of each activation record, and the heading of each function."""

    def __init__(self, builder: lir.Builder, frames: Frames, layouts: Layouts) -> None:
        self.frames = frames
        self.layouts = layouts
        self.structs: dict[Frame, lir.Struct] = {}
        self.fields: dict[Variable, str] = {}
        self.functions: dict[Frame, lir.FunctionBuilder] = {}
        for frame in frames.all:
            if frame.has_record:
                self._add_record(builder, frame)
            self._add_function(builder, frame)

    def _add_record(self, builder: lir.Builder, frame: Frame) -> None:
        struct = self.structs[frame] = builder.struct(f"{frame.name}.frame")
        if frame.link is not None and frame.keeps_link:
            builder.field(struct, _LINK, lir.Pointer(self.structs[frame.link]))
        names = set()
        for number, variable in enumerate(frame.variables):
            if variable.in_record:
                name = variable.symbol.name
                self.fields[variable] = f"{name} {number}" if name in names else name
                names.add(name)
                builder.field(struct, self.fields[variable], self.layouts.of(variable.symbol.type))

    def _add_function(self, builder: lir.Builder, frame: Frame) -> None:
        if frame.symbol is None:
            self.functions[frame] = builder.function("main", span=frame.body.span)
            return
        signature = frame.symbol.type
        parameters = [(name, self.layouts.of(type_)) for name, type_ in signature.parameters]
        if frame.link is not None:
            parameters.append(("link", lir.Pointer(self.structs[frame.link])))
        result = self.layouts.of(signature.result)
        self.functions[frame] = builder.function(frame.name, parameters, result, frame.symbol.span)


class Activation:
    """Emits a function's prologue, and then its accesses to variables.

    The prologue follows the static links once, and makes the function's own record. A variable
    that escapes but is never assigned is in a local as well as in the record.
    """

    def __init__(self, frame: Frame, declarations: Declarations) -> None:
        self._declarations = declarations
        self._code = code = declarations.functions[frame]
        self._locals: dict[Variable, lir.Value] = {}
        self._assigned: set[Operand] = set()
        self.records: dict[Frame, lir.Value] = {}  # its own, and the outer ones that it uses
        record = None
        for outer in frame.chain():
            record = code.get_field(record, _LINK) if record else code.parameters[-1]
            self.records[outer] = record
        if frame.has_record:
            self.records[frame] = code.new(declarations.structs[frame])
            if frame.keeps_link:
                code.set_field(self.records[frame], _LINK, code.parameters[-1])
        parameters = code.parameters[:-1] if frame.link else code.parameters
        for variable, parameter in zip(frame.variables, parameters, strict=False):
            self.bind(variable, parameter)

    def new_local(self, variable: Variable, value: Operand) -> lir.Value:
        """A new local for `variable`, which holds `value`."""
        type_ = self._declarations.layouts.of(variable.symbol.type)
        local = self._code.variable(type_, variable.symbol.name)
        self._code.assign(local, value)
        return local

    def bind(self, variable: Variable, local: lir.Value) -> None:
        """Let `variable` start with what `local` holds."""
        if variable.in_record:
            self._code.set_field(*self._field(variable), local)
        if not (variable.in_record and variable.is_assigned):
            self._locals[variable] = local
        if variable.is_assigned:
            self._assigned.add(local)

    def read(self, variable: Variable) -> Operand:
        if variable.constant is not None:
            return variable.constant
        if variable in self._locals:
            return self._locals[variable]
        return self._code.get_field(*self._field(variable))

    def write(self, variable: Variable, value: Operand) -> None:
        if variable in self._locals:
            self._code.assign(self._locals[variable], value)
        else:
            self._code.set_field(*self._field(variable), value)

    def keep(self, value: Operand) -> Operand:
        """`value`, safe from the assignments that come before its use."""
        return self._code.copy(value) if value in self._assigned else value

    @contextmanager
    def hoisted(self, loop: While | For) -> Iterator[None]:
        """Read, before a loop, the outer variables in it that are never assigned.

        The optimizer cannot: for all it knows, any call in the loop writes the record.
        """
        used = self._declarations.frames.outer_variables_in.get(id(loop), ())
        invariants = [v for v in used if v.in_record and not v.is_assigned]
        for variable in invariants:
            self._locals[variable] = self.new_local(variable, self.read(variable))
        yield
        for variable in invariants:
            del self._locals[variable]

    def _field(self, variable: Variable) -> tuple[lir.Value, str]:
        return self.records[variable.frame], self._declarations.fields[variable]
