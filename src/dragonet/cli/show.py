"""`dragonet show`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from dragonet.cli.endings import format_of, picture_for, require_ending
from dragonet.cli.output import emit, print_table, refuse_overwrite
from dragonet.cli.program_options import FILE, code_options, form_option
from dragonet.driver.options import Options
from dragonet.driver.toolchain import shown_target
from dragonet.driver.units import Unit
from dragonet.text.spelling import suggest

if TYPE_CHECKING:
    from dragonet.codegen.report import Report
    from dragonet.optimizer.ir.model import Module
    from dragonet.views.picture import Picture
    from dragonet.views.table import Table

_FRONT_END = ("tokens", "ast", "source", "frames", "lir", "lirj")
_OPTIMIZER = ("ssa", "cfg")
_BACK_END = ("tiles", "live", "interference")
_STAGES = (*_FRONT_END, *_OPTIMIZER, *_BACK_END, "asm", "llvm")
_PICTURES = ("cfg", "interference")
# What the stages write, as `endings` names it. The others write text or pictures.
_FORMATS = {
    "lir": ("LIR",),
    "lirj": ("LIR as JSON", "JSON"),
    "asm": ("assembly",),
    "llvm": ("LLVM IR",),
}


class _View(NamedTuple):
    """What the user asked to see, and where."""

    stage: str
    after: str | None
    function: str | None
    picture: str | None  # "dot" or "svg"
    output: str | None


@click.command("show")
@click.argument("stage", type=click.Choice(_STAGES), metavar="STAGE")
@click.argument("file", type=FILE)
@click.option("--after", metavar="PASS", help="For ssa and cfg: as it is after this pass.")
@click.option("--function", metavar="NAME", help="From ssa to interference: this function alone.")
@click.option(
    "--format",
    "picture",
    type=click.Choice(["dot", "svg"]),
    help="For cfg and interference: a picture. -o with either ending says the same.",
)
@click.option("-o", "output", metavar="FILE", help="Write to FILE.")
@code_options
@form_option
def command(file: str, form: str | None, **choices: Any) -> None:
    """Print one stage of compiling a program.

    \b
    STAGE is one of:
      tokens        what the lexer found
      ast, source   the syntax tree, as JSON or printed as a program
      frames        escaping variables and static links
      lir, lirj     the typed IR, as text or JSON
      ssa, cfg      the optimised SSA form, as text or as a graph in DOT
      tiles         each expression tree, with the instructions that cover it
      live          what is live at each instruction
      interference  the interference graph and its colours
      asm, llvm     assembly, or LLVM IR

    \b
    Examples:
      dragonet show ssa examples/primes.cb --after inlining
      dragonet show cfg examples/primes.cb --function main -o main.svg
    """
    view = _checked(_View(*(choices.pop(name) for name in _View._fields)))
    refuse_overwrite(view.output, file)
    target = "llvm" if view.stage == "llvm" else choices["target"] or shown_target()
    unit, options = Unit.read(file, form), Options(**choices)._replace(target=target)
    if not view.picture:
        require_ending(view.output, *_formats(view.stage, unit, target))
    if view.stage in _FRONT_END:
        emit(unit.listing(view.stage), view.output)
    elif view.stage in _OPTIMIZER:
        _show_optimizer(view, unit, options)
    elif view.stage in _BACK_END:
        _show_back_end(view, unit, options)
    else:
        from dragonet.driver.stages import target_code

        emit(target_code(unit.program(), options), view.output)


def _checked(view: _View) -> _View:
    is_drawn = view.stage == "cfg" or format_of(view.output) in ("DOT", "SVG", "an image")
    if view.picture or is_drawn:
        view = view._replace(picture=picture_for(view.output, view.picture))
    for given, what, stages in (
        (view.after, "--after", _OPTIMIZER),
        (view.function, "--function", (*_OPTIMIZER, *_BACK_END)),
        (view.picture, "a picture", _PICTURES),
    ):
        if given and view.stage not in stages:
            raise click.UsageError(f"{what} goes with the stages {', '.join(stages)}")
    return view


def _formats(stage: str, unit: Unit, target: str) -> tuple[str, ...]:
    if stage == "source":
        return (unit.language.name,)
    if stage == "ast":
        return ("JSON", f"{unit.language.name} as JSON")
    return _FORMATS.get("llvm" if stage == "asm" and target == "llvm" else stage, ("plain text",))


def _show_optimizer(view: _View, unit: Unit, options: Options) -> None:
    from dragonet.driver.stages import ssa_form, ssa_steps
    from dragonet.optimizer.ir.printer import format_function
    from dragonet.views.ssa import control_flow

    steps = ssa_steps(options)
    if view.after and view.after not in steps:
        raise _unknown(view.after, steps, f"a pass of -O{options.level}")

    def observe(step: str, module: Module) -> None:
        if step != (view.after or steps[-1]):
            return
        functions = [module.functions[name] for name in _chosen(view, module.functions)]
        if view.stage == "ssa":
            emit("\n".join(map(format_function, functions)), view.output)
        else:
            _draw(view, [control_flow(functions)])

    ssa_form(unit.program(), options, observe)


def _show_back_end(view: _View, unit: Unit, options: Options) -> None:
    from dragonet.driver.stages import target_code
    from dragonet.views import back_end as views

    if options.target == "llvm":
        raise click.UsageError(f"LLVM does this stage itself: give {view.stage} another --target")
    every: list[Report] = []
    target_code(unit.program(), options, every.append)
    names = set(_chosen(view, [report.name for report in every]))
    reports = [report for report in every if report.name in names]
    rounds = [(report, number) for report in reports for number in range(len(report.rounds))]
    if view.picture == "svg":
        if len(reports) > 1:
            raise click.UsageError("an SVG file holds one graph: name a --function")
        _draw(view, [views.interference_picture(*rounds[0])])
    elif view.picture:
        _draw(view, (views.interference_picture(*attempt) for attempt in rounds))
    elif view.stage == "tiles":
        _tabulate(view, map(views.tiles_table, reports))
    else:
        table = views.liveness_table if view.stage == "live" else views.interference_table
        _tabulate(view, (table(*attempt) for attempt in rounds))


def _chosen(view: _View, functions: Iterable[str]) -> list[str]:
    names = list(functions)
    if view.function is None:
        return names
    if view.function not in names:
        raise _unknown(view.function, names, "a function at this stage (-O0 keeps them all)")
    return [view.function]


def _unknown(name: str, known: list[str], kind: str) -> click.UsageError:
    near = suggest(name, known)
    hint = f"did you mean '{near}'?" if near else f"there are: {', '.join(known)}"
    return click.UsageError(f"'{name}' is not {kind}; {hint}")


def _draw(view: _View, pictures: Iterable[Picture]) -> None:
    emit("".join(p.svg() if view.picture == "svg" else p.dot() for p in pictures), view.output)


def _tabulate(view: _View, tables: Iterable[Table]) -> None:
    if view.output:
        emit("\n\n".join(map(str, tables)), view.output)
        return
    for number, table in enumerate(tables):
        if number:
            print()
        print_table(table)
