"""What the commands `grammar` and `parse` share: the choice of method, and pictures."""

from collections.abc import Callable
from typing import Any

import click

from dragonet.cli.output import emit
from dragonet.support.picture import Picture
from dragonet.text.errors import DragonetError

_METHODS = ("ll1", "lr0", "slr", "lalr", "lr1", "glr", "earley", "cyk")
_MAX_DRAWN = 1_500  # nodes and edges; beyond that a layout can take minutes, and nobody can read it

method_option = click.option(
    "--method", type=click.Choice(_METHODS), default="lalr", show_default=True, help="How to parse."
)


def format_option(purpose: str) -> Callable[[Any], Any]:
    forms = click.Choice(["text", "dot", "svg"])
    return click.option(
        "--format", "form", type=forms, default="text", show_default=True, help=purpose
    )


def emit_picture(picture: Picture, form: str, advice: str) -> None:
    """`advice` says how to get a smaller picture."""
    dot = picture.dot()
    if form == "svg" and dot.count("\n") > _MAX_DRAWN:
        problem = f"the picture is over the limit of {_MAX_DRAWN:,} nodes and edges"
        raise DragonetError(problem, None, f"{advice}, or use --format dot")
    emit(picture.svg() if form == "svg" else dot)
