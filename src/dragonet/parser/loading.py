"""LR tables from the cache, or else from the builders, which are imported only then."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from dragonet.parser.tables import LrParserTables
from dragonet.support import cache as disk
from dragonet.text.source import Source

_BUILDERS = ("regex", "lexer", "grammar", "parser")


class Specification(NamedTuple):
    grammar: Source
    notation: str | None  # None leaves it to the ending of the grammar's name, or to its look
    method: str
    lexer: Source | None = None


def load_tables(specification: Specification, progress: Callable[[str], None]) -> LrParserTables:
    key = cache_key(specification)
    if (stored := disk.load(key)) is not None:
        with suppress(ValueError, TypeError, KeyError):
            return LrParserTables.from_data(json.loads(stored))
    from dragonet.parser.compiling import compile_lr

    data = compile_lr(specification, progress).to_data()
    disk.store(key, json.dumps(data, separators=(",", ":")).encode())
    return LrParserTables.from_data(data)


def cache_key(specification: Specification) -> str:
    grammar, notation, method, lexer = specification
    parts = ["parser", _builders_stamp(), notation or "", method]
    for source in filter(None, (grammar, lexer)):
        parts += source.name.rpartition(".")[2], source.text
    return disk.key(*parts)


@cache
def _builders_stamp() -> str:
    """Changes whenever the code that makes tables does, or the Unicode data that it uses."""
    from unicodedata import unidata_version

    package = os.path.dirname(os.path.dirname(__file__))
    stamps = (stamp for name in _BUILDERS for stamp in _stamps(os.path.join(package, name)))
    return " ".join((unidata_version, *sorted(stamps)))


def _stamps(folder: str) -> Iterator[str]:
    with suppress(OSError), os.scandir(folder) as entries:  # A zipped package has no folders.
        for entry in entries:
            if entry.name.endswith(".py"):
                status = entry.stat()
                yield f"{entry.name}:{status.st_size}:{status.st_mtime_ns}"
            elif entry.name != "__pycache__" and entry.is_dir():
                yield from _stamps(entry.path)
