"""The types of LIR. Equal types are one object, so comparing them never walks them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain
from typing import Any, Self

from dragonet.support.wording import shortened

_INTERNED: dict[tuple[object, ...], Any] = {}
_ABRIDGED = 60  # characters


class Type:
    """The base of all types. Compare them with `is`."""

    __slots__: tuple[str, ...] = ("size",)
    size: int  # how many types it is made of, with itself

    @classmethod
    def _of(cls, *parts: object) -> Self:
        key = (cls, *parts)
        if key not in _INTERNED:
            made = object.__new__(cls)
            for name, part in zip(cls.__slots__, parts, strict=True):
                setattr(made, name, part)
            made.size = 1 + sum(part.size for part in parts_of(made))
            _INTERNED.setdefault(key, made)
        found: Self = _INTERNED[key]
        return found

    @classmethod
    def _part(cls, argument: str, part: object) -> Type:
        if not isinstance(part, Type):
            problem = f"expected a type, such as lir.INT, found {part!r}"
            raise TypeError(f"argument '{argument}' of {cls.__name__}(): {problem}")
        return part

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), tuple(getattr(self, name) for name in self.__slots__)

    def __repr__(self) -> str:
        return "".join(_pieces(self))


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
        if not isinstance(name, str):
            raise TypeError(f"argument 'name' of Struct(): expected a str, found {name!r}")
        return cls._of(name)


class Pointer(Type):
    """A pointer to a struct, a single value or a function. It may be nil."""

    __slots__ = __match_args__ = ("target",)
    target: Type

    def __new__(cls, target: Type) -> Self:
        return cls._of(cls._part("target", target))


class Array(Type):
    """A reference to an array, which knows its length. It may be nil."""

    __slots__ = __match_args__ = ("element",)
    element: Type

    def __new__(cls, element: Type) -> Self:
        return cls._of(cls._part("element", element))


class Signature(Type):
    """The type of a function or an extern. A variable can only point to one."""

    __slots__ = __match_args__ = ("parameters", "result")
    parameters: tuple[Type, ...]
    result: Type

    def __new__(cls, parameters: Iterable[Type], result: Type) -> Self:
        if not isinstance(parameters, Iterable):
            raise TypeError("argument 'parameters' of Signature(): expected a list of types")
        parts = tuple(cls._part("parameters", parameter) for parameter in parameters)
        return cls._of(parts, cls._part("result", result))


def parts_of(type_: Type) -> tuple[Type, ...]:
    """The types directly within a type, in the order of its text."""
    match type_:
        case Pointer(part) | Array(part):
            return (part,)
        case Signature(parameters, result):
            return (*parameters, result)
    return ()


INT = Primitive("int")
FLOAT = Primitive("$float")  # an IEEE 754 double
ANY = Primitive("$any")  # nil, or a pointer to any struct or single value
NIL = Primitive("nil")  # fits every pointer and array type, and `ANY`
BYTE = Primitive("$byte")  # only as the element of an array; it is loaded and stored as an int
VOID = Primitive("$void")  # only as the result of a function that gives none
INT32 = Primitive("$int32")  # C's int: only in an extern's signature; passed and given as an int

STORABLE = "an int, a float, a pointer, an array or $any"  # for messages


def all_parts_of(type_: Type) -> Iterator[Type]:
    """A type and every type within it."""
    pending = [type_]
    while pending:
        yield (part := pending.pop())
        pending += reversed(parts_of(part))


@lru_cache
def abridged(type_: Type) -> str:
    """The text of a type for a message, which is short however large the type."""
    return shortened(chain.from_iterable(_pieces(type_)), _ABRIDGED)


def _pieces(type_: Type) -> Iterator[str]:
    pending: list[Type | str] = [type_]
    while pending:
        match pending.pop():
            case str(text) | Primitive(text) | Struct(text):
                yield text
            case Pointer(target):
                pending += (target, "&")
            case Array(element):
                pending += ("]", element, "[")
            case Signature(parameters, result):
                listed = [piece for parameter in parameters for piece in (", ", parameter)]
                pending += (result, ") -> ", *reversed(listed[1:]), "(")


def is_reference(type_: Type) -> bool:
    """Whether values of this type point at objects, and so concern the collector."""
    if isinstance(type_, Pointer):
        return not isinstance(type_.target, Signature)
    return type_ is ANY or isinstance(type_, Array)


def is_object_pointer(type_: Type) -> bool:
    """Whether this type points to a struct or a single value, and so fits `ANY`."""
    return isinstance(type_, Pointer) and is_allocatable(type_.target)


def loaded(type_: Type) -> Type:
    """The type of the values that go into and come out of a place of this type."""
    return INT if type_ is BYTE or type_ is INT32 else type_


def is_storable(type_: Type) -> bool:
    """Whether a variable or a field can have this type."""
    return type_ is INT or isinstance(type_, (Pointer, Array)) or type_ is FLOAT or type_ is ANY


def is_allocatable(type_: Type) -> bool:
    """Whether an object other than an array can have this type."""
    return isinstance(type_, Struct) or is_storable(type_)


def misplaced_parts(signature: Signature, of_extern: bool = False) -> list[Type]:
    """The parameters and the result that a function cannot have."""
    parts = signature.parameters if signature.result is VOID else parts_of(signature)
    return [part for part in parts if not (is_storable(part) or (of_extern and part is INT32))]


def fits(actual: Type, wanted: Type) -> bool:
    """Whether a value of type `actual` can stand where one of type `wanted` is needed."""
    if actual is wanted:
        return True
    if wanted is ANY:
        return actual is NIL or is_object_pointer(actual)
    return actual is NIL and isinstance(wanted, (Pointer, Array))
