"""The order of the passes at each level.

A pass is a module of `passes/`, imported when it first runs. It has `run(function)`, or
`run_on_module(module)` if it needs the whole program.
"""

from collections import Counter
from collections.abc import Callable
from importlib import import_module

from dragonet.lir.model import Program
from dragonet.optimizer.ir.model import Module
from dragonet.optimizer.ssa.translation import construct

CONSTRUCTION = "construction"

_CLEAN = ["value-numbering", "simplify-cfg"]

PASSES: dict[int, list[str]] = {
    0: ["lowering"],
    1: [
        *_CLEAN, "jump-threading", "inlining", "constants", *_CLEAN,
        "loads", "invariants", "dead-stores", "division", *_CLEAN, "remainders",
        "lowering", "calls",
    ],
    2: [
        # Bring callers and callees together.
        *_CLEAN, "constant-globals", "jump-threading", *_CLEAN, "tail-recursion", "closures",
        "devirtualization", "inlining", "constants", *_CLEAN,
        "tail-recursion", "recursion", "jump-threading", "unrolling",
        # Take values out of memory.
        "regions", "loads", "value-numbering", "scalar-replacement", *_CLEAN, "dead-stores",
        # Use what the whole program says about them.
        "sinking", "ranges", "parameters", "simplify-cfg", "division",
        # Make the trips of loops cheap.
        "invariants", "versioning", "rotation", "loads", *_CLEAN, "invariants", "promotion",
        # Suit the machine.
        "simplify-cfg", "block-moves", "selects", *_CLEAN,
        "remainders", "lowering", "calls", "scheduling",
    ],
}  # fmt: skip


def steps(level: int, *, count_references: bool = False) -> list[str]:
    """The names that `observe` sees, in order. The second run of a pass is `name-2`."""
    runs: Counter[str] = Counter()
    names = [CONSTRUCTION]
    for name in PASSES[level] + ["count-references"] * count_references:
        runs[name] += 1
        names.append(name if runs[name] == 1 else f"{name}-{runs[name]}")
    return names


def optimize(
    program: Program,
    level: int,
    *,
    count_references: bool = False,
    verify: bool = False,
    observe: Callable[[str, Module], None] | None = None,
) -> Module:
    """Translate a verified program. `observe` sees the module after each step."""
    module = Module()
    for step in steps(level, count_references=count_references):
        try:
            if step == CONSTRUCTION:
                module = construct(program, fixed_roots=level == 0)
            else:
                run_pass(step.rstrip("-0123456789"), module)
            if verify:
                from dragonet.optimizer.ssa.verifier import verify_module

                verify_module(module)
        except Exception as error:
            error.add_note(f"in the optimizer's pass `{step}`")
            raise
        if observe:
            observe(step, module)
    return module


def run_pass(name: str, module: Module) -> None:
    implementation = import_module(f"dragonet.optimizer.passes.{name.replace('-', '_')}")
    if hasattr(implementation, "run_on_module"):
        implementation.run_on_module(module)
    else:
        for function in module.functions.values():
            implementation.run(function)
