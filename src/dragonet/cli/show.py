"""`dragonet show`."""

from collections.abc import Callable
from typing import Any

import click

from dragonet.cli.output import emit
from dragonet.cli.program_options import FILE, code_options, form_option
from dragonet.driver.options import Options
from dragonet.driver.stages import ssa_form, target_code
from dragonet.driver.units import Unit
from dragonet.optimizer.drawing import control_flow
from dragonet.optimizer.ir import Module
from dragonet.optimizer.pipeline import steps
from dragonet.optimizer.printer import format_module

_FRONT: dict[str, Callable[[Unit], str]] = {
    "tokens": Unit.tokens,
    "ast": Unit.tree_as_json,
    "source": Unit.tree_as_source,
    "frames": Unit.frames,
    "lir": Unit.lir_as_text,
    "lirj": Unit.lir_as_json,
}
_STAGES = (*_FRONT, "ssa", "cfg", "asm", "llvm")


@click.command("show")
@click.argument("stage", type=click.Choice(_STAGES), metavar="STAGE")
@click.argument("file", type=FILE)
@click.option("--after", metavar="PASS", help="For ssa and cfg: stop after this pass.")
@code_options
@form_option
def command(stage: str, file: str, after: str | None, form: str | None, **choices: Any) -> None:
    """Print a stage of compiling a program."""
    unit, options = Unit.read(file, form), Options(**choices)
    if stage in _FRONT:
        emit(_FRONT[stage](unit))
    elif stage in ("ssa", "cfg"):
        names = steps(options.level, count_references=options.gc == "refcount")

        def observe(step: str, module: Module) -> None:
            if step == (after or names[-1]):
                emit(
                    format_module(module)
                    if stage == "ssa"
                    else control_flow(module.functions.values()).dot()
                )

        ssa_form(unit.program(), options, observe)
    else:
        emit(
            target_code(
                unit.program(), options._replace(target="llvm") if stage == "llvm" else options
            )
        )
