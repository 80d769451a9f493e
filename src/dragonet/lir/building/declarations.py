"""What all the functions of one builder share, and the handles that a front end holds on it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from dragonet.lir import model
from dragonet.lir.names import Namespace
from dragonet.lir.types import ANY, INT, NIL, VOID, Pointer, Signature, Struct, Type

# For each struct, its fields as the user names them, each with its name in LIR and its type.
Fields: TypeAlias = dict[Struct, dict[str, tuple[str, Type]]]


class Value(NamedTuple):
    """A variable, a temporary or an extern. It is read by each operation that takes it."""

    name: str
    type: Type


NULL = Value(model.NULL, NIL)
NO_RESULT = Value("", VOID)


class Global(NamedTuple):
    """A global variable, for `get_global` and `set_global`."""

    name: str
    type: Type


@dataclass(eq=False)
class Variant:
    """A tagged union. Each case is a struct, and its header is the tag.

    The first case without fields is nil. Each later one is a single object that all its uses share.
    """

    name: str
    cases: dict[str, Struct | None] = field(default_factory=dict)  # None for nil

    @property
    def type(self) -> Type:
        """That of a variable or a field that holds one of its cases."""
        return ANY


class Declarations:
    def __init__(self, fields: Fields) -> None:
        self.fields = fields
        self.externs: dict[str, Value] = {}
        self.globals: dict[str, Global] = {}
        self.variants: set[Variant] = set()
        self.closure_types: dict[Signature, Pointer] = {}  # by what their callers see
        self.closure_signatures: dict[Type, Signature] = {}  # the inverse
        self.singletons: dict[Struct, Global] = {}  # of fieldless cases
        self.boxes: dict[Type, Struct] = {}
        self._struct_names = Namespace((INT.name, NIL.name))
        self._field_names: dict[Struct, Namespace] = {}
        self._global_names = Namespace()

    def add_struct(self, hint: str, fields: Iterable[tuple[str, Type]] = ()) -> Struct:
        struct = Struct(self._struct_names.fresh(hint))
        self.fields[struct] = {}
        self._field_names[struct] = Namespace()
        for name, type_ in fields:
            self.add_field(struct, name, type_)
        return struct

    def add_field(self, struct: Struct, name: str, type_: Type) -> None:
        self.fields[struct][name] = self._field_names[struct].fresh(name), type_

    def add_global(self, hint: str, type_: Type) -> Global:
        name = self._global_names.fresh(hint)
        return self.globals.setdefault(name, Global(name, type_))

    def box(self, type_: Type) -> Struct:
        """The struct that holds a value of this type in an `$any`."""
        if type_ not in self.boxes:
            self.boxes[type_] = self.add_struct("box", [("value", type_)])
        return self.boxes[type_]
