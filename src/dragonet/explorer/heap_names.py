"""Names for what the collector knows only by address: frames, roots, types and fields.

The program is run with one more root in each frame, which points at the function's number as
constant data. An object is known by the position of the instruction that allocated it.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from dragonet.explorer.heap_trace import Object, Root
from dragonet.lir.model import ENTRY, AllocArray, AllocSingle, Data, Function, Program
from dragonet.lir.types import BYTE, Array, Struct

_TAG = "(function)"  # no variable of a program can have this name
_TAG_PREFIX = b"\0function "


class Description(NamedTuple):
    type: str
    fields: Sequence[str]
    line: int


class Names:
    def __init__(self, program: Program) -> None:
        self._functions = [_tagged(f, n) for n, f in enumerate(program.functions.values())]
        self.program = replace(program, functions={f.name: f for f in self._functions})
        # By line, column and number of fields, which an array does not have.
        self._sites: dict[tuple[str, int | None], Description] = {}
        for function in self._functions:
            for block in function.blocks.values():
                for instruction in block.instructions:
                    if isinstance(instruction, AllocSingle | AllocArray):
                        self._add_site(instruction)

    def _add_site(self, site: AllocSingle | AllocArray) -> None:
        if site.span is None:
            return
        place, line = _line_and_column(str(site.span)), site.span.line
        if isinstance(site, AllocArray):
            self._sites[place, None] = Description(str(Array(site.element)), (), line)
            return
        is_struct = isinstance(site.type, Struct)
        fields = sorted(self.program.structs[str(site.type)]) if is_struct else ["*"]
        self._sites[place, len(fields)] = Description(str(site.type), fields, line)

    def describe(self, found: Object) -> Description:
        size = len(found.values) if found.kind == "record" else None
        unknown = Description(found.kind, (), 0)
        known = self._sites.get((_line_and_column(found.position), size), unknown)
        return known._replace(fields=known.fields or [f"[{n}]" for n in range(len(found.values))])

    def frame(self, roots: Sequence[Root]) -> tuple[str, list[str]]:
        """The name of a frame's function, and those of its roots."""
        texts = (root.value.text or b"" for root in roots)
        tag = next(text for text in texts if text.startswith(_TAG_PREFIX))
        function = self._functions[int(tag.removeprefix(_TAG_PREFIX))]
        names = function.roots()
        if len(names) != len(roots):  # inner pointers that travel have roots of their own
            names = [f"root {number}" for number in range(len(roots))]
        return function.name, names


def _tagged(function: Function, number: int) -> Function:
    entry = function.blocks[ENTRY]
    tagging = Data(_TAG, _TAG_PREFIX + str(number).encode())
    entry = entry._replace(instructions=[tagging, *entry.instructions])
    locals_ = function.locals | {_TAG: Array(BYTE)}
    return replace(function, locals=locals_, blocks=function.blocks | {ENTRY: entry})


def _line_and_column(position: str) -> str:
    return ":".join(position.split(":")[-2:])
