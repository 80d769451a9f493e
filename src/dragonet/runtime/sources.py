"""Which C files make up a runtime."""

import os

FOLDER = os.path.join(os.path.dirname(__file__), "c")

COLLECTORS = {"copying": "copying.c", "mark-sweep": "mark_sweep.c", "refcount": "refcount.c"}

_COMMON = ("library.c", "floats.c", "heap.c", "cells.c", "stack.c")


def c_files(collector: str, *, shadow_stack: bool, shared: bool = False) -> list[str]:
    roots = "shadow_stack.c" if shadow_stack else "stack_maps.c"
    entry = ("embedding.c", "transfer.c") if shared else ("process.c",)
    return [os.path.join(FOLDER, name) for name in (*entry, *_COMMON, COLLECTORS[collector], roots)]


def contents() -> list[bytes]:
    """The text of every file, headers too, for the key of a compiled runtime."""
    texts = []
    for name in sorted(os.listdir(FOLDER)):
        with open(os.path.join(FOLDER, name), "rb") as stream:
            texts.append(stream.read())
    return texts
