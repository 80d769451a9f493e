"""The one door by which files enter: bytes, however they were saved, become a `Source`."""

import codecs
import io
import os
import sys
from typing import BinaryIO, Protocol, TypeAlias

from dragonet.text.errors import DragonetError
from dragonet.text.source import Source, Span

MAX_FILE_BYTES = 256 << 20
_PIECE_BYTES = 64 << 10

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


class Stream(Protocol):
    """An open file, of text or of bytes."""

    def read(self) -> str | bytes: ...


Input: TypeAlias = str | bytes | bytearray | memoryview | Stream | Source


def read_source(path: str | os.PathLike[str]) -> Source:
    name = "<stdin>" if path == "-" else os.fspath(path)
    return decode(read_bytes(path), name)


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


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        if path == "-":
            data = _within_limit(sys.stdin.buffer)
        else:
            with open(path, "rb") as stream:
                is_vast = os.fstat(stream.fileno()).st_size > MAX_FILE_BYTES
                data = None if is_vast else _within_limit(stream)
    except OSError as error:
        raise DragonetError(f"cannot read {os.fspath(path)}: {error.strerror}") from None
    if data is None:
        raise DragonetError(f"{os.fspath(path)} is over the limit of {MAX_FILE_BYTES >> 20} MB")
    return data


def _within_limit(stream: BinaryIO) -> bytes | None:
    """All that `stream` holds. It comes in pieces, since `read(n)` reserves n bytes at once."""
    data = io.BytesIO()
    while data.tell() <= MAX_FILE_BYTES:
        if data.write(stream.read(_PIECE_BYTES)) < _PIECE_BYTES:
            break
    return data.getvalue() if data.tell() <= MAX_FILE_BYTES else None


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


def detect_encoding(data: bytes) -> tuple[bytes, str]:
    """The byte-order mark of `data`, which may be empty, and its encoding."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return mark, encoding
    # Text that is mostly ASCII shows itself as UTF-16 by a zero in every other byte.
    even, odd = data[0:4096:2], data[1:4096:2]
    if len(data) % 2 == 0:
        for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
            if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 8:
                return b"", encoding
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        # A file that has any UTF-8 beyond ASCII is damaged UTF-8: a code page would garble it.
        if data.decode("utf-8", errors="ignore").isascii():
            return b"", "cp1252"
    return b"", "utf-8"


def _with_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")
