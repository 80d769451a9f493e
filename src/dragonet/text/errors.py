"""The exceptions that bad input raises."""

from collections.abc import Iterable

from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.source import NOWHERE, Span


class DragonetError(Exception):
    """The input is wrong. Made from one message and its place, or from diagnostics."""

    def __init__(
        self, problem: str | Iterable[Diagnostic], span: Span | None = None, *notes: Note | str
    ) -> None:
        if isinstance(problem, str):
            remarks = tuple(Note(note) if isinstance(note, str) else note for note in notes)
            problem = [Diagnostic(problem, span, remarks)]
        self.diagnostics = tuple(problem)
        super().__init__(self.diagnostics)

    @property
    def span(self) -> Span | None:
        """The place of the first diagnostic."""
        return self.diagnostics[0].span

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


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
