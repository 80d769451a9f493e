"""The command line of a generated parser or scanner: `python MODULE [FILE]`."""

import sys
from collections.abc import Callable, Sequence

from dragonet.support.terminal import drop_output, prepare_streams
from dragonet.text.errors import DragonetError
from dragonet.text.source import Source


def run_script(show: Callable[[Source], Sequence[object]], arguments: list[str]) -> int:
    """`show` prints what it makes of the input, and returns the errors. Gives the exit status."""
    prepare_streams()
    if len(arguments) > 1 or arguments in (["-h"], ["--help"]):
        print(f"usage: python {sys.argv[0]} [FILE]", file=sys.stderr)
        return 2 if len(arguments) > 1 else 0
    try:
        errors = show(Source.read(arguments[0] if arguments else "-"))
        sys.stdout.flush()
    except DragonetError as error:
        errors = error.diagnostics
    except OSError as error:
        drop_output()
        if isinstance(error, BrokenPipeError):
            return 1
        errors = [f"error: {error.strerror}"]
    for each in errors:
        print(each, file=sys.stderr)
    return 1 if errors else 0
