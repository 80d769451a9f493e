"""Linking a program as a shared library that shows only the symbols it is told to."""

import os
import sys
from collections.abc import Iterable, Sequence
from tempfile import TemporaryDirectory

from dragonet.codegen.targets.registry import MACHINES
from dragonet.driver.embedding.adapters import Adapted
from dragonet.driver.embedding.exports import find_exports
from dragonet.driver.linking import link
from dragonet.driver.options import Options
from dragonet.driver.stages import target_code
from dragonet.driver.toolchain import MissingToolError, Toolchain
from dragonet.lir.model import Function, Program
from dragonet.runtime import sources
from dragonet.support.files import write_file
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.reading import read_bytes


def link_library(
    program: Program,
    exports: Sequence[Function],
    visible: Iterable[str],
    options: Options,
    inputs: Sequence[str],
    folder: str,
    wrappers: str | None = None,
) -> str:
    """Make a library in `folder`, and return its path. `wrappers` is C that calls the runtime."""
    toolchain = Toolchain(options)
    if sys.platform != "linux":
        raise MissingToolError("shared libraries are made only on Linux")
    if toolchain.target in MACHINES and "-no-pie" in MACHINES[toolchain.target].link_flags:
        reason = "its code is not position-independent"
        raise MissingToolError(f"{toolchain.target} cannot make a shared library: {reason}")
    adapted = Adapted(program, exports)
    code = target_code(adapted.program, options)

    script = os.path.join(folder, "visible.map")
    shown = "".join(f'"{symbol}"; ' for symbol in visible)
    write_file(script, f"{{ global: {shown}local: *; }};")
    extra = ["-Xlinker", f"--version-script={script}"]
    extra += (f"-Wl,--defsym={alias}={name}" for alias, name in adapted.aliases.items())
    if wrappers is not None:
        write_file(path := os.path.join(folder, "wrappers.c"), wrappers)
        extra += ("-O2", "-I", sources.FOLDER, path)
    externs = {name: program.extern_spans.get(name) for name in program.externs}
    return link(code, inputs, externs, toolchain, options, folder, extra)


def header_path(library: str) -> str:
    """`libx.h`, beside `libx.so` or `libx.so.1`."""
    folder, name = os.path.split(library)
    stem, ending, version = name.rpartition(".so")
    if not ending or not stem or version.strip(".0123456789"):
        stem = os.path.splitext(name)[0]
    return os.path.join(folder, f"{stem}.h")


def write_library(
    program: Program, output: str, options: Options, inputs: Sequence[str] = ()
) -> list[Diagnostic]:
    """Write a library for C callers and its header, and return the warnings."""
    from dragonet.driver.embedding.c_interface import Interface, require_replaceable

    header = header_path(output)
    is_file = os.path.isfile(output) or not os.path.exists(output)  # /dev/null gets no header
    if is_file:
        require_replaceable(header, output)
    exports = find_exports(program, "C")
    interface = Interface(program, exports, os.path.basename(header).removesuffix(".h"))
    with TemporaryDirectory(prefix="dragonet-") as folder:
        visible, wrappers = interface.symbols(), interface.wrappers()
        path = link_library(program, exports.functions, visible, options, inputs, folder, wrappers)
        write_file(output, read_bytes(path), mode=0o777)
    if is_file:
        write_file(header, interface.header())
    return interface.warnings
