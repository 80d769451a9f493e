"""`dragonet check`."""

import click

from dragonet.cli.output import report
from dragonet.cli.program_options import FILE, form_option
from dragonet.driver.units import Unit
from dragonet.text.errors import DragonetError


@click.command("check")
@click.argument("files", nargs=-1, required=True, type=FILE)
@form_option
def command(files: tuple[str, ...], form: str | None) -> int:
    """Report every error in programs.

    Prints nothing if all are right.

    \b
    Example:
      dragonet check sort.cb queens.tig
    """
    failed = False
    for file in files:
        try:
            diagnostics = Unit.read(file, form).diagnostics()
        except DragonetError as error:
            diagnostics = list(error.diagnostics)
        report(diagnostics)
        failed |= any(diagnostic.severity == "error" for diagnostic in diagnostics)
    return int(failed)
