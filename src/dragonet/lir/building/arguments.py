"""Checks of what a method of the builder is given, so that a mistake shows at the call that has it.

The wrong Python type is a `TypeError`. What breaks a rule of LIR is a `CompileError`.
"""

import re
import reprlib
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from dragonet.lir.building.declarations import Declarations, Variant
from dragonet.lir.model import MAX_INT, MIN_INT
from dragonet.lir.names import NAME
from dragonet.lir.types import (
    STORABLE,
    VOID,
    Pointer,
    Signature,
    Type,
    abridged,
    is_storable,
    misplaced_parts,
)
from dragonet.text.errors import CompileError
from dragonet.text.source import Span

_is_name = re.compile(NAME).fullmatch


class Argument(NamedTuple):
    """Each check gives back the value that passes it."""

    method: str
    name: str
    span: Span | None = None  # in the program that is being compiled

    def __str__(self) -> str:
        return f"argument '{self.name}' of {self.method}()"

    def error(self, problem: str) -> CompileError:
        return CompileError(f"{self}: {problem}", self.span)

    def mismatch(self, wanted: str, found: Type) -> CompileError:
        return self.error(f"expected {wanted}, found {abridged(found)}")

    def type_error(self, wanted: str, value: object) -> TypeError:
        found = f"{type(value).__name__} {reprlib.repr(value)}"
        return TypeError(f"{self}: expected {wanted}, found {found}")

    def text(self, value: object) -> str:
        if not isinstance(value, str):
            raise self.type_error("a str", value)
        return value

    def hint(self, value: object) -> str:
        """A name that may be left out."""
        return "" if value is None else self.text(value)

    def number(self, value: object) -> int:
        if not isinstance(value, int):
            raise self.type_error("an int", value)
        if not MIN_INT <= value <= MAX_INT:
            raise self.error("this number does not fit in 64 bits")
        return int(value)

    def label(self, value: object) -> str:
        if not _is_name(label := self.text(value)):
            raise self.error(f"{reprlib.repr(label)} is not a label; label() makes one")
        return label

    def bytes_(self, value: object) -> bytes:
        try:
            if isinstance(value, Iterable) and not isinstance(value, Mapping):
                return bytes(value)
        except (TypeError, ValueError):
            pass
        raise self.type_error("bytes", value)

    def place(self, value: object) -> Span | None:
        if not (value is None or isinstance(value, Span)):
            raise self.type_error("a Span or None", value)
        return value

    def type_(self, value: object, of_extern: bool = False) -> Type:
        """Whether its structs exist is left to the verifier, as they may be declared later."""
        if not isinstance(value, Type):
            raise self.type_error("a type, such as lir.INT", value)
        target = value.target if isinstance(value, Pointer) else value
        if isinstance(target, Signature) and (misplaced := misplaced_parts(target, of_extern)):
            raise self.mismatch(f"{STORABLE} for each parameter and the result", misplaced[0])
        return value

    def storable(self, value: object) -> Type:
        if not is_storable(type_ := self.type_(value)):
            raise self.mismatch(STORABLE, type_)
        return type_

    def result(self, value: object) -> Type:
        return VOID if value is VOID else self.storable(value)

    def variant(self, value: object, declarations: Declarations) -> Variant:
        if not isinstance(value, Variant):
            raise self.type_error("a Variant, which variant() makes", value)
        if value not in declarations.variants:
            raise self.error(f"'{value.name}' belongs to another builder")
        return value

    def fields(self, value: object) -> dict[str, Type]:
        listed = [] if value is None else self.typed_names(value)
        if len(fields := dict(listed)) < len(listed):
            raise self.error(f"two {self.name} have the same name")
        return fields

    def typed_names(self, value: object) -> list[tuple[str, Type]]:
        """Parameters or fields."""
        wanted = "a mapping from names to types, or pairs of them"
        if not isinstance(value, Iterable) or isinstance(value, str | bytes):
            raise self.type_error(wanted, value)
        found = []
        for pair in value.items() if isinstance(value, Mapping) else value:
            match pair:
                case (name, type_):
                    found.append((self.hint(name), self.storable(type_)))
                case _:
                    raise self.type_error(wanted, pair)
        return found
