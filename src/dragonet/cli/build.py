"""`dragonet build`."""

from typing import Any

import click

from dragonet.cli.endings import require_ending
from dragonet.cli.file_types import Command
from dragonet.cli.output import refuse_overwrite, report
from dragonet.cli.program_options import FILE, cc_option, code_options, form_option
from dragonet.driver.options import Options
from dragonet.driver.units import Unit


@click.command("build", cls=Command)
@click.argument("file", type=FILE)
@click.argument("inputs", nargs=-1, type=FILE, metavar="[C_OR_OBJECT_FILE]...")
@click.option("-o", "--output", type=click.Path(), required=True, help="The executable to write.")
@code_options
@cc_option
@form_option
def command(
    file: str, inputs: tuple[str, ...], output: str, form: str | None, **choices: Any
) -> None:
    """Compile a program to an executable.

    FILE is one of {programs}. C and object files define its externs.

    \b
    Examples:
      dragonet build examples/primes.cb -o primes
      dragonet build game.cb screen.c -o game --target aarch64
    """
    from dragonet.driver.native import write_executable

    refuse_overwrite(output, file, *inputs)
    require_ending(output, "an executable")
    write_executable(Unit.read(file, form).program(report), output, Options(**choices), inputs)
