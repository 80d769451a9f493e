"""`cflat`: the compiler under the spelling of the course that defined the language."""

import click

from dragonet import __version__
from dragonet.cli.batches import for_each
from dragonet.cli.output import emit
from dragonet.cli.program_options import FILE, form_option, level_option
from dragonet.driver.options import Options
from dragonet.driver.units import Unit
from dragonet.text.errors import DragonetError

_OUTPUTS = ("tokens", "astjson", "source", "valid", "lir", "lirj", "asm")


def _listing(unit: Unit, output: str, level: int) -> str:
    if output == "valid":
        return _verdict(unit)
    if output == "asm":
        from dragonet.driver.stages import target_code
        from dragonet.driver.toolchain import shown_target

        return target_code(unit.program(), Options(level, shown_target()))
    return unit.listing("ast" if output == "astjson" else output)


def _verdict(unit: Unit) -> str:
    try:
        return unit.listing("verdict")
    except DragonetError as error:
        if unit.form != "cb":
            raise
        return f"invalid: {error.diagnostics[0].message}"


@click.command("cflat", context_settings={"help_option_names": ["-h", "--help"]})
@click.option("-o", "output", type=click.Choice(_OUTPUTS), required=True, help="What to print.")
@level_option
@form_option
@click.argument("files", nargs=-1, required=True, type=FILE)
@click.version_option(__version__, prog_name="cflat")
def command(output: str, level: int, form: str | None, files: tuple[str, ...]) -> int:
    """Print one stage of each cflat program (.cb, .astj, .lir, .lirj).

    \b
    Example:
      cflat -o lir examples/primes.cb
    """
    return for_each(files, lambda f: emit(_listing(Unit.read(f, form), output, level) or "\n"))
