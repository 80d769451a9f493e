"""Messages about a place in a source, as `file:line:column: error: message` over an excerpt."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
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


class DragonetError(Exception):
    """The input is wrong. Made from one message and its place, or from diagnostics."""

    def __init__(
        self, problem: str | Iterable[Diagnostic], span: Span | None = None, *notes: Note | str
    ) -> None:
        if isinstance(problem, str):
            remarks = tuple(Note(note) if isinstance(note, str) else note for note in notes)
            problem = [Diagnostic(problem, span, remarks)]
        self.diagnostics = tuple(problem)
        super().__init__(self.diagnostics)

    @property
    def span(self) -> Span | None:
        """The place of the first diagnostic."""
        return self.diagnostics[0].span

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


def in_order(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """The first diagnostics of a file, by their places."""
    distinct = dict.fromkeys(diagnostics)
    return sorted(distinct, key=lambda d: d.span.start if d.span else 0)[:MAX_ERRORS]
