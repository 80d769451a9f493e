"""Assembling and linking with the system's C compiler, and its failures in the user's terms."""

import os
import re
import sys
from collections.abc import Iterable, Mapping, Sequence

from dragonet.codegen.targets.registry import MACHINES
from dragonet.driver.options import Options
from dragonet.driver.toolchain import MissingToolError, Toolchain
from dragonet.lir.library import LIBRARY
from dragonet.runtime import sources
from dragonet.support import cache
from dragonet.support.files import write_file
from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.errors import CompileError
from dragonet.text.reading import read_bytes
from dragonet.text.source import Span

NAME_A_FILE = Note("name a C or object file that defines it after the program")

_RUNTIME_FLAGS = ("-O2", "-std=gnu11", "-nostdlib", "-r")
_SHARED_RUNTIME_FLAGS = ("-fPIC", "-fno-semantic-interposition", "-DDRAGONET_SHARED")
_SHARED_FLAGS = ("-shared", "-fPIC", "-Wl,-z,defs,-Bsymbolic")
_QUICKER_LINK = ("-fno-lto", "-static-libgcc")  # the linker then loads no plug-in, and reads less
_INPUT_SUFFIXES = (".c", ".o", ".a", ".so")

# As GNU ld, lld and Apple's linker word them.
_UNDEFINED = r"undefined reference to [`']([^']+)'|undefined symbol: (\S+)|\"_(\S+)\", referenced"
_DUPLICATE = r"multiple definition of [`']([^']+)'|duplicate symbol:? '?_?([^'\s]+)"


def link(
    code: str,
    inputs: Sequence[str],
    externs: Mapping[str, Span | None],
    toolchain: Toolchain,
    options: Options,
    folder: str,
    extra: Sequence[str] = (),
) -> str:
    """Make an executable or a library in `folder` from assembly or LLVM IR, and return its path.

    `extra` are more arguments for the C compiler.
    """
    is_llvm = toolchain.target == "llvm"
    program = _write(folder, "program.ll" if is_llvm else "program.s", code.encode())
    objects = [_object_of(path, n, toolchain, options, folder) for n, path in enumerate(inputs)]
    runtime = _write(folder, "runtime.o", _runtime(toolchain, options, folder))
    flags = ["-pthread", *maths_flags(code, inputs, externs)]
    if is_llvm:
        flags += (f"-O{options.level}", "-Wno-override-module")
    else:
        flags += MACHINES[toolchain.target].link_flags
    if options.shared:
        flags += _SHARED_FLAGS if inputs else (*_SHARED_FLAGS, *_QUICKER_LINK)
    elif toolchain.is_cross:
        flags.append("-static")  # so that qemu needs none of the target's libraries
    executable = os.path.join(folder, "program")
    complaint = toolchain.compile(*extra, program, *objects, runtime, *flags, "-o", executable)
    if complaint is not None:
        if options.cc and f"{program}:" in complaint:
            first = "\n".join(complaint.replace(folder + os.sep, "").splitlines()[:2])
            message = f"{options.cc} cannot assemble code for the target {toolchain.target}"
            raise CompileError(message, None, first)
        raise _explained(complaint, externs, blame_ours=not inputs and not options.cc)
    return executable


def maths_flags(code: str, inputs: Sequence[str], externs: Iterable[str]) -> list[str]:
    """Offer the maths library to what may call it. LLVM does so for `floor`, on some processors."""
    if inputs or not LIBRARY.keys() >= set(externs) or "@llvm.floor" in code:
        return ["-lm"] if sys.platform == "darwin" else ["-Wl,--as-needed", "-lm"]
    return []


def _runtime(toolchain: Toolchain, options: Options, folder: str) -> bytes:
    """The runtime as one object file, compiled once for each compiler and collector."""
    flags = (*_RUNTIME_FLAGS, *(_SHARED_RUNTIME_FLAGS if options.shared else ["-fPIE"]))
    name = cache.key("runtime", toolchain.identity(), options.gc, *flags, *sources.contents())
    compiled = cache.load(name)
    if compiled is None:
        is_llvm = toolchain.target == "llvm"
        files = sources.c_files(options.gc, shadow_stack=is_llvm, shared=options.shared)
        path = os.path.join(folder, "runtime.o")
        complaint = toolchain.compile(*flags, *files, "-o", path)
        if complaint is not None or not os.path.exists(path):
            complaint = complaint or "it wrote no object file"
            raise MissingToolError(f"{toolchain.cc} cannot compile the runtime", None, complaint)
        compiled = read_bytes(path)
        cache.store(name, compiled)
    return compiled


def _object_of(path: str, number: int, toolchain: Toolchain, options: Options, folder: str) -> str:
    """A file for the linker. The user's path never begins a word, where `-` and `@` mean more."""
    if not path.endswith(_INPUT_SUFFIXES):
        raise CompileError(f"cannot link {path}: expected a {', '.join(_INPUT_SUFFIXES)} file")
    read_bytes(path)  # for its message, if the file is missing
    if not path.endswith(".c"):
        return os.path.abspath(path)
    compiled = os.path.join(folder, f"input{number}.o")
    relocatable = "-fPIC" if options.shared else "-fPIE"
    flags = [f"-O{options.level}", relocatable, *(["-g"] if options.debug else [])]
    complaint = toolchain.compile(*flags, "-c", os.path.join(".", path), "-o", compiled)
    if complaint is not None:
        raise CompileError(f"the C compiler refused {path}", None, complaint)
    return compiled


def _explained(complaint: str, externs: Mapping[str, Span | None], blame_ours: bool) -> Exception:
    diagnostics = [
        Diagnostic(f"nothing defines the extern '{name}'", externs[name], (NAME_A_FILE,))
        if name in externs
        else Diagnostic(f"nothing defines '{name}', which a C or object file uses")
        for name in _symbols(_UNDEFINED, complaint)
    ]
    diagnostics += (
        Diagnostic(f"a C or object file defines '{name}', which is already defined")
        for name in _symbols(_DUPLICATE, complaint)
    )
    if diagnostics:
        return CompileError(diagnostics)
    if unfit := re.search(
        r"([^:\n]+): (?:file not recognized|file format not|error adding)", complaint
    ):
        return CompileError(f"{unfit[1].strip()} is not an object file for this target")
    if "recompile with -fPIC" in complaint and not blame_ours:
        return CompileError("a shared library needs object files made with -fPIC", None, complaint)
    if blame_ours:
        error = RuntimeError("\n".join(complaint.splitlines()[:5]))
        error.add_note("while assembling and linking")
        return error
    return CompileError("the program could not be assembled and linked", None, complaint)


def _symbols(pattern: str, complaint: str) -> list[str]:
    return sorted({"".join(groups) for groups in re.findall(pattern, complaint)})


def _write(folder: str, name: str, content: bytes) -> str:
    path = os.path.join(folder, name)
    write_file(path, content)
    return path
