"""Diagnostics in the form of the protocol."""

from lsprotocol import types

from dragonet.lsp.document import Document
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.source import Span

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}


def to_protocol(document: Document, diagnostic: Diagnostic) -> types.Diagnostic:
    """A note with a place becomes a link, and one without becomes a line of the message."""
    remarks = [note.message for note in diagnostic.notes if note.span is None]
    related = [
        types.DiagnosticRelatedInformation(document.location(note.span), note.message)
        for note in diagnostic.notes
        if note.span is not None
    ]
    return types.Diagnostic(
        document.range(diagnostic.span or Span(document.source, 0, 0)),
        "\n".join([diagnostic.message, *remarks]),
        severity=_SEVERITIES[diagnostic.severity],
        source="dragonet",
        related_information=related or None,
    )
