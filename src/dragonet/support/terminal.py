"""The standard streams of a command, and text as a terminal shows it."""

import io
import os
import sys
import unicodedata


def visible(text: str) -> str:
    """`text` with what would be unseen, or would command the terminal, as code points."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else f"<U+{ord(c):04X}>" for c in text)


def display_width(text: str) -> int:
    """The columns that printable `text` takes on a terminal."""
    if text.isascii():
        return len(text)
    spacing = (c for c in text if unicodedata.category(c) not in ("Mn", "Me"))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in spacing)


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
