"""The back end, from a module in SSA form to assembly: the stages, in their order."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from dragonet.codegen.allocation.allocator import allocate
from dragonet.codegen.allocation.frames import place
from dragonet.codegen.emission import traces
from dragonet.codegen.emission.assembly import assemble
from dragonet.codegen.emission.emitter import Emitter, Output, Texts
from dragonet.codegen.emission.stack_maps import StackMaps, live_references
from dragonet.codegen.machine.symbols import Pool
from dragonet.codegen.selection.selector import Context, select
from dragonet.codegen.selection.tiling import Tiler, Tiling
from dragonet.codegen.targets.registry import load_target
from dragonet.optimizer.ir.model import Function, Module, Op
from dragonet.optimizer.ir.operations import CALLS
from dragonet.support.graphs import postorder

if TYPE_CHECKING:
    from dragonet.codegen.report import Recorder, Report


def generate(
    module: Module,
    target: str = "x86_64",
    *,
    level: int,
    tiling: Tiling = "optimal",
    registers: int | None = None,
    debug: bool = False,
    verify: bool = False,
    shared: bool = False,
    observe: Callable[[Report], None] | None = None,
) -> str:
    """GNU assembly for an ELF executable, or a `shared` library. `module` is left as it is.

    `registers` limits the allocator, and `verify` proves each allocation. `observe` gets a report
    of the stages for each function.
    """
    machine, pool = load_target(target), Pool()
    context = Context(machine, Tiler(machine.rules, tiling), pool, level > 0, {})
    output = Output(machine, pool, StackMaps(len(machine.registers)), set(), debug, shared)
    bodies: dict[str, Texts] = {}
    reports: dict[str, Report] = {}
    for function in _callees_first(module) if context.optimizing else module.functions.values():
        recorder = None
        if observe:
            from dragonet.codegen.report import Recorder

            recorder = Recorder(function, machine)
        bodies[function.name] = _translate(function, context, output, registers, verify, recorder)
        if recorder:
            reports[function.name] = recorder.emitted(bodies[function.name])
    if observe:
        for name in module.functions:
            observe(reports[name])
    return assemble(module, bodies, output, context.optimizing)


def _translate(
    function: Function,
    context: Context,
    output: Output,
    registers: int | None,
    verify: bool,
    recorder: Recorder | None,
) -> Texts:
    target, optimizing = context.target, context.optimizing
    stage = "instruction selection"
    try:
        code = select(function, context, recorder.selected if recorder else None)
        output.classes.update(code.classes_in_use())
        if optimizing:
            traces.duplicate_returns(code)

        stage = "register allocation"
        if verify:
            from dragonet.codegen.allocation.checker import Checker

            checker = Checker(code)
        watch = recorder.coloured if recorder else None
        placement = place(code, allocate(code, registers, optimizing, watch), target)
        context.clobbers[function.name] = placement.clobbers
        maps = live_references(code, placement)
        if verify:
            checker.check(placement, maps)

        stage = "emission"
        traces.remove_redundant_moves_and_jumps(code, placement.places)
        return Emitter(code, placement, maps, output).emit(traces.lay_out(code), optimizing)
    except Exception as error:
        error.add_note(f"in the back end's {stage}, for the function `{function.name}`")
        raise


def _callees_first(module: Module) -> list[Function]:
    """In this order a caller knows which registers most of its calls leave alone."""
    functions = module.functions

    def callees(function: Function) -> list[Function]:
        called = [value.args[0] for value in reversed(function.contents()) if value.op in CALLS]
        return [functions[callee.name] for callee in called if callee.op is Op.FUNCTION]

    return postorder(functions.values(), callees)
