"""The back end's stages, run as the options say."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from dragonet.driver.options import Options
from dragonet.driver.toolchain import host_target
from dragonet.lir.model import Program
from dragonet.optimizer.ir.model import Module
from dragonet.optimizer.pipeline import optimize, steps

if TYPE_CHECKING:
    from dragonet.codegen.report import Report


def ssa_steps(options: Options) -> list[str]:
    """The names by which `ssa_form` reports its steps, in order."""
    return steps(options.level, count_references=options.gc == "refcount")


def ssa_form(
    program: Program, options: Options, observe: Callable[[str, Module], None] | None = None
) -> Module:
    return optimize(
        program,
        options.level,
        count_references=options.gc == "refcount",
        verify=options.verify,
        observe=observe,
    )


def target_code(
    program: Program, options: Options, observe: Callable[["Report"], None] | None = None
) -> str:
    """Assembly, or LLVM IR."""
    module, target = ssa_form(program, options), options.target or host_target()
    if target == "llvm":
        from dragonet.codegen.llvm.translation import to_llvm

        return to_llvm(module, options.level, options.debug, options.shared)
    from dragonet.codegen.pipeline import generate

    return generate(
        module,
        target,
        level=options.level,
        tiling=options.tiling,
        registers=options.registers,
        debug=options.debug,
        shared=options.shared,
        verify=options.verify,
        observe=observe,
    )
