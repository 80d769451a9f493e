"""LR tables from the cache, or else from the builders, which are imported only then."""

import json
import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from dragonet.parser.specification import Specification, warn
from dragonet.parser.tables import LrParserTables
from dragonet.support import cache as disk
from dragonet.text.diagnostics import Diagnostic, DragonetError, Note
from dragonet.text.source import Source, Span

_BUILDERS = ("support", "text", "regex", "lexer", "grammar", "parser")


def load_tables(specification: Specification, progress: Callable[[str], None]) -> LrParserTables:
    key = cache_key(specification)
    if (stored := disk.load(key)) is not None:
        with suppress(ValueError, TypeError, KeyError):
            data = json.loads(stored)
            if all(_digest_of(path) == digest for path, digest in data.get("imports", ())):
                return _loaded(data, specification)
    from dragonet.parser.compiling import compile_lr, read_bnf

    found: list[Diagnostic] = []
    bnf = read_bnf(specification)
    data = compile_lr(bnf, specification, progress, found.append).to_data()
    if imports := bnf.grammar.imports:
        data["imports"] = [[os.path.abspath(each.name), disk.key(each.text)] for each in imports]
    if found:
        data["warnings"] = [_warning_data(warning, specification) for warning in found]
    disk.store(key, stored := json.dumps(data, separators=(",", ":")).encode())
    return _loaded(json.loads(stored), specification)  # so that a miss gives just what a hit does


def _digest_of(path: str) -> str | None:
    with suppress(DragonetError):
        return disk.key(Source.read(path).text)
    return None


def _warning_data(warning: Diagnostic, specification: Specification) -> list[Any]:
    message, span, notes, _ = warning
    place = span and [span.source is specification.lexer, span.start, span.end]
    return [message, place, [note.message for note in notes]]


def _loaded(data: dict[str, Any], specification: Specification) -> LrParserTables:
    """The warnings are stored with the tables, so that each run gives them."""
    tables = LrParserTables.from_data(data)
    sources = specification.grammar, specification.lexer or specification.grammar
    for message, place, notes in data.get("warnings", ()):
        span = place and Span(sources[place[0]], *place[1:])
        warn(Diagnostic(message, span, tuple(map(Note, notes)), "warning"))
    return tables


def cache_key(specification: Specification) -> str:
    grammar, notation, method, lexer, starts = specification
    parts = ["parser", disk.stamp(*_BUILDERS), notation or "", method, " ".join(starts)]
    if "%import" in grammar.text:  # The same text in another folder imports other files.
        parts.append(os.path.dirname(os.path.abspath(grammar.name)))
    for source in filter(None, (grammar, lexer)):
        parts += source.name.rpartition(".")[2], source.text
    return disk.key(*parts)
