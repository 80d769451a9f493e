"""What the tests of the back end share: every target that has a package, and its stages."""

import pytest

from dragonet.codegen.llvm.translation import to_llvm
from dragonet.codegen.machine.symbols import Pool
from dragonet.codegen.pipeline import generate
from dragonet.codegen.selection.selector import Context, select
from dragonet.codegen.selection.tiling import Tiler
from dragonet.codegen.targets.registry import MACHINES, load_target
from dragonet.optimizer.pipeline import optimize
from tests.running import lowered

every_machine = pytest.mark.parametrize("target", MACHINES)
every_target = pytest.mark.parametrize("target", [*MACHINES, "llvm"])

X86 = load_target("x86_64")
PRELUDE = "extern print_num: (int) -> int;\nextern read_num: () -> int;\n"


def ssa(text, level=2):
    return optimize(lowered(PRELUDE + text), level)


def each(template, count, separator=" "):
    return separator.join(template.replace("#", str(number)) for number in range(count))


def code_of(module, target, level, debug=False, **choices):
    if target == "llvm":
        return to_llvm(module, level, debug)
    return generate(module, target, level=level, debug=debug, verify=True, **choices)


def selected(function, optimizing=True):
    return select(function, Context(X86, Tiler(X86.rules, "optimal"), Pool(), optimizing, {}))


def reports(module, level=2, **choices):
    found = {}
    generate(
        module, level=level, verify=True, observe=lambda r: found.update({r.name: r}), **choices
    )
    return found


def instructions(report):
    return [line.text.strip() for line in report.assembly]
