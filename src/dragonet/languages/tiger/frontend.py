"""The stages of the Tiger front end. What a plain compilation does not need is imported late."""

from dragonet import CompileError, Diagnostic, Index, ParseError, Source, lir
from dragonet.languages.tiger.checker import check_program
from dragonet.languages.tiger.environment import Environment
from dragonet.languages.tiger.parsing import parse_with_recovery
from dragonet.languages.tiger.parsing import parser as parser
from dragonet.languages.tiger.syntax import Expression
from dragonet.languages.tiger.unused_comparisons import unused_comparisons


def tokens(source: Source) -> str:
    """A line for each token: its place, and its text after its kind unless that is the same."""
    lines = []
    for token in parser().tokens(source):
        place = f"{token.span.line}:{token.span.column}"
        kind = f"{token.kind} " if token.kind in ("NAME", "NUMBER", "STRING") else ""
        lines.append(f"{place:8}{kind}{token.text}\n")
    return "".join(lines)


def parse(source: Source) -> Expression:
    """Raises `ParseError`, with every syntax error."""
    tree, errors = parse_with_recovery(source)
    if errors or tree is None:
        raise ParseError(errors)
    return tree


def to_json(tree: Expression) -> str:
    from dragonet.languages.tiger.printer import print_json

    return print_json(tree)


def to_source(tree: Expression) -> str:
    from dragonet.languages.tiger.printer import print_source

    return print_source(tree)


def check(tree: Expression) -> list[Diagnostic]:
    """Every independent type error."""
    return check_program(tree).errors


def warnings(tree: Expression) -> list[Diagnostic]:
    """What is valid, but is unlikely to do what was meant."""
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


def analyse(source: Source, *, warn: bool = False) -> tuple[Index, list[Diagnostic]]:
    """What an editor needs to know about a text, however broken."""
    tree, syntax_errors = parse_with_recovery(source)
    if tree is None:
        return Index(), syntax_errors
    environment = check_program(tree)
    found = environment.errors + (warnings(tree) if warn else [])
    # A repaired text is a guess, so its type errors may be no errors of the user's.
    return environment.index, syntax_errors or found


def _checked(tree: Expression) -> Environment:
    environment = check_program(tree)
    if environment.errors:
        raise CompileError(environment.errors)
    return environment
