"""Tiger as a `Language`. Every command loads this module, so each stage is imported late."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dragonet import CompileError, Diagnostic, ParseError, Source

if TYPE_CHECKING:
    from dragonet import Index, Parser, lir
    from dragonet.languages.tiger.environment import Environment
    from dragonet.languages.tiger.syntax import Expression

name = "Tiger"
endings = (".tig",)
max_words = 1_000_000
highlighter = "dragonet.languages.tiger.highlighting:TigerLexer"


def parser() -> Parser:
    """That of tiger.ebnf."""
    from dragonet.languages.tiger import parsing

    return parsing.parser()


def keywords() -> tuple[str, ...]:
    """The words that cannot be names."""
    from dragonet.languages.tiger.syntax import KEYWORDS

    return KEYWORDS


def parse(source: Source) -> Expression:
    """Raises `ParseError`, with every syntax error."""
    from dragonet.languages.tiger.parsing import parse_with_recovery

    tree, errors = parse_with_recovery(source)
    if errors or tree is None:
        raise ParseError(errors)
    return tree


def to_json(tree: Expression) -> str:
    """The tree as JSON, to be read by other tools."""
    from dragonet.languages.tiger.printer import print_json

    return print_json(tree)


def to_source(tree: Expression) -> str:
    """The tree as a program, without comments."""
    from dragonet.languages.tiger.printer import print_source

    return print_source(tree)


def format_source(source: Source) -> str:
    """The text in its standard layout. Raises `ParseError`."""
    from dragonet.languages.tiger.formatter import format_text

    parse(source)  # which knows more syntax errors than the grammar does
    return format_text(source)


def check(tree: Expression) -> list[Diagnostic]:
    """Every independent type error."""
    return _environment(tree).errors


def warnings(tree: Expression) -> list[Diagnostic]:
    """What is valid, but is unlikely to do what was meant."""
    from dragonet.languages.tiger.unused_comparisons import unused_comparisons

    return unused_comparisons(tree)


def frames(tree: Expression) -> str:
    """Each function's variables, which of them escape, and its chain of static links."""
    from dragonet.languages.tiger.frame_listing import list_frames
    from dragonet.languages.tiger.frames import Frames

    return list_frames(Frames(tree, _checked(tree)))


def lower(tree: Expression) -> lir.Program:
    """Raises `CompileError`, with every type error."""
    from dragonet.languages.tiger.lowering import lower_program

    return lower_program(tree, _checked(tree))


def analyse(source: Source) -> tuple[Index, list[Diagnostic]]:
    """What an editor needs to know about a text, however broken."""
    from dragonet import Index
    from dragonet.languages.tiger.parsing import parse_with_recovery

    tree, syntax_errors = parse_with_recovery(source)
    if tree is None:
        return Index(), syntax_errors
    environment = _environment(tree)
    # A repaired text is a guess, so its type errors may be no errors of the user's.
    return environment.index, syntax_errors or environment.errors + warnings(tree)


def _environment(tree: Expression) -> Environment:
    from dragonet.languages.tiger.checker import check_program

    return check_program(tree)


def _checked(tree: Expression) -> Environment:
    environment = _environment(tree)
    if environment.errors:
        raise CompileError(environment.errors)
    return environment
