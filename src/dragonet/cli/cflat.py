"""`cflat`: the compiler under the spelling of the course that defined the language."""

from collections.abc import Callable

import click

from dragonet import __version__
from dragonet.cli.batches import one_at_a_time
from dragonet.cli.output import emit, report
from dragonet.cli.program_options import FILE, form_option, level_option
from dragonet.driver.options import Options
from dragonet.driver.units import Unit
from dragonet.text.errors import DragonetError


def _valid(unit: Unit) -> str:
    try:
        return unit.listing("verdict", "cflat syntax tree")
    except DragonetError as error:
        if unit.form != "cb":
            raise
        return f"invalid: {error.diagnostics[0].message}"


def _assembly(unit: Unit, level: int) -> str:
    from dragonet.driver.stages import target_code
    from dragonet.driver.toolchain import shown_target

    return target_code(unit.program(), Options(level, shown_target()))


_OUTPUTS: dict[str, Callable[[Unit], str]] = {
    "tokens": Unit.tokens,
    "astjson": Unit.tree_as_json,
    "source": Unit.tree_as_source,
    "valid": _valid,
    "lir": Unit.lir_as_text,
    "lirj": Unit.lir_as_json,
}


@click.command("cflat", context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "-o", "output", type=click.Choice([*_OUTPUTS, "asm"]), required=True, help="What to print."
)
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
    failed = False
    for file in one_at_a_time(files):
        try:
            unit = Unit.read(file, form)
            emit((_assembly(unit, level) if output == "asm" else _OUTPUTS[output](unit)) or "\n")
        except DragonetError as error:
            report(error.diagnostics)
            failed = True
    return int(failed)
