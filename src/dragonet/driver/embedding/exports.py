"""Which functions of a program a host may call, and the types that cross to it."""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

from dragonet.lir.model import MAIN, Function, Program
from dragonet.lir.types import BYTE, FLOAT, INT, VOID, Array, Type, abridged
from dragonet.support.graphs import postorder
from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.errors import CompileError

Host = Literal["Python", "C"]

_CROSSING = {
    "Python": "Python passes ints, floats, and arrays of ints, floats, bytes or such arrays",
    "C": "C passes ints, floats, and arrays of ints, floats or bytes",
}


class Exports(NamedTuple):
    functions: list[Function]
    left_out: dict[str, str]  # why, for each function that would be exported but for its types


def find_exports(program: Program, host: Host) -> Exports:
    """Those that are marked, or if none is, all that can be. Raises `CompileError`."""
    marked = [function for function in program.functions.values() if function.exported]
    candidates = marked or _written_functions(program)
    faults = {f.name: fault for f in candidates if (fault := _fault(f, host))}
    if marked and faults:
        rule = (Note(_CROSSING[host]),)
        spans = {name: program.functions[name].span for name in faults}
        raise CompileError([Diagnostic(faults[name], spans[name], rule) for name in faults])
    functions = [function for function in candidates if function.name not in faults]
    if not marked and host == "C":  # which has a `main` of its own
        functions = [function for function in functions if function.name != MAIN] or functions
    return Exports(functions, faults)


def _written_functions(program: Program) -> list[Function]:
    """A front end's own helpers, such as Tiger's `concat`, have no place in the source."""
    has_source = program.functions[MAIN].span is not None
    return [f for f in program.functions.values() if f.span is not None or not has_source]


def _fault(function: Function, host: Host) -> str | None:
    parts = [f"its parameter '{name}'" for name in parameter_names(function)] + ["its result"]
    for part, type_ in zip(parts, (*function.parameters.values(), function.result), strict=True):
        if not _crosses(type_, host):
            return f"{host} cannot call '{function.name}': {part} has type {abridged(type_)}"
    return None


def _crosses(type_: Type, host: Host) -> bool:
    if isinstance(type_, Array):
        type_ = type_.element
    while isinstance(type_, Array) and host == "Python":
        type_ = type_.element
    return type_ in (INT, FLOAT, BYTE, VOID)


def parameter_names(function: Function) -> list[str]:
    """Distinct identifiers, without the numbers that the builder adds."""
    names: dict[str, None] = {}
    for parameter in function.parameters:
        name = re.sub(r"\.\d+$", "", parameter).replace(".", "_")
        while name in names:
            name += "_"
        names[name] = None
    return list(names)


def reached(program: Program, starts: Iterable[Function]) -> list[str]:
    """The names of these functions, and of the functions and externs that they may come to use."""

    def mentioned(name: str) -> list[str]:
        blocks = program.functions[name].blocks.values() if name in program.functions else ()
        parts = (part for block in blocks for step in block.steps() for part in step)
        names = (each for part in parts for each in (part if type(part) is tuple else (part,)))
        return [
            n for n in names if type(n) is str and (n in program.functions or n in program.externs)
        ]

    return postorder([function.name for function in starts], mentioned)
