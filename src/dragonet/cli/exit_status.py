"""How a command ends: each kind of error has its message and its exit status."""

import gc
import os
import signal
import sys
from typing import NoReturn

import click

from dragonet.cli.output import report, reporting_warnings
from dragonet.languages.registry import PlugInError
from dragonet.support.extras import MissingExtraError
from dragonet.support.terminal import drop_output, prepare_streams
from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.errors import DragonetError

INTERNAL_ERROR = 70


def run_command(command: click.Command, name: str) -> NoReturn:
    # A compiler makes millions of objects and little cyclic garbage.
    gc.set_threshold(200_000, 50, 100)
    prepare_streams()
    # As an exception, a request to end lets the command remove its temporary files.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    sys.exit(exit_status(command, name, sys.argv[1:], owns_process=True))


def exit_status(
    command: click.Command, name: str, arguments: list[str], *, owns_process: bool = False
) -> int:
    """Run a command, and report what stops it. One that returns an int exits with it."""
    try:
        with reporting_warnings():
            status = command.main(arguments, name, standalone_mode=False, obj=owns_process)
        sys.stdout.flush()
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except (click.Abort, KeyboardInterrupt):
        return 128 + signal.SIGINT
    except DragonetError as error:
        report(error.diagnostics)
    except BrokenPipeError:
        drop_output()
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        report([Diagnostic(f"{place}{error.strerror or error}")])
        drop_output()
    except MemoryError:
        report([Diagnostic("out of memory")])
    except MissingExtraError as error:
        report([Diagnostic(str(error))])
    except Exception as error:
        return _unexpected(error)
    else:
        return status or 0
    return 1


def _unexpected(error: Exception) -> int:
    if os.environ.get("DRAGONET_TRACEBACK"):
        raise error
    if isinstance(error, PlugInError):
        remark = Note("this is a fault in that plug-in; DRAGONET_TRACEBACK=1 shows more")
        report([Diagnostic(str(error), notes=(remark,))])
        return INTERNAL_ERROR
    # A stage or a pass names itself with `add_note` as the exception passes through it.
    remarks = [
        *(getattr(error, "__notes__", None) or [_origin(error)]),
        "this is a fault in Dragonet, not in your input; DRAGONET_TRACEBACK=1 shows more",
    ]
    message = f"internal error: {type(error).__name__}: {error}"
    report([Diagnostic(message, notes=tuple(map(Note, remarks)))])
    return INTERNAL_ERROR


def _origin(error: Exception) -> str:
    """The last of our functions that was running."""
    from traceback import walk_tb

    places = [
        f"{frame.f_globals.get('__name__')}.{frame.f_code.co_qualname}"
        for frame, _ in walk_tb(error.__traceback__)
    ]
    return f"in `{[place for place in places if place.startswith('dragonet.')][-1]}`"
