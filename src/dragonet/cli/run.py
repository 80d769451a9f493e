"""`dragonet run`."""

import sys
from typing import Any

import click

from dragonet.cli.file_types import Command
from dragonet.cli.output import report
from dragonet.cli.program_options import FILE, cc_option, code_options, form_option
from dragonet.driver.options import Options
from dragonet.driver.toolchain import MissingToolError
from dragonet.driver.units import Unit
from dragonet.text.diagnostics import Diagnostic


@click.command("run", cls=Command)
@click.argument("file", type=FILE)
@click.argument("inputs", nargs=-1, type=FILE, metavar="[C_OR_OBJECT_FILE]...")
@click.option("--interpret", is_flag=True, help="Run the LIR directly, with no native code.")
@code_options
@cc_option
@form_option
@click.pass_obj
def command(
    owns_process: bool,
    /,
    file: str,
    inputs: tuple[str, ...],
    interpret: bool,
    form: str | None,
    **choices: Any,
) -> int:
    """Compile a program and run it.

    FILE is one of {programs}. The exit status is the program's.

    \b
    Examples:
      dragonet run examples/primes.cb
      dragonet run -O0 --gc mark-sweep queens.tig
    """
    if interpret and inputs:
        raise click.UsageError("the interpreter cannot link C or object files")
    options = Options(**choices)
    program = Unit.read(file, form).program(report)
    if not interpret:
        from dragonet.driver.native import run

        try:
            return run(program, options, inputs, in_place=owns_process)
        except MissingToolError as error:
            if options.target or options.cc or inputs:
                raise
            reason = error.diagnostics[0].message
            report([Diagnostic(f"using the interpreter, as {reason}", severity="note")])

    from dragonet.lir.execution import interpreter

    return interpreter.interpret(program, sys.stdin.buffer, sys.stdout.buffer)
