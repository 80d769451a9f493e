"""The choices that shape a build."""

from typing import Literal, NamedTuple

from dragonet.codegen.targets.registry import MACHINES
from dragonet.runtime.sources import COLLECTORS

LEVELS = (0, 1, 2)
TARGETS = (*MACHINES, "llvm")
TILINGS = ("optimal", "munch")


class Options(NamedTuple):
    level: int = 2
    target: str | None = None  # None is the host
    gc: str = "copying"
    cc: str | None = None
    debug: bool = False
    tiling: Literal["optimal", "munch"] = "optimal"
    registers: int | None = None
    verify: bool = False  # check the work of every pass, and of the allocator
    shared: bool = False  # a shared library, not an executable

    def validate(self) -> None:
        choices = {"level": LEVELS, "target": (*TARGETS, None), "gc": tuple(COLLECTORS)}
        for name, allowed in choices.items():
            if getattr(self, name) not in allowed:
                raise ValueError(f"{name} must be one of {allowed}, not {getattr(self, name)!r}")
