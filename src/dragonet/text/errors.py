"""The exceptions that bad input raises. Their base lies lower, since `Source.read` raises it."""

from dragonet.text.diagnostics import Diagnostic
from dragonet.text.diagnostics import DragonetError as DragonetError
from dragonet.text.source import NOWHERE, Span


class GrammarError(DragonetError):
    """A grammar, a token rule or a regular expression is wrong."""


class GrammarWarning(UserWarning):
    """A parser is built, but it may not take the language that its files were written for."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic


class ParseError(DragonetError):
    """A text is not in the language."""

    expected: tuple[str, ...] = ()  # the kinds of token that could have come; `$` is the end

    @property
    def span(self) -> Span:
        """The place of the first diagnostic; if that has none, an empty span of `<nowhere>`."""
        return self.diagnostics[0].span or NOWHERE


class CompileError(DragonetError):
    """A program is well formed, but cannot be compiled or linked."""
