"""Types as JSON: `"Int"`, `{"Ptr": T}`, `{"Array": T}`, `{"Struct": name}`, `{"Fn": [[T], T]}`."""

from typing import Any

from dragonet.lir.types import (
    ANY,
    BYTE,
    FLOAT,
    INT,
    INT32,
    NIL,
    VOID,
    Array,
    Pointer,
    Signature,
    Struct,
    Type,
)
from dragonet.support.walk import Walk, walk
from dragonet.text.json import JsonDocument, Key

_PRIMITIVES: dict[str, Type] = {
    "Int": INT, "Float": FLOAT, "Any": ANY, "Nil": NIL, "Byte": BYTE, "Void": VOID, "Int32": INT32,
}  # fmt: skip
_PRIMITIVE_NAMES = {primitive: name for name, primitive in _PRIMITIVES.items()}
_COMPOUNDS = ("Ptr", "Array", "Struct", "Fn")


def type_to_json(type_: Type) -> object:
    """The value that `write_json` takes."""
    return _PRIMITIVE_NAMES.get(type_) or walk(_encode(type_))


def _encode(type_: Type) -> Walk[object]:
    match type_:
        case Struct(name):
            return {"Struct": name}
        case Pointer(target):
            return {"Ptr": (yield _encode(target))}
        case Array(element):
            return {"Array": (yield _encode(element))}
        case Signature(parameters, result):
            encoded = []
            for parameter in parameters:
                encoded.append((yield _encode(parameter)))
            return {"Fn": [encoded, (yield _encode(result))]}
    return _PRIMITIVE_NAMES[type_]


def type_from_json(document: JsonDocument, holder: Any, key: Key) -> Type:
    """The type at `holder[key]`."""
    return walk(_decode(document, holder, key))


def _decode(document: JsonDocument, holder: Any, key: Key) -> Walk[Type]:
    value = document.get(holder, key, object)
    if isinstance(value, str):
        if value not in _PRIMITIVES:
            raise document.error('expected a type, such as "Int" or {"Ptr": "Int"}', holder, key)
        return _PRIMITIVES[value]
    compound, tag = document.variant(holder, key, "a type", _COMPOUNDS)
    if tag == "Struct":
        return Struct(document.get(compound, tag, str))
    if tag == "Ptr":
        return Pointer((yield _decode(document, compound, tag)))
    if tag == "Array":
        return Array((yield _decode(document, compound, tag)))
    parts = document.items(compound, tag, 2)
    listed = document.get(parts, 0, list)
    parameters = []
    for index in range(len(listed)):
        parameters.append((yield _decode(document, listed, index)))
    return Signature(parameters, (yield _decode(document, parts, 1)))
