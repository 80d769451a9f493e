"""The face of a generated scanner. `generate` cuts it from here, with all that it uses."""

import re
import sys
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from dragonet.lexer.scanner import Automaton, Scanner
from dragonet.lexer.tables import ERROR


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
    scanner = Scanner(automaton, text)
    line_starts = [scanner.first, *(end.end() for end in re.finditer(r"\r\n?|\n", text))]

    def place(offset: int) -> tuple[int, int]:
        line = bisect_right(line_starts, offset)
        return line, offset - line_starts[line - 1] + 1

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
    """Print the tokens of the UTF-8 file that is named, or of standard input."""
    name = arguments[0] if arguments else "-"
    try:
        with open(0 if name == "-" else name, encoding="utf-8") as stream:
            text = stream.read()
    except (OSError, UnicodeError) as problem:
        print(f"error: cannot read {name}: {problem}", file=sys.stderr)
        return 1
    errors: list[ScanError] = []
    for token in scan(automaton, text, errors):
        print(f"{token.line}:{token.column}\t{token.kind}\t{token.text!r}")
    for error in errors:
        print(f"{name}:{error}", file=sys.stderr)
    return 1 if errors else 0
