"""`dragonet check`."""

import click

from dragonet.cli.batches import for_each
from dragonet.cli.output import report
from dragonet.cli.program_options import FILE, form_option
from dragonet.driver.units import Unit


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
    return for_each(files, lambda file: _check(Unit.read(file, form)))


def _check(unit: Unit) -> int:
    diagnostics = unit.diagnostics()
    report(diagnostics)
    return int(any(diagnostic.severity == "error" for diagnostic in diagnostics))
