"""The off-side rule, as a hook: a stack of indentations turns line starts into brackets."""

from collections.abc import Iterable, Iterator

from dragonet.parser.tree import BadToken, Token
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.source import Span


class Indenter:
    """A hook that makes the tokens NEWLINE, INDENT and DEDENT, as Python's lexer does.

    The grammar declares them with `%token`, and skips all white space and comments. Lines inside
    brackets are joined. One `Indenter` serves any number of parses.
    """

    def __init__(
        self,
        newline: str = "NEWLINE",
        indent: str = "INDENT",
        dedent: str = "DEDENT",
        *,
        opening: Iterable[str] = "([{",
        closing: Iterable[str] = ")]}",
    ) -> None:
        self._newline, self._indent, self._dedent = newline, indent, dedent
        self._nesting = dict.fromkeys(opening, 1) | dict.fromkeys(closing, -1)

    def __call__(self, tokens: Iterator[Token]) -> Iterator[Token]:
        margins = [""]
        depth = 0
        end = None  # of the last token
        for token in tokens:
            source, start, _ = token.span
            gap = source.text[end or 0 : start]
            line_start = max(gap.rfind("\n"), gap.rfind("\r")) + 1
            if depth == 0 and (line_start or end is None):
                if end is not None:
                    yield Token(self._newline, "")
                line = gap[line_start:]
                yield from self._move(margins, line[: len(line) - len(line.lstrip())], token.span)
            yield token
            depth = max(0, depth + self._nesting.get(token.text, 0))
            end = token.span.end
        if end is not None:
            yield Token(self._newline, "")
        yield from (Token(self._dedent, "") for _ in margins[1:])

    def _move(self, margins: list[str], margin: str, first: Span) -> Iterator[Token]:
        """The tokens that lead to the `margin` of a line that begins with `first`."""
        if margin != margins[-1] and margin.startswith(margins[-1]):
            margins.append(margin)
            yield Token(self._indent, "", first._replace(end=first.start))
        elif margin in margins:
            while margins[-1] != margin:
                margins.pop()
                yield Token(self._dedent, "")
        else:
            mixed = "\t" in margin + margins[-1] and " " in margin + margins[-1]
            message = "this line is indented like no line around it"
            message += "; tabs and spaces differ" if mixed else ""
            yield BadToken(first._replace(end=first.start), Diagnostic(message, first))
