"""The interface and the `main` of a generated scanner."""

from collections.abc import Iterator
from typing import NamedTuple

from dragonet.emit.python.skeletons.script import run_script
from dragonet.lexer.scanner import Automaton, Scanner
from dragonet.lexer.tables.model import ERROR
from dragonet.text.source import Source


class Token(NamedTuple):
    kind: str
    text: str
    offset: int
    line: int
    column: int


class ScanError(ValueError):
    """Text that is no token."""

    def __init__(self, message: str, line: int, column: int) -> None:
        super().__init__(message, line, column)
        self.message = message
        self.line = line
        self.column = column

    def __str__(self) -> str:
        return f"{self.line}:{self.column}: error: {self.message}"


def scan(automaton: Automaton, text: str, errors: list[ScanError] | None) -> Iterator[Token]:
    scanner, place = Scanner(automaton, text), Source(text).position
    for kind, start, end in scanner.tokens():
        if kind == ERROR:
            fault = scanner.explain(start)
            error = ScanError(fault.message, *place(fault.start))
            if errors is None:
                raise error
            errors.append(error)
        name = "error" if kind == ERROR else automaton.tables.kind_names[kind]
        yield Token(name, text[start:end], start, *place(start))


def main(automaton: Automaton, arguments: list[str]) -> int:
    """Print the tokens of the file that is named, or of standard input."""

    def show(source: Source) -> list[str]:
        errors: list[ScanError] = []
        for token in scan(automaton, source.text, errors):
            print(f"{token.line}:{token.column}\t{token.kind}\t{token.text!r}")
        return [f"{arguments[0] if arguments else '-'}:{error}" for error in errors]

    return run_script(show, arguments)
