"""Writing OCaml: the user's code under line directives, literals, and tables as strings."""

import re
from bisect import bisect_right
from collections.abc import Iterable

from dragonet.text.source import Source, Span

_NUMBERS_IN_A_LINE = 11
_MAX_INDENT = 200  # Without it, a file of one long line would give a quadratic output.
_LINE_DIRECTIVE = re.compile(r'^#[ \t]*([0-9]{1,9})[ \t]*(?:"([^"\n]*)")?.*\n', re.MULTILINE)


class Writer:
    """The text of the file `path`, which is made from `source`."""

    def __init__(self, source: Source, path: str) -> None:
        self._path = path
        self._parts: list[str] = []
        self._count = 0  # of the lines so far
        # The source may have directives too, from a preprocessor: a line, its number and its file.
        self._origins = [(1, 1, source.name)]
        for found in _LINE_DIRECTIVE.finditer(source.text):
            line, _ = source.position(found.end())
            self._origins.append((line, int(found[1]), found[2] or self._origins[-1][2]))

    def text(self) -> str:
        return "".join(self._parts)

    def line(self, text: str = "") -> None:
        """Write one line or several."""
        self._parts += text, "\n"
        self._count += text.count("\n") + 1

    def code(self, text: str, place: Span) -> None:
        """Write the user's code, so that the compiler's messages give its line and column."""
        index = bisect_right(self._origins, place.line, key=lambda origin: origin[0]) - 1
        line, number, path = self._origins[index]
        self._directive(number + place.line - line, path)
        self.line(" " * min(place.column - 1, _MAX_INDENT) + text)
        self._directive(self._count + 2, self._path)

    def _directive(self, line: int, path: str) -> None:
        name = re.sub(r'["\r\n]', "?", path)  # A directive has no escapes.
        self.line(f'# {line} "{name}"')

    def table(self, before: str, values: Iterable[int]) -> None:
        """End a field of a record with a string of 16-bit numbers, the low byte of each first."""
        cells = [f"\\{value & 255:03}\\{value >> 8 & 255:03}" for value in values]
        starts = range(0, len(cells), _NUMBERS_IN_A_LINE)
        rows = ("".join(cells[start : start + _NUMBERS_IN_A_LINE]) for start in starts)
        self.line(f'  {before}\n    "' + "\\\n     ".join(rows) + '";')


def inside(code: Span, width: int = 1) -> Span:
    """Without the brackets, which are `width` characters long."""
    return Span(code.source, code.start + width, code.end - width)
