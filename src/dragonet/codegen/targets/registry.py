"""The machines that have a package here, with the tools that build and run code for each."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from dragonet.codegen.machine.target import Target


class Machine(NamedTuple):
    processors: tuple[str, ...]  # how the names that hosts give to this family begin
    triple: str  # the GNU name, which begins that of the cross compiler
    emulator: str
    link_flags: tuple[str, ...] = ()


_LINKED_LOW = ("-static", "-no-pie", "-Wl,-Ttext-segment=0x10000000")  # addresses fit 32 bits

MACHINES = {
    "x86_64": Machine(("x86", "amd64"), "x86_64-linux-gnu", "qemu-x86_64"),
    "aarch64": Machine(("aarch64", "arm"), "aarch64-linux-gnu", "qemu-aarch64"),
    "mips64": Machine(("mips",), "mips64el-linux-gnuabi64", "qemu-mips64el", _LINKED_LOW),
}


def load_target(name: str) -> Target:
    target: Target = import_module(f"dragonet.codegen.targets.{name}.target").TARGET
    return target
