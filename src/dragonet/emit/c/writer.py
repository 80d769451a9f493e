"""Writing C: skeletons, the user's code under `#line`, literals and tables.

A skeleton is a C file with lines for the writer:

    //@if A or B and not C     also //@elif, //@else and //@end; a name is a key of the values
    //@insert NAME             a text, or a function that writes
    //@include FILE            another skeleton, beside this one
    //@ anything               a remark that is left out

In its other lines, `@NAME@` stands for a value. What is put in is never searched again.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from dragonet.text.reading import detect_encoding, read_bytes
from dragonet.text.source import Source, Span, decode

_WIDTH = 100
_DIRECTIVE = re.compile(r"\s*//@(\w*) *(.*)")
_VARIABLE = re.compile(r"@(\w+)@")
_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t"}
_INTEGER_TYPES = (
    ("unsigned char", 0, 255),
    ("signed char", -128, 127),
    ("unsigned short", 0, 65535),
    ("short", -32768, 32767),
)


class Writer:
    """The text of one file. `path` is what `#line` calls it."""

    def __init__(self, path: str, *, line_directives: bool = True) -> None:
        self._path = path
        self._line_directives = line_directives
        self._parts: list[str] = []
        self._count = 0  # of the lines so far

    def text(self) -> str:
        return "".join(self._parts)

    def line(self, text: str = "") -> None:
        """Write one line or several."""
        self._parts += text, "\n"
        self._count += text.count("\n") + 1

    def code(self, text: str, place: Span) -> None:
        """Write the user's code, so that the C compiler's messages point to where it starts."""
        if self._line_directives:
            self.line(f"#line {place.line} {string(place.source.name)}")
        self.line(text)
        if text.rstrip(" \t").endswith("\\"):  # It would join the next line to itself.
            self.line()
        if self._line_directives:
            self.line(f"#line {self._count + 2} {string(self._path)}")

    def table(self, name: str, values: Sequence[int]) -> None:
        """Define an array of the smallest type that holds the values."""
        self.array(f"static const {integer_type(values)} {name}[]", map(str, values or [0]))

    def array(self, declaration: str, elements: Iterable[str]) -> None:
        self.line(f"{declaration} = {{")
        row = " "
        for element in elements:
            if len(row) + len(element) + 2 > _WIDTH and row != " ":
                self.line(row)
                row = " "
            row += f" {element},"
        self.line(row + "\n};")

    def fill(self, skeleton: Path, values: Mapping[str, object]) -> None:
        """Write a skeleton. A function among the values is called with this writer."""
        # For each open `if`: whether this branch is written, and whether no later one may be.
        branches = [(True, True)]
        for line in skeleton.read_text(encoding="utf-8").splitlines():
            directive = _DIRECTIVE.fullmatch(line)
            word, argument = directive.groups() if directive else (None, "")
            if word in ("if", "elif", "else"):
                settled = not branches[-1][0] if word == "if" else branches.pop()[1]
                taken = not settled and (word == "else" or _holds(argument, values))
                branches.append((taken, settled or taken))
            elif word == "end":
                branches.pop()
            elif not branches[-1][0] or word == "":
                continue
            elif word is None:
                self.line(_VARIABLE.sub(lambda name: str(values[name[1]]), line))
            elif word == "include":
                self.fill(skeleton.parent / argument, values)
            else:
                assert word == "insert", line
                if callable(value := values[argument]):
                    value(self)
                elif value:
                    self.line(str(value))
        assert len(branches) == 1, f"{skeleton.name} lacks an //@end"


def _holds(condition: str, values: Mapping[str, object]) -> bool:
    def literal(text: str) -> bool:
        return bool(values[text.removeprefix("not ")]) != text.startswith("not ")

    return any(all(map(literal, term.split(" and "))) for term in condition.split(" or "))


def integer_type(values: Sequence[int]) -> str:
    low, high = min(values, default=0), max(values, default=0)
    return next((name for name, a, b in _INTEGER_TYPES if a <= low and high <= b), "int")


def string(text: str) -> str:
    """A string literal in plain ASCII, with no trigraph."""
    characters = (
        _ESCAPES.get(chr(byte)) or (chr(byte) if 32 <= byte < 127 else f"\\{byte:03o}")
        for byte in encoded(text)
    )
    return '"' + re.sub(r"(?<=\?)\?", r"\\?", "".join(characters)) + '"'


def comment(text: str) -> str:
    """A comment of one line, which nothing in `text` can end."""
    printable = "".join(c if c.isprintable() else " " for c in text)
    return "/* " + re.sub(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)", " ", printable) + " */"


def read_source(path: str) -> Source:
    """A file with C in it. `encoded` gives back each byte that is not UTF-8, as strings need."""
    data, name = read_bytes(path), "<stdin>" if path == "-" else path
    mark, encoding = detect_encoding(data)
    if encoding.replace("-", "").lower().startswith(("utf16", "utf32")):
        return decode(data, name)
    text = data[len(mark) :].decode("utf-8", "surrogateescape")
    return Source(text.replace("\r\n", "\n").replace("\r", "\n"), name)


def encoded(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")
