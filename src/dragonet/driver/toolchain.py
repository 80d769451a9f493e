"""The programs that assemble, link and run code for a target."""

import errno
import os
import platform
import subprocess
import sys
import tempfile
from shutil import which

from dragonet.codegen.targets.registry import MACHINES
from dragonet.driver.options import Options
from dragonet.text.errors import CompileError


class MissingToolError(CompileError):
    """This machine cannot build or run code for the target."""


def host_target() -> str:
    """Our back ends write for 64-bit, little-endian Linux. Any other machine takes LLVM."""
    suitable = sys.platform == "linux" and sys.byteorder == "little" and sys.maxsize > 1 << 32
    return platform.machine() if suitable and platform.machine() in MACHINES else "llvm"


def shown_target() -> str:
    """The target of a listing, which needs no toolchain: the host's processor, on any system."""
    host = platform.machine().lower()
    return next(
        (name for name, row in MACHINES.items() if host.startswith(row.processors)), "x86_64"
    )


class Toolchain:
    def __init__(self, options: Options) -> None:
        self.target = options.target or host_target()
        self.is_cross = self.target not in ("llvm", host_target())
        if options.cc:
            self.cc = _find([options.cc], f"the C compiler '{options.cc}' was not found")
        elif self.target == "llvm":
            names = ["clang", *(f"clang-{version}" for version in range(25, 13, -1))]
            self.cc = _find(names, "the llvm target needs clang 14 or later", "clang")
        elif self.is_cross:
            triple = MACHINES[self.target].triple
            cc, package = f"{triple}-gcc", f"gcc-{triple.replace('_', '-')}"
            self.cc = _find([cc], f"building for {self.target} needs {cc}", package)
        else:
            self.cc = _find(["cc", "gcc", "clang"], "building needs a C compiler", "gcc")

    def identity(self) -> str:
        """What changes when the compiler does; quicker than asking for its version."""
        status = os.stat(self.cc)
        return f"{self.cc} {status.st_size} {status.st_mtime_ns} {self.target}"

    def launcher(self) -> list[str]:
        """The words before an executable's path that run it here."""
        if not self.is_cross:
            return []
        emulator = MACHINES[self.target].emulator
        return [_find([emulator], f"running {self.target} code needs {emulator}", "qemu-user")]

    def compile(self, *arguments: str) -> str | None:
        """Run the C compiler. Returns what it said if it failed, else None.

        A full disk is no fault of what it was given, and raises `OSError`.
        """
        done = subprocess.run(
            [self.cc, *arguments],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env={**os.environ, "LC_ALL": "C"},  # its messages are read by `linking`
        )
        if not done.returncode:
            return None
        complaint = done.stdout.decode(errors="replace").strip()
        for number in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            if os.strerror(number) in complaint:
                raise OSError(number, os.strerror(number), tempfile.gettempdir())
        return complaint


def _find(names: list[str], complaint: str, package: str | None = None) -> str:
    for name in names:
        if path := which(name):
            return path
    remedy = f"; install the package {package}" if package else ""
    raise MissingToolError(complaint + remedy)
