"""A reading position in a stretch of source, for the readers of patterns and of lexer files."""

import re

from dragonet.text.diagnostics import Note
from dragonet.text.errors import GrammarError
from dragonet.text.source import Span


class Cursor:
    def __init__(self, span: Span) -> None:
        self.source = span.source
        self.text = span.source.text
        self.position = span.start
        self.end = span.end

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
