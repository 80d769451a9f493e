"""`dragonet show`."""

from collections.abc import Callable
from typing import Any

import click

from dragonet.cli.output import emit, print_table
from dragonet.cli.program_options import FILE, code_options, form_option
from dragonet.driver.options import Options
from dragonet.driver.stages import ssa_form, target_code
from dragonet.driver.toolchain import host_target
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
_BACK = ("tiles", "live", "interference")
_STAGES = (*_FRONT, "ssa", "cfg", *_BACK, "asm", "llvm")


@click.command("show")
@click.argument("stage", type=click.Choice(_STAGES), metavar="STAGE")
@click.argument("file", type=FILE)
@click.option("--after", metavar="PASS", help="For ssa and cfg: stop after this pass.")
@click.option("--dot", is_flag=True, help="For interference: draw the graphs, in Graphviz's DOT.")
@code_options
@form_option
def command(
    stage: str, file: str, after: str | None, dot: bool, form: str | None, **choices: Any
) -> None:
    """Print a stage of compiling a program."""
    if dot and stage != "interference":
        raise click.UsageError("--dot goes with the stage interference")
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
    elif stage in _BACK:
        _show_back_end(stage, unit, options, dot)
    else:
        emit(
            target_code(
                unit.program(), options._replace(target="llvm") if stage == "llvm" else options
            )
        )


def _show_back_end(stage: str, unit: Unit, options: Options, dot: bool) -> None:
    from dragonet.codegen import views
    from dragonet.codegen.report import Report

    if (options.target or host_target()) == "llvm":
        raise click.UsageError(f"LLVM does this stage itself: give {stage} another --target")
    reports: list[Report] = []
    target_code(unit.program(), options, reports.append)
    rounds = [(report, number) for report in reports for number in range(len(report.rounds))]
    if dot:
        emit("".join(views.interference_picture(*attempt).dot() for attempt in rounds))
        return
    if stage == "tiles":
        tables = [views.tiles_table(report) for report in reports]
    else:
        view = views.liveness_table if stage == "live" else views.interference_table
        tables = [view(*attempt) for attempt in rounds]
    for number, table in enumerate(tables):
        if number:
            print()
        print_table(table)
