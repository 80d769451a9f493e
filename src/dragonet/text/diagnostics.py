"""Messages about a place in a source, as `file:line:column: error: message` over an excerpt."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from dragonet.text.source import Span

MAX_ERRORS = 100  # that are reported of one file


class Note(NamedTuple):
    """More about a diagnostic: a second place, an example or a remedy. It may have many lines."""

    message: str
    span: Span | None = None


class Diagnostic(NamedTuple):
    """An error, a warning or a note, with its place if it has one. `str` renders it."""

    message: str
    span: Span | None = None
    notes: tuple[Note, ...] = ()
    severity: Literal["error", "warning", "note"] = "error"

    def render(self, *, colour: bool = False) -> str:
        """The message over an excerpt, and then each note. `colour` adds ANSI escapes."""
        from dragonet.text.excerpt import render

        parts = [render(self.severity, self.message, self.span, colour)]
        parts += (render("note", note.message, note.span, colour) for note in self.notes)
        return "\n".join(parts)

    def __str__(self) -> str:
        return self.render()


def in_order(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """The first diagnostics of a file, by their places."""
    distinct = dict.fromkeys(diagnostics)
    return sorted(distinct, key=lambda d: d.span.start if d.span else 0)[:MAX_ERRORS]
