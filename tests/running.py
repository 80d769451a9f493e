"""Running a program in every way that Dragonet can, to compare what happens."""

import io
import os
import subprocess
from contextlib import contextmanager, redirect_stderr
from itertools import product
from tempfile import TemporaryDirectory
from typing import NamedTuple

from dragonet import Source
from dragonet.codegen.targets.registry import MACHINES
from dragonet.driver.linking import link
from dragonet.driver.options import LEVELS, TARGETS, Options
from dragonet.driver.stages import target_code
from dragonet.driver.toolchain import Toolchain, host_target
from dragonet.driver.units import Unit
from dragonet.lir.execution.interpreter import interpret
from dragonet.runtime.sources import COLLECTORS
from tests.environment import FULL, tool

STRESS = {"DRAGONET_GC_STRESS": "1"}

# (target, level, collector). The sample has each level on each target, and all that x86-64 can do.
BUILDS = [
    (target, level, gc)
    for (t, target), level, (g, gc) in product(enumerate(TARGETS), LEVELS, enumerate(COLLECTORS))
    if FULL or target == "x86_64" or (t + level + g) % 3 == 0
]

_TOOLS = {"llvm": ("clang",)} | {
    name: (f"{row.triple}-gcc", row.emulator)
    for name, row in MACHINES.items()
    if name != host_target()
}


class Outcome(NamedTuple):
    out: str
    status: int
    err: str

    @property
    def panic(self):
        """The message of the panic, if there was one."""
        first = self.err.partition("\n")[0]
        return first.removeprefix("panic: ") if first.startswith("panic: ") else None


def lowered(text, name="test.cb"):
    """The LIR of a program, in the form that the ending of `name` says."""
    return Unit(Source(text, name), name.rpartition(".")[2]).program()


def interpreted(program, stdin=b""):
    out, err = io.BytesIO(), io.StringIO()
    with redirect_stderr(err):
        status = interpret(program, io.BytesIO(stdin), out)
    return Outcome(out.getvalue().decode("latin-1"), status, err.getvalue())


@contextmanager
def compiled(program, inputs=(), code=None, **choices):
    """Yield a function `run(stdin=b"", env={})` for the program, built with the verifiers on.

    `choices` are the fields of `Options`.
    """
    options = Options(**{"verify": True, **choices})
    for name in _TOOLS.get(options.target, ("cc",)):
        tool(name)
    toolchain = Toolchain(options)
    code = code or target_code(program, options)
    with TemporaryDirectory() as folder:
        externs = dict.fromkeys(program.externs if program else ())
        path = link(code, [str(path) for path in inputs], externs, toolchain, options, folder)

        def run(stdin=b"", env=(), timeout=120):
            done = subprocess.run(
                [*toolchain.launcher(), path],
                input=stdin,
                capture_output=True,
                env=os.environ | dict(env),
                timeout=timeout,
            )
            return Outcome(done.stdout.decode("latin-1"), done.returncode, done.stderr.decode())

        yield run


def native(program, stdin=b"", env=(), **choices):
    with compiled(program, **choices) as run:
        return run(stdin, env)


def without_leaks(outcome):
    """The outcome without the report of reference counting."""
    return outcome._replace(err=outcome.err.partition("gc: reference cycles")[0])
