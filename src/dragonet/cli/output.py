"""What the commands print: results on standard output, diagnostics on standard error."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TextIO

import click

from dragonet.languages.registry import PlugInWarning
from dragonet.support.files import write_file
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import GrammarWarning

if TYPE_CHECKING:
    from dragonet.views.table import Table

MAX_DIAGNOSTICS = 1000


def wants_colour(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def report(diagnostics: Iterable[Diagnostic]) -> None:
    every, colour = list(diagnostics), wants_colour(sys.stderr)
    for diagnostic in every[:MAX_DIAGNOSTICS]:
        print(diagnostic.render(colour=colour), file=sys.stderr)
    if len(every) > MAX_DIAGNOSTICS:
        print(f"note: {len(every) - MAX_DIAGNOSTICS:,} more are not shown", file=sys.stderr)


@contextmanager
def reporting_warnings() -> Iterator[None]:
    """Show our warnings as diagnostics, and not as Python shows a warning."""
    show_other = warnings.showwarning

    def show(message: Warning | str, *place: Any, **named: Any) -> None:
        if isinstance(message, GrammarWarning):
            report([message.diagnostic])
        elif isinstance(message, PlugInWarning):
            report([Diagnostic(str(message), severity="warning")])
        else:
            show_other(message, *place, **named)

    with warnings.catch_warnings(action="always", category=GrammarWarning):
        warnings.simplefilter("always", PlugInWarning)
        warnings.showwarning = show
        yield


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
    sys.stdout.write(table.text(colour=wants_colour(sys.stdout)) + "\n")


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
