"""Many files in one command, in the memory that the largest needs."""

import gc
from collections.abc import Callable, Iterable

from dragonet.cli.output import report
from dragonet.text.errors import DragonetError


def for_each(files: Iterable[str], process: Callable[[str], int | None]) -> int:
    """Process each file, whatever the errors of those before it. Returns the worst status."""
    status = 0
    try:
        for number, file in enumerate(files):
            if number:
                gc.collect()  # the cyclic garbage of the file before
                gc.freeze()  # so that the next collection does not visit the modules again
            try:
                status |= process(file) or 0
            except DragonetError as error:
                report(error.diagnostics)
                status = 1
    finally:
        gc.unfreeze()
    return status
