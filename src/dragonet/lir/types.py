"""The types of LIR. Equal types are one object, so comparing them never walks them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Self

_INTERNED: dict[tuple[object, ...], Any] = {}


class Type:
    __slots__: tuple[str, ...] = ()

    @classmethod
    def _of(cls, *parts: object) -> Self:
        key = (cls, *parts)
        if key not in _INTERNED:
            made = object.__new__(cls)
            for name, part in zip(cls.__slots__, parts, strict=True):
                setattr(made, name, part)
            _INTERNED.setdefault(key, made)
        found: Self = _INTERNED[key]
        return found

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), tuple(getattr(self, name) for name in self.__slots__)

    def __repr__(self) -> str:
        pieces: list[str] = []
        pending: list[Type | str] = [self]
        while pending:
            match pending.pop():
                case str(text) | Primitive(text) | Struct(text):
                    pieces.append(text)
                case Pointer(target):
                    pending += (target, "&")
                case Array(element):
                    pending += ("]", element, "[")
                case Signature(parameters, result):
                    listed = [piece for type_ in parameters for piece in (", ", type_)]
                    pending += (result, ") -> ", *reversed(listed[1:]), "(")
        return "".join(pieces)


class Primitive(Type):
    __slots__ = __match_args__ = ("name",)
    name: str

    def __new__(cls, name: str) -> Self:
        return cls._of(name)


class Struct(Type):
    """A struct, by name. `Program.structs` has its fields."""

    __slots__ = __match_args__ = ("name",)
    name: str

    def __new__(cls, name: str) -> Self:
        return cls._of(name)


class Pointer(Type):
    __slots__ = __match_args__ = ("target",)
    target: Type

    def __new__(cls, target: Type) -> Self:
        return cls._of(target)


class Array(Type):
    __slots__ = __match_args__ = ("element",)
    element: Type

    def __new__(cls, element: Type) -> Self:
        return cls._of(element)


class Signature(Type):
    """The type of a function or an extern. A variable can only point to one."""

    __slots__ = __match_args__ = ("parameters", "result")
    parameters: tuple[Type, ...]
    result: Type

    def __new__(cls, parameters: Iterable[Type], result: Type) -> Self:
        return cls._of(tuple(parameters), result)


INT = Primitive("int")
NIL = Primitive("nil")  # fits every pointer and array type
BYTE = Primitive("$byte")  # only as the element of an array; it is loaded and stored as an int


def is_reference(type_: Type) -> bool:
    """Whether values of this type point at objects, and so concern the collector."""
    if isinstance(type_, Pointer):
        return not isinstance(type_.target, Signature)
    return isinstance(type_, Array)


def loaded(type_: Type) -> Type:
    """The type of the values that go into and come out of a place of this type."""
    return INT if type_ is BYTE else type_


def is_storable(type_: Type) -> bool:
    """Whether a variable or a field can have this type."""
    return type_ is INT or isinstance(type_, (Pointer, Array))


def fits(actual: Type, wanted: Type) -> bool:
    """Whether a value of type `actual` can stand where one of type `wanted` is needed."""
    return actual is wanted or (actual is NIL and isinstance(wanted, (Pointer, Array)))
