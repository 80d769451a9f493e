"""The layout of `.ebnf` files. Only white space changes, so comments and meaning are kept.

The author's line breaks stay. Spacing and indentation are made regular, a line that is too long
is broken before each `|`, and `=`, `->` and comments are aligned with their neighbours.
"""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from dragonet.grammar.notations.ebnf.syntax import CLOSERS, parse
from dragonet.support.terminal import display_width
from dragonet.text.cursor import Lexeme
from dragonet.text.diagnostics import in_order
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source

WIDTH = 100

_LINE_END = re.compile(r"\r\n?|\n")
_TIGHT_BEFORE = ("?", "*", "+", ":", ")")
_TIGHT_AFTER = (":", "(")


class _Word(NamedTuple):
    kind: str
    text: str
    breaks: int  # line ends between it and the word before
    depth: int  # of the brackets around it


class _Line(NamedTuple):
    code: str
    label: str = ""  # from the last `->` on, if the line has one alternative
    comment: str = ""


def format_grammar(source: Source) -> str:
    """The text of an `.ebnf` file, laid out. Raises `GrammarError` if its syntax is wrong."""
    syntax = parse(source)
    if syntax.errors:
        raise GrammarError(in_order(syntax.errors))
    paragraphs: list[list[list[_Word]]] = []
    for statement in _statements(_words(syntax.lexemes[:-1])):
        if not paragraphs or statement[0].breaks > 1:
            paragraphs.append([])
        paragraphs[-1].append(statement)
    return "\n".join(map(_paragraph, paragraphs))


def _words(lexemes: list[Lexeme]) -> Iterator[_Word]:
    end = depth = 0
    for kind, text, span in lexemes:
        breaks = len(_LINE_END.findall(span.source.text, end, span.start))
        depth -= kind in CLOSERS.values()
        yield _Word(kind, text.rstrip(), breaks, depth)
        depth += kind in CLOSERS
        end = span.end


def _statements(words: Iterator[_Word]) -> list[list[_Word]]:
    """Each statement with the comment after it, and each comment between statements."""
    statements: list[list[_Word]] = []
    is_open = False
    for word in words:
        if not statements or not (is_open or (word.kind == "comment" and not word.breaks)):
            statements.append([])
        statements[-1].append(word)
        if word.kind != "comment":
            is_open = word.kind != ";"
    return statements


def _paragraph(statements: list[list[_Word]]) -> str:
    heads = [_head(statement) for statement in statements]
    column = max(display_width(_join(head)) for head in heads)
    lines: list[_Line] = []
    for head, statement in zip(heads, statements, strict=True):
        lines += _align_labels(_lay_out(head, statement[len(head) :], column))
    return "".join(line + "\n" for line in _align_comments(lines))


def _head(statement: list[_Word]) -> list[_Word]:
    """What stands before the `=` of a rule or a token."""
    kinds = [word.kind for word in statement[:3]]
    if kinds[:2] == ["name", "="]:
        return statement[:1]
    return statement[:2] if kinds == ["?", "name", "="] else []


def _lay_out(head: list[_Word], body: list[_Word], column: int) -> list[_Line]:
    margin = column + 1 if head else display_width(body[0].text) - 1
    lead = _pad(_join(head), margin) if head else ""
    lines: list[_Line] = []
    for row in _rows(body):
        width = (margin if head else 0) + display_width(_join(_code(row)))
        for part in _broken(row) if width > WIDTH else [row]:
            if lines:
                kind, depth = part[0].kind, part[0].depth
                outdented = kind in ("|", ";") or (kind == "comment" and not depth)
                lead = " " * (margin + 2 * depth + (0 if outdented else 2))
            lines.append(_line(lead, part))
    return lines


def _rows(words: list[_Word]) -> list[list[_Word]]:
    """Split a statement where its author did. A `|` that ended a line begins the next."""
    rows = [[words[0]]]
    for previous, word in pairwise(words):
        clings = previous.kind in ("=", "->", ":") or word.kind in (";", "?", "*", "+", ":", "=")
        if previous.kind == "comment" or (word.breaks and (word.kind == "comment" or not clings)):
            rows.append([])
        rows[-1].append(word)
    for row, following in pairwise(rows):
        last = len(_code(row)) - 1
        continues = following[0].kind not in ("comment", "|", ";", *CLOSERS.values())
        if last > 0 and row[last].kind == "|" and row[last - 1].kind not in "|=" and continues:
            following.insert(0, row.pop(last))
    return rows


def _broken(row: list[_Word]) -> list[list[_Word]]:
    """A line for each alternative that is outside all brackets."""
    parts: list[list[_Word]] = []
    for word in row:
        if not parts or (word.kind == "|" and not word.depth):
            parts.append([])
        parts[-1].append(word)
    return parts


def _line(lead: str, row: list[_Word]) -> _Line:
    code = _code(row)
    if not code:
        return _Line(lead + row[0].text)
    comment = row[-1].text if len(code) < len(row) else ""
    arrows = [index for index, word in enumerate(code) if word.kind == "->"]
    if len(arrows) == 1 and arrows[0] > 0 and len(_broken(code)) == 1:
        return _Line(lead + _join(code[: arrows[0]]), _join(code[arrows[0] :]), comment)
    return _Line(lead + _join(code), comment=comment)


def _code(row: list[_Word]) -> list[_Word]:
    return row[:-1] if row[-1].kind == "comment" else row


def _join(words: list[_Word]) -> str:
    pieces = [word.text for word in words[:1]]
    for index, (previous, word) in enumerate(pairwise(words)):
        marks_rule = index == 0 and previous.kind == "?" and word.kind == "name"
        tight = marks_rule or previous.kind in _TIGHT_AFTER or word.kind in _TIGHT_BEFORE
        pieces.append(word.text if tight else " " + word.text)
    return "".join(pieces)


def _align_labels(lines: list[_Line]) -> list[_Line]:
    """Join code and labels. A line that is too long to share a column sets none."""
    labelled = [line for line in lines if line.label]
    room = WIDTH - 1 - max((display_width(line.label) for line in labelled), default=0)
    widths = (display_width(line.code) for line in labelled)
    column = max((width for width in widths if width <= room), default=0)
    return [
        _Line(f"{_pad(code, column)} {label}" if label else code, comment=comment)
        for code, label, comment in lines
    ]


def _align_comments(lines: list[_Line]) -> Iterator[str]:
    for is_commented, group in groupby(lines, lambda line: bool(line.comment)):
        run = list(group)
        column = max(display_width(line.code) for line in run)
        for code, _, comment in run:
            yield f"{_pad(code, column)}  {comment}" if is_commented else code


def _pad(text: str, width: int) -> str:
    return text + " " * (width - display_width(text))
