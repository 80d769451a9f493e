"""What the commands print: results on standard output, diagnostics on standard error."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TextIO

import click

from dragonet.support.files import write_file

if TYPE_CHECKING:
    from dragonet.support.table import Table
    from dragonet.text.diagnostics import Diagnostic


def wants_colour(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def report(diagnostics: Iterable[Diagnostic]) -> None:
    for diagnostic in diagnostics:
        print(diagnostic.render(colour=wants_colour(sys.stderr)), file=sys.stderr)


def emit(text: str, path: str | None = None) -> None:
    """Write a result to the file at `path`, whole or not at all, or to standard output."""
    if text and not text.endswith("\n"):
        text += "\n"
    if path in (None, "-"):
        sys.stdout.write(text)
    else:
        write_file(path, text)


def refuse_overwrite(output: str | None, *inputs: str | None) -> None:
    """Stop a command whose output is one of the files that it reads."""
    if output and os.path.isfile(output):
        for path in inputs:
            if path and os.path.isfile(path) and os.path.samefile(path, output):
                raise click.UsageError(f"the output would replace the input {path}")


def print_table(table: Table) -> None:
    sys.stdout.write(format_table(table, colour=wants_colour(sys.stdout)))


def format_table(table: Table, *, colour: bool = False) -> str:
    """Aligned columns. Cells are never wrapped or cut, so that the output can be searched."""
    from dragonet.text.excerpt import display_width, visible

    lines: list[list[str]] = []
    for row in (table.columns, *table.rows):
        cells = [[visible(line) for line in cell.split("\n")] for cell in row]
        height = max(map(len, cells))
        lines += ([cell[i] if i < len(cell) else "" for cell in cells] for i in range(height))
    widths = [max(map(display_width, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["─" * width for width in widths])
    bold = "\x1b[1m{}\x1b[0m" if colour else "{}"
    texts = [bold.format(visible(table.title))] if table.title else []
    for number, line in enumerate(lines):
        padded = (c + " " * (w - display_width(c)) for c, w in zip(line, widths, strict=True))
        text = "  ".join(padded).rstrip()
        texts.append(bold.format(text) if number == 0 else text)
    return "".join(f"{text}\n" for text in texts)


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Yield a function that says what long work is doing. Only a terminal shows it."""
    if not sys.stderr.isatty():
        yield lambda message: None
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("") as status:
        yield lambda message: status.update(Text(message))
