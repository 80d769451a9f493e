"""From LIR to a native executable: optimise, generate code, link, and perhaps run."""

import os
import signal
import subprocess
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from tempfile import TemporaryDirectory
from typing import NoReturn

from dragonet.driver.linking import link
from dragonet.driver.options import Options
from dragonet.driver.stages import target_code
from dragonet.driver.toolchain import Toolchain
from dragonet.lir.model import MAIN, Program
from dragonet.support.files import write_file
from dragonet.text.errors import CompileError

_SIGNAL_STATUS = 128


def build(
    program: Program,
    output: str | os.PathLike[str],
    *,
    level: int = 2,
    target: str | None = None,
    gc: str = "copying",
    inputs: Iterable[str | os.PathLike[str]] = (),
    cc: str | None = None,
    debug: bool = False,
    shared: bool = False,
) -> None:
    """Verify a LIR program, and write it as an executable at `output`.

    `target` is the host unless given. `inputs` are C or object files that define its externs.
    With `shared`, it writes a library for C callers, and a header beside it.
    Raises `CompileError`, and then leaves an earlier `output` as it was.
    """
    from dragonet.lir.verification.verifier import verify

    options = Options(level, target, gc, cc, debug, shared=shared)
    options.validate()
    verify(program)
    paths = [os.fspath(path) for path in inputs]
    if shared:
        from dragonet.driver.embedding.shared_library import write_library

        write_library(program, os.fspath(output), options, paths)
    else:
        write_executable(program, output, options, paths)


def write_executable(
    program: Program, output: str | os.PathLike[str], options: Options, inputs: Sequence[str] = ()
) -> None:
    with _built(program, Toolchain(options), options, inputs) as path, open(path, "rb") as stream:
        write_file(output, stream.read(), mode=0o777)


def run(
    program: Program, options: Options, inputs: Sequence[str] = (), *, in_place: bool = False
) -> int:
    """Build and run a program on this process's standard streams, and return its exit status.

    `in_place` makes this process become the program, where the system allows it. Whoever then
    kills the process stops the program too, and leaves no file behind.
    """
    toolchain = Toolchain(options)
    launcher = toolchain.launcher()
    with _built(program, toolchain, options, inputs) as path:
        if not (in_place and os.execve in os.supports_fd):
            status = subprocess.call([*launcher, path])
            return status if status >= 0 else _SIGNAL_STATUS - status
        executable = os.open(path, os.O_RDONLY)
    return _become(executable, launcher)


def _become(executable: int, launcher: list[str]) -> NoReturn:
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    if launcher:
        os.set_inheritable(executable, True)
        os.execv(launcher[0], [*launcher, f"/dev/fd/{executable}"])
    os.execve(executable, ["program"], os.environ)


@contextmanager
def _built(
    program: Program, toolchain: Toolchain, options: Options, inputs: Sequence[str]
) -> Iterator[str]:
    if MAIN not in program.functions:
        remedy = "`build --shared` makes a library of its exported functions"
        raise CompileError(f"the program has no function '{MAIN}' to run", program.span, remedy)
    code = target_code(program, options)
    externs = {name: program.extern_spans.get(name) for name in program.externs}
    with TemporaryDirectory(prefix="dragonet-") as folder:
        yield link(code, inputs, externs, toolchain, options, folder)
