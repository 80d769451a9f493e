"""A source text, and spans of it. Offsets count code points from 0; lines and columns from 1."""

from __future__ import annotations

import os
from bisect import bisect_right
from typing import NamedTuple, Protocol, TypeAlias

from dragonet.text.diagnostics import DragonetError
from dragonet.text.reading import detect_encoding, read_bytes


class Source:
    """A `text`, with the `name` that messages call it by."""

    __slots__ = ("_line_starts", "name", "text")

    def __init__(self, text: str, name: str = "<string>") -> None:
        self.text = text
        self.name = name
        self._line_starts: list[int] | None = None

    @staticmethod
    def read(path: str | os.PathLike[str]) -> Source:
        """Read a file however it was saved; `-` is standard input. Raises `DragonetError`."""
        return decode(read_bytes(path), "<stdin>" if path == "-" else os.fspath(path))

    def position(self, offset: int) -> tuple[int, int]:
        """The line and column of `offset`."""
        starts = self._starts()
        line = bisect_right(starts, offset)
        return line, offset - starts[line - 1] + 1

    def line_span(self, line: int) -> Span:
        """The span of a line, without its line end."""
        starts = self._starts()
        end = starts[line] if line < len(starts) else len(self.text)
        start = starts[line - 1]
        return Span(self, start, start + len(self.text[start:end].rstrip("\r\n")))

    def _starts(self) -> list[int]:
        if self._line_starts is None:
            import re

            ends = re.finditer(r"\r\n?|\n", self.text)
            self._line_starts = [0, *(match.end() for match in ends)]
        return self._line_starts

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Source) and (self.name, self.text) == (other.name, other.text)

    def __hash__(self) -> int:
        return hash((self.name, self.text))

    def __repr__(self) -> str:
        return f"<Source {self.name}>"


class Span(NamedTuple):
    """The characters of `source` from `start` up to, but not including, `end`."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        """The characters themselves."""
        return self.source.text[self.start : self.end]

    @property
    def line(self) -> int:
        """The line on which it starts, from 1."""
        return self.source.position(self.start)[0]

    @property
    def column(self) -> int:
        """The column at which it starts, in code points from 1."""
        return self.source.position(self.start)[1]

    def to(self, last: Span) -> Span:
        """From the start of this span to the end of `last`."""
        return Span(self.source, self.start, last.end)

    def __str__(self) -> str:
        line, column = self.source.position(self.start)
        return f"{self.source.name}:{line}:{column}"

    def __repr__(self) -> str:
        return f"<Span {self}, {self.start}..{self.end}>"


NOWHERE = Span(Source("", "<nowhere>"), 0, 0)  # the span of what was not parsed from a text


class Stream(Protocol):
    """An open file, of text or of bytes."""

    def read(self) -> str | bytes: ...


Input: TypeAlias = str | bytes | bytearray | memoryview | Stream | Source


def as_source(text: Input, name: str = "<string>") -> Source:
    """What a user has passed as a text. `name` is for one that has none of its own."""
    if isinstance(text, Source):
        return text
    if isinstance(text, str):
        return Source(text, name)
    if isinstance(text, bytes | bytearray | memoryview):
        return decode(bytes(text), "<bytes>")
    if not hasattr(text, "read"):
        wanted = "a str, bytes, an open file or a Source"
        advice = "Source.read(path) reads a file"
        raise TypeError(f"expected {wanted}, not {type(text).__name__}; {advice}")
    return _read_stream(text)


def _read_stream(stream: Stream) -> Source:
    path = getattr(stream, "name", None)  # It may be the number of a descriptor.
    name = os.fsdecode(path) if path and isinstance(path, str | bytes | os.PathLike) else "<file>"
    try:
        content = stream.read()
    except UnicodeDecodeError as error:
        message = f"{name} is not {error.encoding} text"
        raise DragonetError(message, None, 'open it with "rb" to have its encoding found') from None
    if isinstance(content, str):
        return Source(content.removeprefix("\ufeff"), name)
    return decode(content, name)


def decode(data: bytes, name: str) -> Source:
    """The text of `data`, with every line end as a newline."""
    mark, encoding = detect_encoding(data)
    data = data[len(mark) :]
    try:
        return Source(_with_newlines(data.decode(encoding)), name)
    except UnicodeDecodeError as error:
        readable = Source(_with_newlines(data[: error.start].decode(encoding)), name)
        end = len(readable.text)
        tried = "UTF-8 or Windows-1252" if encoding == "cp1252" else encoding.upper()
        message = f"the byte 0x{data[error.start]:02X} is not {tried} text; save the file as UTF-8"
        raise DragonetError(message, Span(readable, end, end)) from None


def _with_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")
