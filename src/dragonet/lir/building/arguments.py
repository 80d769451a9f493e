"""Checks of what a method of the builder is given, so that a mistake shows at the call that has it.

The wrong Python type is a `TypeError`. What breaks a rule of LIR is a `CompileError`.
"""

import re
import reprlib
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from dragonet.lir.names import NAME
from dragonet.lir.types import Pointer, Signature, Type, abridged, is_storable, parts_of
from dragonet.text.errors import CompileError
from dragonet.text.source import Span

STORABLE = "an int, a pointer or an array"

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

    def type_(self, value: object) -> Type:
        """Whether its structs exist is left to the verifier, as they may be declared later."""
        if not isinstance(value, Type):
            raise self.type_error("a type, such as lir.INT", value)
        target = value.target if isinstance(value, Pointer) else value
        if isinstance(target, Signature):
            for part in parts_of(target):
                if not is_storable(part):
                    raise self.mismatch(f"{STORABLE} for each parameter and the result", part)
        return value

    def storable(self, value: object) -> Type:
        if not is_storable(type_ := self.type_(value)):
            raise self.mismatch(STORABLE, type_)
        return type_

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
