"""What the types of a program say about memory: its regions, and the layouts of its records.

A field never overlaps another field, an element or a single value, nor do elements of different
types overlap. So each of these is a region of its own: type-based alias analysis.

This assumes that an object is only ever seen at the type that it was allocated with: a cast in
LIR checks for exactly that type, and C must make none. A first-class inner pointer may point at any
place of its type, so all those places share one region. Each global is a region too.
"""

from collections.abc import Iterable

from dragonet.lir import model as lir
from dragonet.lir.types import BYTE, FLOAT, Pointer, Struct, Type, is_reference
from dragonet.optimizer.ir.layout import WORD, Element, Layout, record_header
from dragonet.optimizer.ir.model import Access, Allocation, Kind

MERGED = "any "  # begins the name of a region that has all the places of a type


def kind_of(type_: Type) -> Kind:
    if type_ is FLOAT:
        return Kind.FLOAT
    return Kind.REFERENCE if is_reference(type_) else Kind.WORD


def element_of(type_: Type) -> Element:
    if type_ is BYTE:
        return Element.BYTE
    return Element.REFERENCE if is_reference(type_) else Element.WORD


class Regions:
    """`merged` are the types whose places all form one region, as a pointer may reach any."""

    def __init__(self, program: lir.Program, merged: Iterable[Type]) -> None:
        # Types with equal layouts share a header, unless a test or a cast asks for one of them.
        self.layouts: dict[tuple[Layout, Type | None], int] = {}
        self._tested = _tested_types(program)
        references_first = sorted(program.globals.items(), key=lambda g: not is_reference(g[1]))
        self.globals = {
            name: Access(number * WORD, 8, f"global {name}", is_reference(type_))
            for number, (name, type_) in enumerate(references_first)
        }
        self._structs = program.structs
        self._merged = set(merged)
        self._fields: dict[str, dict[str, Access]] = {}
        self._contents: dict[tuple[str, Type], Access] = {}

    def fields(self, struct: str) -> dict[str, Access]:
        if struct not in self._fields:
            types = self._structs[struct]
            self._fields[struct] = {
                name: self._access(number * WORD, types[name], f"{struct}.{name}")
                for number, name in enumerate(sorted(types))
            }
        return self._fields[struct]

    def element(self, type_: Type) -> Access:
        return self._content("[{}]", type_)

    def single(self, type_: Type) -> Access:
        return self._content("{}.*", type_)

    def record(self, type_: Type) -> tuple[Allocation, list[Access]]:
        """How to allocate a struct or a single value, and the places in it."""
        if isinstance(type_, Struct):
            places = list(self.fields(type_.name).values())
        else:
            places = [self.single(type_)]
        layout = Layout(len(places), tuple(n for n, place in enumerate(places) if place.references))
        key = layout, type_ if Pointer(type_) in self._tested else None
        number = self.layouts.setdefault(key, len(self.layouts))
        return Allocation(record_header(number), len(places) + 1), places

    def _content(self, pattern: str, type_: Type) -> Access:
        if (pattern, type_) not in self._contents:
            self._contents[pattern, type_] = self._access(0, type_, pattern.format(type_))
        return self._contents[pattern, type_]

    def _access(self, offset: int, type_: Type, region: str) -> Access:
        if type_ in self._merged:
            region = f"{MERGED}{type_}"
        return Access(offset, 1 if type_ is BYTE else 8, region, is_reference(type_))


def _tested_types(program: lir.Program) -> set[Type]:
    return {
        instruction.type
        for function in program.functions.values()
        for block in function.blocks.values()
        for instruction in block.instructions
        if type(instruction) is lir.IsType or type(instruction) is lir.Cast
    }
