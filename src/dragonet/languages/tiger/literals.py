"""The values of number and string tokens, and the spelling of a string."""

import re

from dragonet import Diagnostic, Note, Span, Token
from dragonet.lir import MAX_INT

UNCLOSED_STRING = "this string is never closed"

_LETTERS = {"n": "\n", "t": "\t", '"': '"', "\\": "\\"}
_ESCAPES = r"the escapes are \n, \t, \", \\, \ddd, \^c, and white space between two backslashes"
_PIECE = r"""(?x) (?P<plain> [^"\\]+ ) | (?P<quote> " ) | (?P<gap> \\ [ \t\r\n\f]+ \\ )
    | \\ (?P<letter> [nt"\\] ) | \\ (?P<decimal> [0-9]{3} ) | \\ \^ (?P<control> [?@-_a-z] )
    | (?P<wrong> \\ (?: [0-9]+ | \^? [^"\r\n]? ) )"""


def number_value(token: Token, errors: list[Diagnostic]) -> int:
    digits = token.text.lstrip("0") or "0"
    if len(digits) <= len(str(MAX_INT)) and int(digits) <= MAX_INT:
        return int(digits)
    errors.append(Diagnostic(f"this number is too large; the largest is {MAX_INT}", token.span))
    return MAX_INT


def string_value(token: Token, errors: list[Diagnostic]) -> bytes:
    """A character of the source stands for its bytes in UTF-8."""
    source, start, end = token.span
    if token.inserted:
        return b""
    value = bytearray()
    for piece in re.compile(_PIECE).finditer(source.text, start + 1, end):
        span = Span(source, *piece.span())
        text = piece[piece.lastgroup or 0]
        match piece.lastgroup:
            case "quote":
                return bytes(value)
            case "plain":
                value += text.encode(errors="replace")
            case "letter":
                value += _LETTERS[text].encode()
            case "control":
                value.append(ord(text.upper()) ^ 64)
            case "decimal" if int(text) < 256:
                value.append(int(text))
            case "decimal":
                errors.append(Diagnostic(f"the escape '\\{text}' is above 255", span))
            case "wrong":
                errors.append(Diagnostic(f"'{text}' is not an escape", span, (Note(_ESCAPES),)))
    note = Note(r"a string ends on its line; write \n for a new line in it")
    errors.append(Diagnostic(UNCLOSED_STRING, Span(source, start, start + 1), (note,)))
    return bytes(value)


_SPELLINGS = {
    **{byte: f"\\{byte:03}" for byte in range(256) if not 32 <= byte < 127},
    **{ord(character): f"\\{letter}" for letter, character in _LETTERS.items()},
}


def string_literal(value: bytes) -> str:
    return f'"{value.decode("latin-1").translate(_SPELLINGS)}"'
