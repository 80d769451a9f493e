"""How closures are laid out: flat closure conversion, with one struct for each closure type.

The struct's field `CODE` points to a function, which takes the closure as its first argument. The
other fields are *slots* for captured values. All the closures of one type share the slots, so a
closure is one object, and reading a captured value needs no cast. So that one large closure does
not make all of them large, what finds no slot goes into a second object, behind the field `REST`.
"""

from typing import NamedTuple

from dragonet.lir.building.declarations import Declarations
from dragonet.lir.types import ANY, Pointer, Signature, Struct, Type

CODE = "code"
REST = "rest"
MAX_SLOTS = 4


class Layout(NamedTuple):
    """Where one function finds what it captures."""

    struct: Struct
    captures: dict[str, Type]
    slots: dict[str, str]  # for a capture, its field of `struct`
    rest: Struct | None  # has a field for each other capture


def closure_type(declarations: Declarations, signature: Signature) -> Pointer:
    if signature not in declarations.closure_types:
        struct = declarations.add_struct("closure")
        code = Signature((Pointer(struct), *signature.parameters), signature.result)
        declarations.add_field(struct, CODE, Pointer(code))
        declarations.closure_types[signature] = Pointer(struct)
        declarations.closure_signatures[Pointer(struct)] = signature
    return declarations.closure_types[signature]


def lay_out(declarations: Declarations, signature: Signature, captures: dict[str, Type]) -> Layout:
    """Give each capture a free slot of its type, or a new slot, or a field of the rest."""
    struct = closure_type(declarations, signature).target
    assert isinstance(struct, Struct)
    fields = declarations.fields[struct]
    slots: dict[str, str] = {}
    for name, type_ in captures.items():
        for slot in (f"slot{number}" for number in range(MAX_SLOTS)):
            if slot not in fields:
                declarations.add_field(struct, slot, type_)
            if fields[slot][1] is type_ and slot not in slots.values():
                slots[name] = slot
                break
    others = [capture for capture in captures.items() if capture[0] not in slots]
    if others and REST not in fields:
        declarations.add_field(struct, REST, ANY)
    rest = declarations.add_struct("captures", others) if others else None
    return Layout(struct, captures, slots, rest)
