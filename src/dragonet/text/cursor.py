"""The reading position under the hand-written readers.

A scanner, or a reader that has none, moves over characters with `Cursor`. A recursive-descent
parser moves over lexemes with `LexemeCursor`.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from dragonet.support.wording import shortened
from dragonet.text.diagnostics import Note
from dragonet.text.errors import DragonetError, GrammarError
from dragonet.text.source import Source, Span


class Cursor:
    def __init__(self, span: Span) -> None:
        self.source, self.position, self.end = span
        self.text = span.source.text

    def peek(self) -> str:
        """The next character, or `""` at the end."""
        return self.text[self.position] if self.position < self.end else ""

    def advance(self) -> str:
        c = self.peek()
        self.position += len(c)
        return c

    def sees(self, *words: str) -> bool:
        return self.text.startswith(words, self.position, self.end)

    def take(self, word: str) -> bool:
        """Pass over `word`, if it is next."""
        found = self.sees(word)
        if found:
            self.position += len(word)
        return found

    def look(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self.text, self.position, self.end)

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Pass over a match of `pattern`, if one is next."""
        found = self.look(pattern)
        if found:
            self.position = found.end()
        return found

    def since(self, start: int) -> Span:
        return Span(self.source, start, self.position)

    def error(self, message: str, start: int, *notes: Note | str) -> GrammarError:
        """An error about the text from `start` up to here, or about the character at `start`."""
        end = max(self.position, min(start + 1, self.end))
        return GrammarError(message, Span(self.source, start, end), *notes)


class Lexeme(NamedTuple):
    kind: str  # punctuation is its own kind, and the last lexeme has the kind "end"
    text: str
    span: Span


def lexemes_of(source: Source, pattern: re.Pattern[str]) -> Iterator[Lexeme]:
    """A lexeme for each match, whose named group is its kind. `mark` is punctuation, or the end."""
    new = tuple.__new__  # It takes half the time of a NamedTuple's constructor.
    for match in pattern.finditer(source.text):
        group = match.lastgroup or ""
        text, span = match[group], new(Span, (source, *match.span(group)))
        yield new(Lexeme, ((text or "end") if group == "mark" else group, text, span))


class LexemeCursor:
    """It asks for a lexeme only when that is needed, so a scanner may raise as it goes."""

    def __init__(self, lexemes: Iterable[Lexeme]) -> None:
        self._rest = iter(lexemes)
        self._ahead: list[Lexeme] = []
        self.current = self.previous = next(self._rest)

    def peek(self, ahead: int) -> Lexeme:
        """The lexeme so many after the current one, or the end."""
        while len(self._ahead) < ahead:
            self._ahead.append(next(self._rest, None) or self.peek(len(self._ahead)))
        return self._ahead[ahead - 1] if ahead else self.current

    def at(self, *kinds: str) -> bool:
        return self.current.kind in kinds

    def take(self) -> Lexeme:
        taken = self.current
        if taken.kind != "end":
            self.previous = taken
            self.current = self._ahead.pop(0) if self._ahead else next(self._rest)
        return taken

    def accept(self, *kinds: str) -> Lexeme | None:
        return self.take() if self.current.kind in kinds else None

    def expect(self, *kinds: str, wanted: str = "") -> Lexeme:
        if self.current.kind not in kinds:
            raise self.unexpected(wanted or f"'{kinds[0]}'")
        return self.take()

    def unexpected(self, wanted: str, *notes: Note | str) -> DragonetError:
        """The error for the current lexeme. A notation may word it in its own way."""
        kind, text, span = self.current
        if kind == "end":
            found, span = "the end of the file", self.after_previous()
        else:
            found = shortened(text.partition("\n")[0], 40)
            found = found if found[0] in "\"'" else f"'{found}'"
        return GrammarError(f"expected {wanted}, found {found}", span, *notes)

    def after_previous(self) -> Span:
        return self.previous.span._replace(start=self.previous.span.end)

    def since(self, first: Lexeme) -> Span:
        """The span of the lexemes taken from `first` on; if none was, of the one before."""
        return self.previous.span if first is self.current else first.span.to(self.previous.span)
