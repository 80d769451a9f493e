"""Backslash escapes in the literals of C and OCaml, read and written."""

import re

from dragonet.regex.syntax.charset import LAST_CODE_POINT, CharSet

_CONTROLS = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))

C_ESCAPE = re.compile(r"\\(?:(?P<o>[0-7]{1,3})|x(?P<x>[0-9A-Fa-f]{1,2})|(?P<c>.))", re.DOTALL)
OCAML_ESCAPE = re.compile(
    r"""\\(?: (?P<d>[0-9]{3}) | o(?P<o>[0-7]{3}) | x(?P<x>[0-9A-Fa-f]{2})
            | u\{(?P<u>[0-9A-Fa-f]{1,6})\} | (?P<line>\r?\n[ \t]*) | (?P<c>.) )""",
    re.DOTALL | re.VERBOSE,
)
_BASES = {"o": 8, "d": 10, "x": 16, "u": 16}

FIRST_BYTE = 0xDC00  # Added to a byte beyond ASCII, it gives a code point that is no character.


def meaning(escape: re.Match[str]) -> str:
    """The text that a match of `C_ESCAPE` or `OCAML_ESCAPE` stands for."""
    form = escape.lastgroup or "c"
    if form in _BASES:
        return chr(min(int(escape[form], _BASES[form]), LAST_CODE_POINT))
    return "" if form == "line" else _CONTROLS.get(escape["c"], escape["c"])


def byte_meaning(escape: re.Match[str]) -> str:
    """The same, but that a number from 128 to 255 stands for a byte."""
    text = meaning(escape)
    is_byte = escape.lastgroup in ("o", "d", "x") and "\x80" <= text <= "\xff"
    return chr(FIRST_BYTE + ord(text)) if is_byte else text


def quote(text: str, mark: str = '"') -> str:
    """`text` as a literal. With single quotes, it is yacc's name for a one-character token."""
    return mark + "".join(_escaped(c, mark) for c in text) + mark


def _escaped(c: str, mark: str) -> str:
    if c in (mark, "\\"):
        return "\\" + c
    return c if c.isprintable() else ascii(c)[1:-1]


def byte_range(first: str, last: str) -> CharSet:
    """A range in a tool that reads bytes. One with every UTF-8 lead byte means all beyond ASCII."""
    if ord(first) < FIRST_BYTE < ord(last) <= FIRST_BYTE + 0xFF:
        return CharSet.between(first, last) - CharSet([(0x80, FIRST_BYTE + 0x7F)])
    if first <= "\xc2" and "\xf4" <= last <= "\xff":
        last = chr(LAST_CODE_POINT)
    return CharSet.between(first, last)
