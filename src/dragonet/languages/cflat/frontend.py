"""The stages of the cflat front end. What a plain compilation does not need is imported late."""

from dragonet import CompileError, Diagnostic, Index, ParseError, Source, lir
from dragonet.languages.c_library import narrow_result
from dragonet.languages.cflat.checker import check_program
from dragonet.languages.cflat.syntax import Program


def tokens(source: Source) -> str:
    from dragonet.languages.cflat.token_listing import list_tokens

    return list_tokens(source)


def parse(source: Source) -> Program:
    """Raises `ParseError`, with every syntax error."""
    from dragonet.languages.cflat.parsing import parse_with_recovery

    program, errors = parse_with_recovery(source)
    if errors or program is None:
        raise ParseError(errors)
    return program


def read_json(source: Source, *, spans: bool = True) -> Program:
    """Raises `ParseError`. It is quicker without `spans`, which only messages and panics need."""
    from dragonet.languages.cflat.json_reader import read_program

    return read_program(source, spans)


def to_json(program: Program) -> str:
    from dragonet.languages.cflat.json_writer import write_program

    return write_program(program)


def to_source(program: Program) -> str:
    from dragonet.languages.cflat.printer import print_program

    return print_program(program)


def check(program: Program) -> list[Diagnostic]:
    """Every independent type error."""
    return check_program(program).problems.diagnostics()


def warnings(program: Program) -> list[Diagnostic]:
    """What is valid, but is unlikely to do what was meant."""
    return [
        warning
        for name, annotation, _ in program.externs
        for warning in narrow_result(name.text, annotation.type, name.span)
    ]


def verdict(program: Program) -> str:
    """`valid`, or `invalid: ` and the first error, as the course's compiler says it."""
    return check_program(program).problems.verdict()


def lower(program: Program) -> lir.Program:
    """Raises `CompileError`, with every type error."""
    from dragonet.languages.cflat.lowering import lower_program

    if errors := check(program):
        raise CompileError(errors)
    return lower_program(program)


def analyse(source: Source, *, warn: bool = False) -> tuple[Index, list[Diagnostic]]:
    """What an editor needs to know about a text, however broken."""
    from dragonet.languages.cflat.parsing import parse_with_recovery

    program, syntax_errors = parse_with_recovery(source)
    if program is None:
        return Index(), syntax_errors
    environment = check_program(program)
    found = environment.problems.diagnostics() + (warnings(program) if warn else [])
    # A repaired text is a guess, so its type errors may be no errors of the user's.
    return environment.index, syntax_errors or found
