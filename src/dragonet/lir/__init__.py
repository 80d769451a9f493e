"""LIR: the typed, memory-safe intermediate representation that the back end takes.

Start at `model` and `types`. `__all__` is the public interface, and is imported on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dragonet.lir.building.builder import Builder
    from dragonet.lir.building.declarations import NULL, Global, Value, Variant
    from dragonet.lir.building.function_builder import FunctionBuilder
    from dragonet.lir.execution.interpreter import interpret
    from dragonet.lir.library import BYTES
    from dragonet.lir.model import MAX_INT, MIN_INT, Program
    from dragonet.lir.notations.json_form import read_json, to_json
    from dragonet.lir.notations.printer import to_text
    from dragonet.lir.notations.reader import read_text
    from dragonet.lir.types import (
        ANY,
        BYTE,
        FLOAT,
        INT,
        INT32,
        VOID,
        Array,
        Pointer,
        Signature,
        Struct,
        Type,
    )
    from dragonet.lir.verification.verifier import verify

__all__ = [
    "ANY",
    "BYTE",
    "BYTES",
    "FLOAT",
    "INT",
    "INT32",
    "MAX_INT",
    "MIN_INT",
    "NULL",
    "VOID",
    "Array",
    "Builder",
    "FunctionBuilder",
    "Global",
    "Pointer",
    "Program",
    "Signature",
    "Struct",
    "Type",
    "Value",
    "Variant",
    "interpret",
    "read_json",
    "read_text",
    "to_json",
    "to_text",
    "verify",
]

_NAMES = {
    "building.builder": ("Builder",),
    "building.declarations": ("NULL", "Global", "Value", "Variant"),
    "building.function_builder": ("FunctionBuilder",),
    "execution.interpreter": ("interpret",),
    "notations.json_form": ("read_json", "to_json"),
    "library": ("BYTES",),
    "model": ("MAX_INT", "MIN_INT", "Program"),
    "notations.printer": ("to_text",),
    "notations.reader": ("read_text",),
    "types": (
        "ANY", "BYTE", "FLOAT", "INT", "INT32", "VOID",
        "Array", "Pointer", "Signature", "Struct", "Type",
    ),
    "verification.verifier": ("verify",),
}  # fmt: skip

if not TYPE_CHECKING:  # Hidden from type checkers, which would take any misspelt name for valid.

    def __getattr__(name: str) -> object:
        for module, names in _NAMES.items():
            if name in names:
                value = globals()[name] = getattr(import_module(f"dragonet.lir.{module}"), name)
                return value
        raise AttributeError(f"module 'dragonet.lir' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
