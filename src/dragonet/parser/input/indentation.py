"""The off-side rule, as a hook: a stack of indentations turns line starts into brackets."""

import re
from collections.abc import Generator, Iterable, Iterator
from itertools import chain

from dragonet.lexer.tables.model import ScannerTables
from dragonet.lexer.token import BadToken, Token
from dragonet.parser.input.brackets import Brackets
from dragonet.parser.input.hooks import RUNNING
from dragonet.parser.input.streams import ScannerStream
from dragonet.parser.trees.tree import make_token
from dragonet.text.diagnostics import Diagnostic

_CONTINUATION = r"[ \t\f]*(?:\\(?:\r\n?|\n)[ \t\f]*)+"


class Indenter:
    """A hook that makes the tokens NEWLINE, INDENT and DEDENT, as Python's lexer does.

    The grammar declares them with `%token`, and skips all white space and comments. Lines are
    joined inside brackets, and after a backslash that is skipped. A Lark grammar may have a pattern
    for NEWLINE instead. One `Indenter` serves any number of parses.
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
        layout = _Layout(self._newline, self._indent, self._dedent, Brackets(self._nesting))
        return layout.tokens(iter(tokens))


class _Layout:
    """The blocks and brackets that are open in one text."""

    def __init__(self, newline: str, indent: str, dedent: str, brackets: Brackets) -> None:
        self._newline, self._indent, self._dedent = newline, indent, dedent
        self._brackets = brackets
        self._stream: ScannerStream | None = None  # None outside a parse
        # For each block its margin. After a line at an odd margin it has that one too.
        self._blocks = [[""]]
        self._heads: set[str] = set()  # the kinds that have ended a line before a block
        self._open: list[int] = []  # the offsets of brackets
        # What recovery needs.
        self._joined: tuple[Token, Token] | None = None  # around the last line end in brackets
        self._present: Token | None = None  # the last token given inside brackets
        self._opened: tuple[Token, list[str]] | None = None  # the last INDENT, and its block
        self._ends: dict[int, int] | None = None  # see `Brackets.ends`
        self._suspect: int | None = None  # a bracket in which a line like a statement was refused

    def tokens(self, tokens: Iterator[Token]) -> Iterator[Token]:
        if (first := next(tokens, None)) is None:
            return
        reader = None
        if (parse := RUNNING.get()) and parse.stream.source is first._source:
            self._stream = parse.stream
            tables = parse.stream.automaton.tables
            if tables.patterns and self._newline in tables.rule_names:
                yield from self._scanned_lines(chain([first], tokens), tables)
                return
            parse.listeners.append(self._after_error)
            reader = parse.reader if tokens is parse.tokens else None
        last = yield from self._lines(None, chain([first], tokens))
        # In the context after NEWLINE, text that was skipped at the end may prove to be a token.
        while reader and (first := next(tokens := reader.tokens(), None)):
            if not re.search("[\r\n]", first._source.text[last._end : first._start]):
                break
            last = yield from self._lines(last, chain([first], tokens))
        yield from (_after(last, self._dedent) for _ in self._blocks[1:])

    def _scanned_lines(self, tokens: Iterator[Token], tables: ScannerTables) -> Iterator[Token]:
        """As in Lark: the scanner makes each NEWLINE, which takes the next line's indentation."""
        steps = {re.escape(text): step for text, step in self._brackets.nesting.items()}
        patterns = zip(tables.rule_names, tables.patterns, strict=False)
        nesting = {kind: steps[pattern] for kind, pattern in patterns if pattern in steps}
        depth = 0
        for token in tokens:
            if token.kind != self._newline:
                yield token
                depth = max(0, depth + nesting.get(token.kind, 0))
            elif not depth:
                yield token
                if "\n" in token.text:
                    is_last = token._end == len(token._source.text)
                    margin = "" if is_last else _margin_in(token.text)
                    yield from self._move(token, _after(token, ""), margin)
        yield from (_after(token, self._dedent) for _ in self._blocks[1:])

    def _lines(
        self, previous: Token | None, tokens: Iterator[Token]
    ) -> Generator[Token, None, Token]:
        """From the start of a line to the last NEWLINE. Returns the last of `tokens`."""
        nesting, open_ = self._brackets.nesting, self._open
        verdicts: dict[tuple[str, str], bool] = {}  # whether a kind and a text make a bracket
        last = None
        for token in tokens:
            if last is None:
                yield from self._move(previous, token, _margin(previous, token))
            elif token._start > last._end:
                gap = token._source.text[last._end : token._start]
                if ("\n" in gap or "\r" in gap) and not _is_continuation(gap):
                    if open_ and self._ends is not None and self._is_outdented(token):
                        self._forget_unclosed(token)
                    if open_:
                        self._joined = last, token
                    else:
                        yield _after(last, self._newline)
                        yield from self._move(last, token, _margin(last, token))
            if open_:
                self._present = token
            yield token  # Only now is it final: under `%contextual` it may be scanned again.
            if token.text in nesting:
                if (key := (token.kind, token.text)) not in verdicts:
                    verdicts[key] = self._brackets.is_bracket(token, self._stream)
                if verdicts[key] and nesting[token.text] > 0:
                    open_.append(token._start)
                elif verdicts[key] and open_:
                    open_.pop()
            last = token
        open_.clear()
        assert last
        yield _after(last, self._newline)
        return last

    def _move(self, last: Token | None, first: Token, margin: str) -> Iterator[Token]:
        """The tokens that lead to the margin of the line that begins with `first`."""
        blocks = self._blocks
        present = blocks[-1][-1]
        if margin == present:
            return
        before = first.span._replace(end=first.span.start)
        may_be_same = last is not None and margin in blocks[-1] and last.kind not in self._heads
        if last is None or (margin.startswith(present) and not may_be_same):
            blocks.append([margin])
            self._heads.add(last.kind if last else "")
            self._opened = Token(self._indent, "", before), blocks[-1]
            yield self._opened[0]
            return
        is_known = any(margin in block for block in reversed(blocks))
        if not is_known:
            mixed = "\t" in margin + present and " " in margin + present
            message = "this line is indented like no line around it"
            message += "; tabs and spaces differ" if mixed else ""
            yield BadToken(before, Diagnostic(message, first.span))
        # A line at an odd margin joins the outermost block that is indented further.
        while len(blocks) > 1 and margin not in blocks[-1]:
            if not is_known and not blocks[-2][-1].startswith(margin):
                break
            blocks.pop()
            yield _after(last, self._dedent)
        blocks[-1] = [blocks[-1][0], margin]

    def _after_error(self, token: Token) -> list[Token]:
        """Give up a block that is refused, and brackets that are never closed."""
        if self._opened and self._opened[0] is token and self._opened[1] is self._blocks[-1]:
            margin = self._blocks.pop()[-1]
            self._blocks[-1] = [self._blocks[-1][0], margin]
        if self._ends is None and self._stream:
            self._ends = self._brackets.ends(self._stream)
        if not self._open:
            return []
        present = self._present or token
        outermost = self._open[0]
        if self._brackets.nesting.get(token.text, 0) >= 0 and self._is_outdented(token):
            # The second time, it is likelier that its partner is another mistake.
            if self._suspect == outermost:
                self._open.clear()
            self._suspect = outermost
        self._forget_unclosed(present)
        match self._joined:
            case last, first if (
                first is present and first._start == token._start and not self._open
            ):
                return [_after(last, self._newline), *self._move(last, first, _margin(last, first))]
        return []

    def _forget_unclosed(self, token: Token) -> None:
        ends, here = self._ends or {}, token._start
        while self._open and ends.get(self._open[-1], here) < here:
            self._open.pop()

    def _is_outdented(self, token: Token) -> bool:
        """Whether `token` begins a line that is indented no further than its statement."""
        text, start = token._source.text, token._start
        width = len(self._blocks[-1][-1])
        return bool(re.search(r"[\r\n][ \t]*\Z", text[max(0, start - width - 1) : start]))


def _margin(last: Token | None, first: Token) -> str:
    """The white space that begins the line of `first`."""
    return _margin_in(first._source.text[last._end if last else 0 : first._start])


def _margin_in(gap: str) -> str:
    """That of the last line of a text. A form feed cancels what is before it."""
    line = gap[max(gap.rfind("\n"), gap.rfind("\r")) + 1 :]
    return line[: len(line) - len(line.lstrip())].rpartition("\f")[2]


def _is_continuation(gap: str) -> bool:
    """Whether a backslash takes back each line end in skipped text."""
    return "\\" in gap and bool(re.fullmatch(_CONTINUATION, gap))


def _after(token: Token, kind: str) -> Token:
    return make_token(kind, token._source, token._end, token._end)
