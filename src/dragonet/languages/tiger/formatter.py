"""The layout of Tiger. It respects an author's blank lines, and breaks where it could break."""

import re
from collections.abc import Iterator

from dragonet import Source, Tree
from dragonet.languages.formatting.layout import (
    KEPT_BREAK,
    NEW_LINE,
    SPACE,
    STEP,
    Gap,
    Part,
    Piece,
    Syntax,
    aligned,
    apart,
    hanging,
    is_word,
    lay_out,
    listed,
    rule_of,
    split_at,
    stacked,
)
from dragonet.languages.tiger.parsing import parser

_LEVELS = (("*", "/"), ("+", "-"), ("=", "<>", "<", "<=", ">", ">="), ("&",), ("|",))
_OUTDENT = Gap(offset=-STEP, kept_lines=1)
_BETWEEN_STEPS = Gap(kept_lines=2)


def format_text(source: Source) -> str:
    """Raises `ParseError`."""
    syntax = Syntax(parser(), source)
    return lay_out(syntax, _Layout(syntax).of, _comments)


def _comments(text: str) -> Iterator[tuple[int, int]]:
    depth = start = 0
    for mark in re.finditer(r"/\*|\*/", text):
        start = start if depth else mark.start()
        depth += 1 if mark[0] == "/*" else -1
        if not depth:
            yield start, mark.end()


def _words(parts: list[Part]) -> list[Piece]:
    """Parts with a space between them, but none before a colon."""
    pieces: list[Piece] = [parts[0]]
    for part in parts[1:]:
        pieces += (part,) if is_word(part, ":") else (SPACE, part)
    return pieces


def _bracketed(parts: list[Part]) -> list[Piece]:
    return [parts[0], *aligned(*listed(parts[1:-1])), parts[-1]]


def _steps(parts: list[Part]) -> list[Piece]:
    """A sequence in its parentheses, for a box that indents by one step."""
    inside = listed(parts[1:-1], _BETWEEN_STEPS, ";")
    return [parts[0], KEPT_BREAK._replace(flat=""), *inside, _OUTDENT._replace(flat=""), parts[-1]]


class _Layout:
    def __init__(self, syntax: Syntax) -> None:
        self.syntax = syntax

    def of(self, node: Tree) -> list[Piece]:
        parts = self.syntax.parts(node)
        match node.rule:
            case "let":
                return self._let(parts)
            case "if":
                return self._conditional(parts)
            case "sequence" if len(parts) > 3:
                return hanging(*_steps(parts))
            case "function_declaration":
                before, rest = split_at(parts, "(")
                parameters, (closing, *result, body) = split_at(rest, ")")
                head = [*_words(before), *_bracketed([*parameters, closing])]
                return hanging(*head, *_words([closing, *result])[1:], *self._body(body))
            case "while" | "for" | "assign" | "variable_declaration":
                return hanging(*_words(parts[:-1]), *self._body(parts[-1]))
            case "binary":
                return self.syntax.chain(node, _level)
            case "call":
                return [parts[0], *_bracketed(parts[1:])]
            case "new_record":
                return [parts[0], SPACE, *_bracketed(parts[1:])]
            case "record_type":
                return _bracketed(parts)
            case "new_array":
                return [*_words(parts[:2]), parts[2], *_words(parts[3:])]
            case "type_declaration" | "array_type" | "typed_name" | "initialiser":
                return _words(parts)
        return list(parts)

    def _opens_beside(self, part: Part) -> bool:
        return rule_of(part) == "sequence" and len(self.syntax.parts(part)) > 2

    def _body(self, body: Part) -> list[Piece]:
        """What follows `then`, `do`, `=` or the like. A sequence opens on the same line."""
        if self._opens_beside(body):
            return [SPACE, *stacked(*_steps(self.syntax.parts(body)), indent=0)]
        return stacked(KEPT_BREAK, body, indent=0)

    def _let(self, parts: list[Part]) -> list[Piece]:
        (let, *declarations), (in_, *body, end) = split_at(parts, "in")
        pieces: list[Piece] = [let]
        if declarations:
            pieces += (KEPT_BREAK, *apart(NEW_LINE, declarations))
        pieces += (_OUTDENT, in_)
        if body:
            pieces += (KEPT_BREAK, *listed(body, _BETWEEN_STEPS, ";"))
        return hanging(*pieces, _OUTDENT, end)

    def _conditional(self, parts: list[Part]) -> list[Piece]:
        """An `if`, with all its `else if`s in one box."""
        pieces: list[Piece] = []
        while True:
            if_, guard, then, arm, *rest = parts
            pieces += (*_words([if_, guard, then]), *self._body(arm))
            if not rest:
                return hanging(*pieces)
            gap = SPACE._replace(offset=-STEP) if self._opens_beside(arm) else _OUTDENT
            pieces += (gap, rest[0])
            if rule_of(rest[1]) != "if":
                return hanging(*pieces, *self._body(rest[1]))
            pieces.append(SPACE)
            parts = self.syntax.parts(rest[1])


def _level(operator: str) -> int:
    return next(level for level, operators in enumerate(_LEVELS) if operator in operators)
