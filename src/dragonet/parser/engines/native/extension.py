"""Imports the C extension, checks that it fits these sources, and ties it to Python's collector."""

import gc
import os
import weakref
from contextlib import suppress
from functools import cache, partial
from types import ModuleType

INTERFACE = 8  # as in engine.h


def require_extension() -> ModuleType:
    """Raises `ImportError` if the extension is missing or stale."""
    from dragonet.parser.engines.native import _engine

    if getattr(_engine, "INTERFACE", None) != INTERFACE:
        raise ImportError("the C extension was built from other sources; install Dragonet again")
    _watch_collections(_engine)
    return _engine


def find_extension() -> ModuleType | None:
    """None if it cannot be used, or if the environment asks for the Python engine."""
    if os.environ.get("DRAGONET_ENGINE") != "python":
        with suppress(ImportError):
            return require_extension()
    return None


@cache
def _watch_collections(engine: ModuleType) -> None:
    if engine.CAN_DEFER:
        # The list alone holds the callback, so deferring stops when it is taken out, and at exit.
        gc.callbacks.append(callback := partial(engine.on_collection))
        weakref.finalize(callback, engine.stop_deferring)
