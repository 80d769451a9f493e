"""What formatters share: from a parse tree to a pretty printer's stream, with every comment.

A language says, for each node, what goes between its parts: gaps and boxes. The tokens themselves
are copied in their order, so that formatting can change nothing but white space.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeAlias

from dragonet import Parser, Source, Token, Tree
from dragonet.languages.formatting.pretty import Begin, Break, End, Item, TrailingComment, render

STEP = 2  # of indentation


class Gap(NamedTuple):
    """What may stand between two tokens. Where a layout names no gap, nothing does."""

    flat: str = " "
    breakable: bool = True
    offset: int = 0  # from the indent of its box
    lines: int = 0  # the least number of line ends
    kept_lines: int = 0  # how many of the author's line ends it keeps


NOTHING = Gap("", breakable=False, offset=2 * STEP)  # the offset serves after a comment
SPACE = NOTHING._replace(flat=" ")
KEPT_BREAK = Gap(kept_lines=1)
NEW_LINE = Gap(lines=1, kept_lines=2)
BLANK_LINE = Gap(lines=2)

Part: TypeAlias = Token | Tree
Piece: TypeAlias = Part | Gap | Begin | End


def aligned(*pieces: Piece) -> list[Piece]:
    """A box whose lines start under its first word, and are filled."""
    return [Begin(0, aligns=True, consistent=False), *pieces, End()]


def stacked(*pieces: Piece, indent: int | None = None) -> list[Piece]:
    """A box that is on one line, or else breaks at every gap. It aligns if it has no `indent`."""
    return [Begin(indent or 0, aligns=indent is None, consistent=True), *pieces, End()]


def hanging(*pieces: Piece) -> list[Piece]:
    """A stacked box whose later lines start one step to the right of its first word."""
    return [Begin(STEP, aligns=True, consistent=True), *pieces, End()]


def apart(gap: Gap, parts: Iterable[Part]) -> list[Piece]:
    pieces: list[Piece] = [piece for part in parts for piece in (gap, part)]
    return pieces[1:]


def listed(parts: Iterable[Part], gap: Gap = KEPT_BREAK, mark: str = ",") -> list[Piece]:
    """Items and the marks between them, with a gap after each mark."""
    pieces: list[Piece] = []
    for part in parts:
        pieces += (part, gap) if is_word(part, mark) else (part,)
    return pieces


def bracketed(parts: list[Part]) -> list[Piece]:
    """A list in its brackets, whose lines start under its first item."""
    return [parts[0], *aligned(*listed(parts[1:-1])), parts[-1]]


def is_word(part: Part, text: str) -> bool:
    return isinstance(part, Token) and part.text == text


def rule_of(part: Part) -> str | None:
    return part.rule if isinstance(part, Tree) else None


def split_at(parts: list[Part], word: str) -> tuple[list[Part], list[Part]]:
    """The parts before the first `word`, and those from it on."""
    at = next(number for number, part in enumerate(parts) if is_word(part, word))
    return parts[:at], parts[at:]


class Syntax:
    """A parsed text, with the tokens that its tree leaves out. Raises `ParseError`."""

    def __init__(self, parser: Parser, source: Source) -> None:
        self.source = source
        self.tree: Part = parser.parse(source)
        self.tokens = list(parser.tokens(source))
        self._numbers = {token.span.start: number for number, token in enumerate(self.tokens)}
        self._after = {token.span.end: number + 1 for number, token in enumerate(self.tokens)}

    def of(self, node: Tree) -> list[Piece]:
        """The parts of a node with the gaps and boxes between them, as a language has them."""
        raise NotImplementedError

    def parts(self, node: Part) -> list[Part]:
        """The subtrees of a node, and all its own tokens."""
        if isinstance(node, Token):
            return [node]
        parts: list[Part] = []
        at = self._numbers[node.span.start]
        for child in node.children:
            if isinstance(child, Tree) and child.span.start < child.span.end:
                parts += (*self.tokens[at : self._numbers[child.span.start]], child)
                at = self._after[child.span.end]
        return parts + self.tokens[at : self._after[node.span.end]]

    def chain(self, node: Tree, level_of: Callable[[str], int]) -> list[Piece]:
        """A binary operation in one box with those of its level in it, however they group."""
        level = level_of(self.parts(node)[1].span.text)
        pieces: list[Piece] = []
        pending: list[Part | list[Piece]] = [node]
        while pending:
            item = pending.pop()
            if isinstance(item, list):
                pieces += item
                continue
            parts = self.parts(item)
            if rule_of(item) == node.rule and level_of(parts[1].span.text) == level:
                pending += (parts[2], [KEPT_BREAK, parts[1], SPACE], parts[0])
            else:
                pieces.append(item)
        return aligned(*pieces)

    def is_one_line(self, node: Part) -> bool:
        source, start, end = node.span
        return source.position(start)[0] == source.position(end)[0]

    def lay_out(self, comments: Callable[[str], Iterable[tuple[int, int]]]) -> str:
        """`comments` gives the start and the end of each comment in a text that has no token."""
        stream = _Stream(self.source.text, comments)
        pending: list[Piece] = [self.tree]
        while pending:
            piece = pending.pop()
            if isinstance(piece, Tree):
                pending += reversed(self.of(piece))
            else:
                stream.add(piece)
        return render(stream.finish())


class _Word(NamedTuple):
    """A comment, or the token after the comments."""

    lines_before: int
    text: str


class _Stream:
    def __init__(self, text: str, comments: Callable[[str], Iterable[tuple[int, int]]]) -> None:
        self.text, self.comments = text, comments
        self.items: list[Item] = []
        self.position = 0  # the end of the last token
        self.gap = NEW_LINE
        self.opened: list[Item] = []  # the boxes that the next token starts

    def add(self, piece: Token | Gap | Begin | End) -> None:
        if isinstance(piece, Token):
            self.items += self._space(self._words(piece.span.start))
            self.items += (*self.opened, piece.text)
            self.position, self.gap, self.opened = piece.span.end, NOTHING, []
        elif isinstance(piece, Gap):
            self.items += self.opened
            self.gap, self.opened = piece, []
        elif isinstance(piece, Begin) or self.opened:
            self.opened.append(piece)
        else:
            self.items.append(piece)

    def finish(self) -> list[Item]:
        self.gap = NEW_LINE
        *comments, _ = self._words(len(self.text))
        return [*self.items, *self._space([*comments, _Word(1, "")])]

    def _words(self, end: int) -> list[_Word]:
        between, at, words = self.text[self.position : end], 0, []
        for start, stop in self.comments(between) if between.strip() else ():
            words.append(_Word(between.count("\n", at, start), between[start:stop].rstrip()))
            at = stop
        return [*words, _Word(between.count("\n", at), "")]

    def _space(self, words: list[_Word]) -> Iterator[Item]:
        """The items between two tokens. A comment stays beside the token on its line."""
        gap, is_first = self.gap, self.position == 0
        if len(words) == 1 and not is_first:
            yield self._break(gap, min(words[0].lines_before, gap.kept_lines))
            return
        line_starts = [number for number, word in enumerate(words) if word.lines_before]
        # The comments before the first line end trail the last token.
        sticks_left = gap.offset < 0 or (not gap.flat and self.text[self.position - 1] not in "([{")
        trailing = line_starts[0] if line_starts else (len(words) - 1) * sticks_left
        if trailing and not is_first:
            text = " ".join(word.text for word in words[:trailing])
            yield f" {text}" if "\n" in text else TrailingComment(text)
            words = words[trailing:]
        for number, (lines, text) in enumerate(words):
            if number > 0:
                yield self._after_comment(gap, lines, is_token=not text)
            elif not is_first:
                own = gap._replace(offset=max(0, gap.offset)) if text else gap
                yield self._break(own, min(lines, max(1, gap.kept_lines)))
            yield text

    def _after_comment(self, gap: Gap, lines: int, is_token: bool) -> Item:
        closes = is_token and gap.offset < 0
        if not lines and not closes:
            return " "
        offset = gap.offset if is_token else max(0, gap.offset)
        return Break("", offset, 1 if closes else min(lines, 2))

    @staticmethod
    def _break(gap: Gap, kept_lines: int) -> Item:
        forced = max(gap.lines, kept_lines)
        return Break(gap.flat, gap.offset, forced) if forced or gap.breakable else gap.flat
