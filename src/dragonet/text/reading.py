"""The bytes of a file, up to a limit, and the encoding in which they were saved."""

import codecs
import io
import os
import sys
from typing import BinaryIO

from dragonet.text.diagnostics import DragonetError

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
