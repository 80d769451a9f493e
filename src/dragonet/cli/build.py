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
@click.option("-o", "--output", type=click.Path(), required=True, help="The file to write.")
@click.option("--shared", is_flag=True, help="Write a shared library, and a C header beside it.")
@code_options
@cc_option
@form_option
def command(
    file: str, inputs: tuple[str, ...], output: str, form: str | None, **choices: Any
) -> None:
    """Compile a program to an executable or a shared library.

    FILE is one of {programs}. C and object files define its externs.

    \b
    Examples:
      dragonet build examples/primes.cb -o primes
      dragonet build game.cb screen.c -o game --target aarch64
      dragonet build sorting.cb --shared -o libsorting.so
    """
    options = Options(**choices)
    refuse_overwrite(output, file, *inputs)
    require_ending(output, "a shared library" if options.shared else "an executable")
    program = Unit.read(file, form).program(report)
    if options.shared:
        from dragonet.driver.embedding.shared_library import write_library

        report(write_library(program, output, options, inputs))
    else:
        from dragonet.driver.native import write_executable

        write_executable(program, output, options, inputs)
