"""What the commands on automata share: the method of parsing, and text or a picture."""

from typing import TYPE_CHECKING

import click

from dragonet.cli.endings import picture_for
from dragonet.cli.output import emit, print_table
from dragonet.parser.methods import METHODS
from dragonet.text.errors import DragonetError

if TYPE_CHECKING:
    from dragonet.views.picture import Picture
    from dragonet.views.regex import View

_MAX_DRAWN = 1_500  # nodes and edges; beyond that a layout can take minutes, and nobody can read it

method_option = click.option(
    "--method", type=click.Choice(METHODS), default="lalr", show_default=True, help="How to parse."
)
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


def write_automaton(view: "View", picture: str | None, output: str | None) -> None:
    if picture:
        emit(view.svg() if picture == "svg" else view.dot(), output)
    else:
        print_table(view.table())


def emit_picture(picture: "Picture", form: str, output: str | None, advice: str) -> None:
    """`advice` says how to get a smaller picture."""
    dot = picture.dot()
    if form == "svg" and dot.count("\n") > _MAX_DRAWN:
        problem = f"the picture is over the limit of {_MAX_DRAWN:,} nodes and edges"
        raise DragonetError(problem, None, f"{advice}, or use --format dot or -o FILE.dot")
    emit(picture.svg() if form == "svg" else dot, output)
