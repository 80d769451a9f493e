"""Listings, tables and diagnostics as the JSON that the scripts of a page take."""

from collections.abc import Callable
from typing import Any, TypeAlias

from dragonet.support.terminal import visible
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import DragonetError
from dragonet.text.source import Source, Span
from dragonet.views.table import Table

Data: TypeAlias = dict[str, Any]
Run: TypeAlias = tuple[str, str]  # a style and its text
Row: TypeAlias = tuple[str | list[Run], int]  # of a listing: its content and its source line

_MAX_TABLE_CHARACTERS = 2_000_000


def line_of(span: Span | None) -> int:
    """0 for what comes from no line."""
    return span.line if span else 0


def shown(text: str, keeping: str = "\n") -> str:
    """`text` with code points for the characters that would be unseen, but for `keeping`."""
    return keeping.join(map(visible, text.split(keeping)))


def lines_of(source: Source) -> list[Span]:
    count = source.position(len(source.text.rstrip()))[0]
    return [source.line_span(number) for number in range(1, count + 1)]


def plain_rows(source: Source) -> list[Row]:
    return [(shown(line.text.expandtabs(4)), line.line) for line in lines_of(source)]


def table_data(table: Table, budget: int = _MAX_TABLE_CHARACTERS) -> Data:
    """As many rows as fit in `budget` characters."""
    rows = []
    for row in table.rows:
        budget -= sum(map(len, row)) + len(row)
        if budget < 0:
            break
        rows.append([cell and shown(cell) for cell in row])
    return {
        "title": shown(table.title),
        "columns": [shown(column) for column in table.columns],
        "rows": rows,
        "omitted": len(table.rows) - len(rows),
    }


def diagnostic_data(diagnostic: Diagnostic) -> Data:
    """`excerpt` is the source line over its carets."""
    heading_only = diagnostic._replace(message="", notes=())
    return {
        "severity": diagnostic.severity,
        "message": shown(diagnostic.message),
        "excerpt": heading_only.render().partition("\n")[2],
        "notes": [shown(note.message) for note in diagnostic.notes],
    }


def or_refusal(make: Callable[[], Data]) -> Data:
    """A part of a page that is over some limit says so, and leaves the other parts standing."""
    try:
        return make()
    except DragonetError as error:
        notes = (diagnostic._replace(severity="note") for diagnostic in error.diagnostics)
        return {"refusal": [diagnostic_data(note) for note in notes]}
