"""The tokens of LIR's text form. White space only parts them, and `//` starts a comment."""

import re
from collections.abc import Collection, Iterator

from dragonet.lir.names import NAME
from dragonet.text.errors import ParseError
from dragonet.text.source import Source, Span
from dragonet.text.spelling import describe_character, suggest

_TOKEN = re.compile(
    rf"""(?: [ \t\r\n\f]++ | //[^\r\n]*+ )*+
    (?: (?P<name>{NAME}) | (?P<word>\${NAME}) | (?P<number>-?[0-9]+)
      | (?P<string>"(?:[^"\\\r\n]++|\\.)*+") | (?P<mark>->|::|.|\Z) )""",
    re.VERBOSE,
)


class Tokens:
    """A cursor. The current token has a `kind`, which is a group of `_TOKEN`, and a `text`."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.matches = _TOKEN.finditer(source.text)
        self.current = self.previous = next(self.matches)
        self.kind = self.current.lastgroup or ""
        self.text = self.current[self.kind]

    def take(self) -> str:
        taken = self.text
        self.previous = self.current
        self.current = current = next(self.matches, self.current)
        self.kind = kind = current.lastgroup or ""
        self.text = current[kind]
        return taken

    def peek(self) -> str:
        following = _TOKEN.match(self.source.text, self.current.end())
        return following[following.lastgroup or ""] if following else ""

    def accept(self, text: str) -> bool:
        if self.text != text:
            return False
        self.take()
        return True

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.unexpected(f"'{text}'")

    def name(self, wanted: str = "a name") -> str:
        if self.kind != "name":
            raise self.unexpected(wanted)
        return self.take()

    def one_of(self, words: Collection[str], wanted: str = "") -> str:
        if self.text not in words:
            raise self.unexpected(wanted or f"one of {', '.join(words)}", words)
        return self.take()

    def separated(self, closer: str) -> Iterator[None]:
        """Yield at each item of a list with commas, and stop before `closer`."""
        if self.text != closer:
            yield
            while self.accept(","):
                yield

    def span(self) -> Span:
        return Span(self.source, *self.current.span(self.kind))

    def span_from(self, start: int) -> Span:
        return Span(self.source, start, self.previous.end())

    def unexpected(self, wanted: str, words: Collection[str] = ()) -> ParseError:
        if self.text == '"':
            return ParseError("this string is not closed", self.span())
        if not self.text:
            found = "the end of the file"
        elif len(self.text) == 1:
            found = describe_character(self.text)
        else:
            found = f"'{self.text[:40]}'"
        near = suggest(self.text, words)
        hint = f"; did you mean '{near}'?" if near else ""
        return ParseError(f"expected {wanted}, found {found}{hint}", self.span())
