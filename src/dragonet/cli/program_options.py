"""The options that the commands which compile a program share."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from dragonet.cli.file_types import FormChoice
from dragonet.driver.options import TARGETS, TILINGS
from dragonet.languages.registry import DEFAULT_FORM, all_forms, language_of
from dragonet.runtime.sources import COLLECTORS

F = TypeVar("F", bound=Callable[..., Any])

FILE = click.Path(allow_dash=True, readable=False)

form_option = click.option(
    "--as",
    "form",
    type=FormChoice(language_of, all_forms),
    help=f"Read the file in this form, whatever its ending. Standard input is {DEFAULT_FORM}.",
)
cc_option = click.option("--cc", metavar="PROGRAM", help="The C compiler that assembles and links.")
level_option = click.option(
    "-O",
    "level",
    type=click.IntRange(0, 2),
    default=2,
    metavar="LEVEL",
    help="How much to optimise.  [default: 2]",
)

_CODE_OPTIONS = (
    level_option,
    click.option("--target", type=click.Choice(TARGETS), help="The machine.  [default: this one]"),
    click.option(
        "--gc",
        type=click.Choice(list(COLLECTORS)),
        default="copying",
        show_default=True,
        help="The garbage collector.",
    ),
    click.option("-g", "debug", is_flag=True, help="Add line and frame information for gdb."),
    click.option(
        "--tiling",
        type=click.Choice(TILINGS),
        default="optimal",
        show_default=True,
        help="Select instructions by dynamic programming, or by maximal munch.",
    ),
    click.option(
        "--registers", type=click.IntRange(1), metavar="N", help="Allocate only N registers."
    ),
    click.option(
        "--verify", is_flag=True, help="Check the work of each pass and of the allocator."
    ),
)


def code_options(function: F) -> F:
    """Adds the fields of `driver.options.Options`, all but `cc`."""
    for option in reversed(_CODE_OPTIONS):
        function = option(function)
    return function
