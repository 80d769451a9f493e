"""cflat as a `Language`. Every command loads this module, so each stage is imported late."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dragonet import CompileError, Diagnostic, ParseError, Source

if TYPE_CHECKING:
    from dragonet import Index, Parser, lir
    from dragonet.languages.cflat.environment import Environment
    from dragonet.languages.cflat.syntax import Program

name = "cflat"
endings = (".cb",)
json_ending = ".astj"
max_words = 1_000_000
highlighter = "dragonet.languages.cflat.highlighting:CflatLexer"


def parser() -> Parser:
    """That of cflat.ebnf."""
    from dragonet.languages.cflat import parsing

    return parsing.parser()


def keywords() -> tuple[str, ...]:
    """The words that cannot be names."""
    from dragonet.languages.cflat.syntax import KEYWORDS

    return KEYWORDS


def tokens(source: Source) -> str:
    """The tokens in the spelling of the course's compiler."""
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
    from dragonet.languages.cflat.json_reader import Reader

    return Reader(source, spans).program()


def to_json(program: Program) -> str:
    """The text of an `.astj` file."""
    from dragonet.languages.cflat.json_writer import write_program

    return write_program(program)


def to_source(program: Program) -> str:
    """The tree as a program, without comments."""
    from dragonet.languages.cflat.printer import print_program

    return print_program(program)


def format_source(source: Source) -> str:
    """The text in its standard layout. Raises `ParseError`."""
    from dragonet.languages.cflat.formatter import format_text

    parse(source)  # which knows more syntax errors than the grammar does
    return format_text(source)


def check(program: Program) -> list[Diagnostic]:
    """Every independent type error."""
    return _environment(program).problems.diagnostics()


def warnings(program: Program) -> list[Diagnostic]:
    """What is valid, but is unlikely to do what was meant."""
    from dragonet.languages.c_library import narrow_result

    return [
        warning
        for extern, annotation, _ in program.externs
        for warning in narrow_result(extern.text, annotation.type, extern.span)
    ]


def verdict(program: Program) -> str:
    """`valid`, or `invalid: ` and the first error, as the course's compiler says it."""
    return _environment(program).problems.verdict()


def lower(program: Program) -> lir.Program:
    """Raises `CompileError`, with every type error."""
    from dragonet.languages.cflat.lowering import lower_program

    if errors := check(program):
        raise CompileError(errors)
    return lower_program(program)


def analyse(source: Source) -> tuple[Index, list[Diagnostic]]:
    """What an editor needs to know about a text, however broken."""
    from dragonet import Index
    from dragonet.languages.cflat.parsing import parse_with_recovery

    program, syntax_errors = parse_with_recovery(source)
    if program is None:
        return Index(), syntax_errors
    environment = _environment(program)
    found = environment.problems.diagnostics() + warnings(program)
    # A repaired text is a guess, so its type errors may be no errors of the user's.
    return environment.index, syntax_errors or found


def _environment(program: Program) -> Environment:
    from dragonet.languages.cflat.checker import check_program

    return check_program(program)
