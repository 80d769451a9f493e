"""The options that choose between text and a picture, and how an automaton is written."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from dragonet.cli.endings import picture_for
from dragonet.cli.output import emit, print_table

if TYPE_CHECKING:
    from dragonet.views.regex import View

format_option = click.option(
    "--format",
    "form",
    type=click.Choice(["text", "dot", "svg"]),
    help="Text or a picture. The default follows the ending of -o, or is text.",
)
output_option = click.option("-o", "output", metavar="FILE", help="Write DOT or SVG to FILE.")


def picture_format(form: str | None, output: str | None) -> str | None:
    """`"dot"` or `"svg"`, or None for text."""
    if form == "text" and output:
        raise click.UsageError("-o is for DOT and SVG; text goes to standard output")
    return picture_for(output, form) if output or form in ("dot", "svg") else None


def write_automaton(view: View, picture: str | None, output: str | None) -> None:
    if picture:
        emit(view.svg() if picture == "svg" else view.dot(), output)
    else:
        print_table(view.table())
