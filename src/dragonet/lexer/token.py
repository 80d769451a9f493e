"""Tokens, as a lexer gives them and as a parse tree holds them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from dragonet.text.source import NOWHERE, Span

if TYPE_CHECKING:
    from dragonet.text.diagnostics import Diagnostic


class Token:
    """A `text` and its `kind`. It equals its text, and any token of the same kind and text."""

    __slots__ = ("_end", "_source", "_start", "kind", "text")
    __match_args__ = ("kind", "text")

    inserted = False

    def __init__(self, kind: str, text: str, span: Span = NOWHERE) -> None:
        self.kind = kind
        self.text = text
        self._source, self._start, self._end = span

    @property
    def span(self) -> Span:
        """Where it stands, with the `line` and the `column`."""
        return tuple.__new__(Span, (self._source, self._start, self._end))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, str):
            return self.text == other
        if not isinstance(other, Token):
            return NotImplemented
        return self.kind == other.kind and self.text == other.text

    def __hash__(self) -> int:
        return hash(self.text)

    def __str__(self) -> str:
        return self.text

    def __format__(self, specification: str) -> str:
        return format(self.text, specification)

    def __int__(self) -> int:
        return int(self.text)

    def __float__(self) -> float:
        return float(self.text)

    def __repr__(self) -> str:
        return f"Token({self.kind!r}, {self.text!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.kind, self.text, self.span)


class InsertedToken(Token):
    """A token that recovery made up. Its span is empty, and its text is a sample of its kind."""

    __slots__ = ()

    inserted = True


class BadToken(Token):
    """Text that no token matches."""

    __slots__ = ("diagnostic",)

    def __init__(self, span: Span, diagnostic: Diagnostic) -> None:
        super().__init__("error", span.text, span)
        self.diagnostic = diagnostic

    def __reduce__(self) -> tuple[Any, ...]:
        return BadToken, (self.span, self.diagnostic)
