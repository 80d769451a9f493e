"""What the readers share: the words of a grammar file, a cursor over them, and their escapes."""

import re
from collections.abc import Iterable, Iterator, Sequence
from heapq import nsmallest
from typing import NamedTuple

from dragonet.grammar.model import Level, Symbol
from dragonet.support.wording import shortened
from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.errors import GrammarError
from dragonet.text.source import Span
from dragonet.text.spelling import suggest

MAX_ERRORS = 100
_MAX_DIGITS = 10
_MAX_COMPARED = 15


class Lexeme(NamedTuple):
    kind: str  # punctuation is its own kind
    text: str
    span: Span

    def describe(self) -> str:
        if self.kind == "end":
            return "the end of the file"
        text = shortened(self.text.partition("\n")[0], 40)
        return text if text[0] in "\"'" else f"'{text}'"


class Cursor:
    """A place in a list of lexemes, whose last is of the kind `end`."""

    def __init__(self, lexemes: Sequence[Lexeme]) -> None:
        self._lexemes = lexemes
        self.index = 0

    def peek(self, ahead: int = 0) -> Lexeme:
        return self._lexemes[min(self.index + ahead, len(self._lexemes) - 1)]

    @property
    def previous(self) -> Lexeme:
        return self._lexemes[self.index - 1]

    def at(self, *kinds: str) -> bool:
        return self._lexemes[self.index].kind in kinds

    def take(self) -> Lexeme:
        lexeme = self._lexemes[self.index]
        if lexeme.kind != "end":
            self.index += 1
        return lexeme

    def accept(self, *kinds: str) -> Lexeme | None:
        return self.take() if self.at(*kinds) else None

    def expect(self, wanted: str, *kinds: str) -> Lexeme:
        if not self.at(*kinds):
            raise self.unexpected(wanted)
        return self.take()

    def unexpected(self, wanted: str, *notes: Note | str) -> GrammarError:
        found = self.peek()
        span = self.after_previous() if found.kind == "end" and self.index else found.span
        return GrammarError(f"expected {wanted}, found {found.describe()}", span, *notes)

    def after_previous(self) -> Span:
        span = self.previous.span
        return Span(span.source, span.end, span.end)

    def span_since(self, index: int) -> Span:
        """The span of the lexemes taken since `index`; if none was, of the one before."""
        if index == self.index:
            return self.previous.span
        return self._lexemes[index].span.to(self.previous.span)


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
    likely = nsmallest(
        _MAX_COMPARED,
        known,
        key=lambda word: (
            len(letters.symmetric_difference(word)) + abs(len(word) - len(name)),
            word,
        ),
    )
    near = suggest(name, likely)
    return () if near is None else (Note(f"did you mean {near}?"),)


def in_order(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """The first diagnostics of a file, by their places."""
    distinct = dict.fromkeys(diagnostics)
    return sorted(distinct, key=lambda d: d.span.start if d.span else 0)[:MAX_ERRORS]


def repeated_precedence(levels: Iterable[Level]) -> Iterator[Diagnostic]:
    first: dict[str, Symbol] = {}
    for level in levels:
        for symbol in level.symbols:
            if first.setdefault(symbol.name, symbol) is not symbol:
                earlier = Note("it is given here", first[symbol.name].span)
                yield Diagnostic(f"{symbol.name} has a precedence already", symbol.span, (earlier,))
