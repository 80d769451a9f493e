"""A table of text, which each face shows in its own way."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from dragonet.support.terminal import display_width, visible

MAX_TRACE_ROWS = 10_000


class Table(NamedTuple):
    """Rows of text under headings. `str` gives aligned columns, and Jupyter shows HTML."""

    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    title: str = ""

    def text(self, *, colour: bool = False) -> str:
        """Aligned columns. Cells are never wrapped or cut, so that the output can be searched."""
        lines: list[list[str]] = []
        for row in (self.columns, *self.rows):
            cells = [[visible(line) for line in cell.split("\n")] for cell in row]
            height = max(map(len, cells))
            lines += ([cell[i] if i < len(cell) else "" for cell in cells] for i in range(height))
        widths = [max(map(display_width, column)) for column in zip(*lines, strict=True)]

        def aligned(line: list[str]) -> str:
            padded = (c + " " * (w - display_width(c)) for c, w in zip(line, widths, strict=True))
            return "  ".join(padded).rstrip()

        heading = [*([visible(self.title)] if self.title else []), aligned(lines[0])]
        if colour:
            heading = [f"\x1b[1m{line}\x1b[0m" for line in heading]
        rule = aligned(["─" * width for width in widths])
        return "\n".join([*heading, rule, *map(aligned, lines[1:])])

    def __str__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        from html import escape

        def row(tag: str, cells: Sequence[str]) -> str:
            texts = (escape(cell).replace("\n", "<br>") for cell in cells)
            return "<tr>" + "".join(f"<{tag}>{text}</{tag}>" for text in texts) + "</tr>"

        caption = f"<caption>{escape(self.title)}</caption>" if self.title else ""
        body = "".join(row("td", cells) for cells in self.rows)
        head = row("th", self.columns)
        return f"<table>{caption}<thead>{head}</thead><tbody>{body}</tbody></table>"


def bounded_trace(columns: Sequence[str], all_rows: Iterator[Sequence[str]]) -> Table:
    """A table of a trace, which says so if it is not whole."""
    rows = list(islice(all_rows, MAX_TRACE_ROWS))
    if next(all_rows, None):
        rows.append([*["…"] * (len(columns) - 1), f"the trace is cut at {MAX_TRACE_ROWS:,} rows"])
    return Table(columns, rows)
