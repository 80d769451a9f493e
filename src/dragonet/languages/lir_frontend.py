"""LIR itself as a `Language`. Its syntax tree is the program, and to lower it is to verify it."""

from __future__ import annotations

from dragonet import Diagnostic, Source, lir

name = "LIR"
endings = (".lir",)
json_ending = ".lirj"
max_words = 3_000_000


def parse(source: Source) -> lir.Program:
    """Raises `ParseError`."""
    return lir.read_text(source)


def read_json(source: Source) -> lir.Program:
    """Raises `ParseError`."""
    return lir.read_json(source)


def lower(program: lir.Program) -> lir.Program:
    """Raises `CompileError`, with every fault."""
    lir.verify(program)
    return program


def warnings(program: lir.Program) -> list[Diagnostic]:
    """What is valid, but is unlikely to do what was meant."""
    from dragonet.languages.c_library import narrow_result

    return [
        warning
        for extern, signature in program.externs.items()
        for warning in narrow_result(
            extern, signature, program.extern_spans.get(extern), in_lir=True
        )
    ]
