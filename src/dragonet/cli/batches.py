"""Many files in one command, in the memory that the largest needs."""

import gc
from collections.abc import Iterable, Iterator


def one_at_a_time(files: Iterable[str]) -> Iterator[str]:
    """Yield each file once the cyclic garbage of the one before is freed."""
    try:
        for number, file in enumerate(files):
            if number:
                gc.collect()
                gc.freeze()  # so that the next collection does not visit the modules again
            yield file
    finally:
        gc.unfreeze()
