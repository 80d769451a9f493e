"""What the commands `grammar` and `parse` share: the choice of method, and pictures."""

import click

from dragonet.cli.output import emit
from dragonet.parser.methods import METHODS
from dragonet.text.errors import DragonetError
from dragonet.views.picture import Picture

_MAX_DRAWN = 1_500  # nodes and edges; beyond that a layout can take minutes, and nobody can read it

method_option = click.option(
    "--method", type=click.Choice(METHODS), default="lalr", show_default=True, help="How to parse."
)


def emit_picture(picture: Picture, form: str, output: str | None, advice: str) -> None:
    """`advice` says how to get a smaller picture."""
    dot = picture.dot()
    if form == "svg" and dot.count("\n") > _MAX_DRAWN:
        problem = f"the picture is over the limit of {_MAX_DRAWN:,} nodes and edges"
        raise DragonetError(problem, None, f"{advice}, or use --format dot or -o FILE.dot")
    emit(picture.svg() if form == "svg" else dot, output)
