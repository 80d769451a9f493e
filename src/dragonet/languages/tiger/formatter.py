"""The layout of Tiger. It respects an author's blank lines, and breaks where it could break."""

import re
from collections.abc import Iterator

from dragonet import Source, Tree
from dragonet.languages.formatting import layout
from dragonet.languages.formatting.layout import KEPT_BREAK, NEW_LINE, SPACE, STEP, Gap, Part, Piece
from dragonet.languages.tiger.parsing import parser

_PRECEDENCE = (("*", "/"), ("+", "-"), ("=", "<>", "<", "<=", ">", ">="), ("&",), ("|",))
_LEVELS = {mark: level for level, marks in enumerate(_PRECEDENCE) for mark in marks}
_OUTDENT = Gap(offset=-STEP, kept_lines=1)
_BETWEEN_STEPS = Gap(kept_lines=2)


def format_text(source: Source) -> str:
    """Raises `ParseError`."""
    return _Layout(parser(), source).lay_out(_comments)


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
        pieces += (part,) if layout.is_word(part, ":") else (SPACE, part)
    return pieces


def _steps(parts: list[Part]) -> list[Piece]:
    """A sequence in its parentheses, for a box that indents by one step."""
    inside = layout.listed(parts[1:-1], _BETWEEN_STEPS, ";")
    return [parts[0], KEPT_BREAK._replace(flat=""), *inside, _OUTDENT._replace(flat=""), parts[-1]]


class _Layout(layout.Syntax):
    def of(self, node: Tree) -> list[Piece]:
        parts = self.parts(node)
        match node.rule:
            case "let":
                return self._let(parts)
            case "if":
                return self._conditional(parts)
            case "sequence" if len(parts) > 3:
                return layout.hanging(*_steps(parts))
            case "function_declaration":
                before, rest = layout.split_at(parts, "(")
                parameters, (closing, *result, body) = layout.split_at(rest, ")")
                head = [*_words(before), *layout.bracketed([*parameters, closing])]
                return layout.hanging(*head, *_words([closing, *result])[1:], *self._body(body))
            case "while" | "for" | "assign" | "variable_declaration":
                return layout.hanging(*_words(parts[:-1]), *self._body(parts[-1]))
            case "binary":
                return self.chain(node, _LEVELS.__getitem__)
            case "call":
                return [parts[0], *layout.bracketed(parts[1:])]
            case "new_record":
                return [parts[0], SPACE, *layout.bracketed(parts[1:])]
            case "record_type":
                return layout.bracketed(parts)
            case "new_array":
                return [*_words(parts[:2]), parts[2], *_words(parts[3:])]
            case "type_declaration" | "array_type" | "typed_name" | "initialiser":
                return _words(parts)
        return list(parts)

    def _opens_beside(self, part: Part) -> bool:
        return layout.rule_of(part) == "sequence" and len(self.parts(part)) > 2

    def _body(self, body: Part) -> list[Piece]:
        """What follows `then`, `do`, `=` or the like. A sequence opens on the same line."""
        if self._opens_beside(body):
            return [SPACE, *layout.stacked(*_steps(self.parts(body)), indent=0)]
        return layout.stacked(KEPT_BREAK, body, indent=0)

    def _let(self, parts: list[Part]) -> list[Piece]:
        (let, *declarations), (in_, *body, end) = layout.split_at(parts, "in")
        pieces: list[Piece] = [let]
        if declarations:
            pieces += (KEPT_BREAK, *layout.apart(NEW_LINE, declarations))
        pieces += (_OUTDENT, in_)
        if body:
            pieces += (KEPT_BREAK, *layout.listed(body, _BETWEEN_STEPS, ";"))
        return layout.hanging(*pieces, _OUTDENT, end)

    def _conditional(self, parts: list[Part]) -> list[Piece]:
        """An `if`, with all its `else if`s in one box."""
        pieces: list[Piece] = []
        while True:
            if_, guard, then, arm, *rest = parts
            pieces += (*_words([if_, guard, then]), *self._body(arm))
            if not rest:
                return layout.hanging(*pieces)
            gap = SPACE._replace(offset=-STEP) if self._opens_beside(arm) else _OUTDENT
            pieces += (gap, rest[0])
            if layout.rule_of(rest[1]) != "if":
                return layout.hanging(*pieces, *self._body(rest[1]))
            pieces.append(SPACE)
            parts = self.parts(rest[1])
