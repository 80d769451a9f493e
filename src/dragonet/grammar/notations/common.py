"""What the readers of grammars share: numbers, escapes, near names and a check of precedence."""

import re
from collections.abc import Iterable, Iterator
from heapq import nsmallest

from dragonet.grammar.model import Level, Symbol
from dragonet.text.cursor import Lexeme
from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.errors import GrammarError
from dragonet.text.source import Span
from dragonet.text.spelling import suggest

_MAX_DIGITS = 10
_MAX_COMPARED = 15


def number_of(lexeme: Lexeme) -> int:
    if len(lexeme.text) > _MAX_DIGITS:
        raise GrammarError("this number is too large", lexeme.span)
    return int(lexeme.text, 16 if lexeme.text[:2] in ("0x", "0X") else 10)


_ESCAPE = re.compile(
    r"\\(?:(?P<octal>[0-7]{1,3})|(?P<hex>x[\da-fA-F]{1,2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})|.)", re.S
)
_ESCAPED = dict(zip("abfnrtv\\\"'?", "\a\b\f\n\r\t\v\\\"'?", strict=True))


def unquote(literal: Lexeme) -> str:
    """The text between the quotes of a literal, with C's escapes replaced."""
    opening = re.search("[\"']", literal.text)
    assert opening is not None
    first, last = opening.end(), literal.text.rindex(opening[0])

    def replace(escape: re.Match[str]) -> str:
        if escape["octal"]:
            return chr(int(escape["octal"], 8))
        if escape["hex"]:
            code = int(escape["hex"][1:], 16)
            if code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF:
                return chr(code)
        elif escape[0][1] in _ESCAPED:
            return _ESCAPED[escape[0][1]]
        start = literal.span.start + first + escape.start()
        place = Span(literal.span.source, start, start + len(escape[0]))
        raise GrammarError(f"{escape[0]} is not an escape", place, r"a backslash is written \\")

    return _ESCAPE.sub(replace, literal.text[first:last])


def did_you_mean(name: str, known: Iterable[str]) -> tuple[Note, ...]:
    # Edit distance is too slow for thousands of names, so a rough measure picks a few first.
    letters = set(name)
    scored = ((len(letters ^ set(word)) + abs(len(word) - len(name)), word) for word in known)
    near = suggest(name, (word for _, word in nsmallest(_MAX_COMPARED, scored)))
    return () if near is None else (Note(f"did you mean {near}?"),)


def repeated_precedence(levels: Iterable[Level]) -> Iterator[Diagnostic]:
    first: dict[str, Symbol] = {}
    for level in levels:
        for symbol in level.symbols:
            if first.setdefault(symbol.name, symbol) is not symbol:
                earlier = Note("it is given here", first[symbol.name].span)
                yield Diagnostic(f"{symbol.name} has a precedence already", symbol.span, (earlier,))
