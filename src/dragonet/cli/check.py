"""`dragonet check`."""

import click

from dragonet.cli.batches import one_at_a_time
from dragonet.cli.output import report
from dragonet.cli.program_options import FILE, form_option
from dragonet.driver.units import Unit
from dragonet.text.errors import DragonetError


@click.command("check")
@click.argument("files", nargs=-1, required=True, type=FILE)
@form_option
def command(files: tuple[str, ...], form: str | None) -> int:
    """Report every error and warning in programs.

    Prints nothing if there are none. A warning leaves the status at 0.

    \b
    Example:
      dragonet check sort.cb queens.tig
    """
    return max(_check(file, form) for file in one_at_a_time(files))


def _check(file: str, form: str | None) -> int:
    try:
        diagnostics = Unit.read(file, form).diagnostics()
    except DragonetError as error:
        diagnostics = list(error.diagnostics)
    report(diagnostics)
    return int(any(diagnostic.severity == "error" for diagnostic in diagnostics))
