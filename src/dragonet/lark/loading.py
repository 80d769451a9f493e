"""Tables from the cache, or else from the grammar.

An entry holds only while the search for each import finds the same text in the same place. Every
fault in an entry is a miss.
"""

import pickle
import sys
from contextlib import suppress
from pathlib import Path

from lark import logger
from lark.lark import LarkOptions

from dragonet.grammar.notations.lark.imports import are_unchanged
from dragonet.grammar.notations.lark.model import CompiledGrammar
from dragonet.lark.compiling import adjusted, always_accepted, compile_tables
from dragonet.lark.sources import Grammar
from dragonet.lark.tables import Tables
from dragonet.support import cache
from dragonet.support.files import write_file

_BUILDERS = ("regex/ordered", "lexer", "grammar/notations/lark", "parser/lr", "lark")
_DECIDING = ("parser", "start", "priority", "g_regex_flags", "regex", "use_bytes")


def tables_key(options: LarkOptions) -> str:
    """Names all that decides the tables, but for the grammar."""
    lexer = "custom" if isinstance(options.lexer, type) else options.lexer
    settings = lexer, always_accepted(options), *(options.options[name] for name in _DECIDING)
    return cache.key("lark", cache.stamp(*_BUILDERS), sys.version, repr(settings))


def load_tables(grammar: Grammar, options: LarkOptions, place: bool | str) -> Tables:
    """`place` is the file of the cache, True for Dragonet's own cache, or False for none."""
    key = cache.key(tables_key(options), grammar.text, grammar.reading) if place else ""
    if place and (entry := _read_entry(key, place, grammar)):
        written, tables = entry
        if (edited := adjusted(written, options)) == tables.grammar:
            return tables
    else:
        written = grammar.load(options.start, always_accepted(options) if options.parser else "*")
        edited = adjusted(written, options)
    tables = compile_tables(edited, options)
    if place:
        _write_entry(key, place, written, tables)
    return tables


def _read_entry(
    key: str, place: bool | str, grammar: Grammar
) -> tuple[CompiledGrammar, Tables] | None:
    with suppress(Exception):
        data = (
            cache.unsealed(key, Path(place).read_bytes())
            if isinstance(place, str)
            else cache.load(key)
        )
        if data:
            written, tables = pickle.loads(data)
            if are_unchanged(written.searches, grammar.import_paths):
                return written, tables
    return None


def _write_entry(key: str, place: bool | str, written: CompiledGrammar, tables: Tables) -> None:
    try:
        data = pickle.dumps((written, tables), pickle.HIGHEST_PROTOCOL)
    except (pickle.PicklingError, TypeError, AttributeError):
        return None  # A user's loader may name its files with any object.
    if not isinstance(place, str):
        return cache.store(key, data)
    try:
        write_file(place, cache.sealed(key, data))
    except OSError as error:
        logger.error("cannot write the cache %s: %s", place, error.strerror)
