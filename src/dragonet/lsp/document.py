"""One version of an open file: its analysis, with places and diagnostics in the client's terms."""

from functools import cached_property
from typing import Any

from lsprotocol import types

from dragonet.languages.index import Index, Symbol
from dragonet.lsp.file_types import FileType
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.source import Source, Span

# For each way to count columns: a codec, and the bytes in one unit.
_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
_MARK = "\ufeff"
_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}


class Document:
    """As that of a file, its source has newlines for line ends, and no byte-order mark."""

    def __init__(self, uri: str, text: str, file_type: FileType, encoding: str) -> None:
        self.uri = uri
        self.file_type = file_type
        self.line_end = "\r\n" if "\r\n" in text else "\n"
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        self.source = Source(text.removeprefix(_MARK), uri)
        self._codec, self._unit = _UNITS[encoding]
        self._is_ascii = self.source.text.isascii()
        self._mark_width = self.width(_MARK) if text.startswith(_MARK) else 0

    @cached_property
    def _analysis(self) -> tuple[Index, list[Diagnostic]]:
        return self.file_type.analyse(self.source)

    @property
    def index(self) -> Index:
        return self._analysis[0]

    @property
    def diagnostics(self) -> list[Diagnostic]:
        return self._analysis[1]

    def symbol_at(self, position: types.Position) -> tuple[Span, Symbol[Any]] | None:
        return self.index.symbol_at(self.offset(position))

    def width(self, text: str) -> int:
        return len(text.encode(self._codec, "surrogatepass")) // self._unit

    def offset(self, position: types.Position) -> int:
        """A position past the end of a line, or of the text, means that end."""
        text = self.source.text
        if position.line >= self.source.position(len(text))[0]:
            return len(text)
        line = self.source.line_span(position.line + 1)
        units = self._mark_width if position.line == 0 else 0
        for offset in range(line.start, line.end):
            if units >= position.character:
                return offset
            units += self.width(text[offset])
        return line.end

    def position(self, offset: int) -> types.Position:
        line, column = self.source.position(offset)
        units = column - 1
        if not self._is_ascii:
            units = self.width(self.source.text[offset - units : offset])
        return types.Position(line - 1, units + (self._mark_width if line == 1 else 0))

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(span.start), self.position(span.end))

    def location(self, span: Span) -> types.Location:
        return types.Location(self.uri, self.range(span))

    def to_protocol(self, diagnostic: Diagnostic) -> types.Diagnostic:
        """A note with a place becomes a link, and one without becomes a line of the message."""
        remarks = [note.message for note in diagnostic.notes if note.span is None]
        related = [
            types.DiagnosticRelatedInformation(self.location(note.span), note.message)
            for note in diagnostic.notes
            if note.span is not None
        ]
        return types.Diagnostic(
            self.range(diagnostic.span or Span(self.source, 0, 0)),
            "\n".join([diagnostic.message, *remarks]),
            severity=_SEVERITIES[diagnostic.severity],
            source="dragonet",
            related_information=related or None,
        )
