"""The off-side rule, as a hook: a stack of indentations turns line starts into brackets."""

import re
from collections.abc import Iterable, Iterator

from dragonet.parser.tree import BadToken, Token, make_token
from dragonet.text.diagnostics import Diagnostic

_CONTINUATION = r"[ \t]*(?:\\(?:\r\n?|\n)[ \t]*)+"


class Indenter:
    """A hook that makes the tokens NEWLINE, INDENT and DEDENT, as Python's lexer does.

    The grammar declares them with `%token`, and skips all white space and comments. Lines are
    joined inside brackets, and after a backslash that is skipped. One `Indenter` serves any number
    of parses.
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
        last = None
        for token in tokens:
            gap = token._source.text[last._end if last else 0 : token._start]
            if depth == 0 and (last is None or _breaks_line(gap)):
                if last:
                    yield _after(last, self._newline)
                line = gap[max(gap.rfind("\n"), gap.rfind("\r")) + 1 :]
                margin = line[: len(line) - len(line.lstrip())]
                if margin != margins[-1]:
                    yield from self._move(margins, margin, last, token)
            yield token
            if token.text in self._nesting:
                depth = max(0, depth + self._nesting[token.text])
            last = token
        if last:
            yield _after(last, self._newline)
            yield from (_after(last, self._dedent) for _ in margins[1:])

    def _move(
        self, margins: list[str], margin: str, last: Token | None, first: Token
    ) -> Iterator[Token]:
        """The tokens that lead to the new `margin` of the line that begins with `first`."""
        before = first.span._replace(end=first.span.start)
        if margin.startswith(margins[-1]):
            margins.append(margin)
            yield Token(self._indent, "", before)
        elif last and margin in margins:
            while margins[-1] != margin:
                margins.pop()
                yield _after(last, self._dedent)
        else:
            mixed = "\t" in margin + margins[-1] and " " in margin + margins[-1]
            message = "this line is indented like no line around it"
            message += "; tabs and spaces differ" if mixed else ""
            yield BadToken(before, Diagnostic(message, first.span))


def _breaks_line(gap: str) -> bool:
    """Whether skipped text has a line end that no backslash takes back."""
    if "\n" not in gap and "\r" not in gap:
        return False
    return "\\" not in gap or not re.fullmatch(_CONTINUATION, gap)


def _after(token: Token, kind: str) -> Token:
    return make_token(kind, token._source, token._end, token._end)
