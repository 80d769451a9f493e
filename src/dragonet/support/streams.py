"""The standard streams of a command, and of a generated module that is run as one."""

import io
import os
import sys


def prepare_streams() -> None:
    """Make output UTF-8 whatever the locale, and let a closed stream be an empty one."""
    for closed in ("stdin", "stdout", "stderr"):
        if getattr(sys, closed) is None:
            setattr(sys, closed, open(os.devnull, "r+"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def drop_output() -> None:
    """Keep Python from failing again as it flushes standard output on exit."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
