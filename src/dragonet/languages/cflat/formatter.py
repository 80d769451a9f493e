"""The layout of cflat. It respects an author's blank lines, one-line blocks and breaks in lists."""

import re
from collections.abc import Iterator
from itertools import pairwise

from dragonet import Source, Tree
from dragonet.languages.cflat.parsing import parser
from dragonet.languages.cflat.printer import LEVELS
from dragonet.languages.formatting import layout
from dragonet.languages.formatting.layout import KEPT_BREAK, NEW_LINE, SPACE, STEP, Gap, Part, Piece

_COMMENT = re.compile(r"//[^\n]*|/\*.*?\*/", re.DOTALL)
_BESIDE_BRACE = SPACE._replace(offset=-STEP)  # only a comment can break the line there


def format_text(source: Source) -> str:
    """Raises `ParseError`."""
    return _Layout(parser(), source).lay_out(_comments)


def _comments(text: str) -> Iterator[tuple[int, int]]:
    return (match.span() for match in _COMMENT.finditer(text))


def _signature(parts: list[Part]) -> list[Piece]:
    *parameters, arrow, result = parts
    return [*layout.bracketed(parameters), SPACE, arrow, SPACE, result]


def _is_simple(braces: list[Part]) -> bool:
    """Whether a block holds at most one statement, with no block of its own."""
    return len(braces) <= 3 and layout.rule_of(braces[1]) not in ("conditional", "while")


def _braced(braces: list[Part], inside: list[Piece], is_short: bool) -> list[Piece]:
    """For a box that indents by one step."""
    gap = Gap(lines=0 if is_short else 1)
    if len(braces) == 2:
        return [_BESIDE_BRACE, braces[0], gap._replace(flat="", offset=-STEP), braces[1]]
    return [_BESIDE_BRACE, braces[0], gap, *inside, gap._replace(offset=-STEP), braces[-1]]


class _Layout(layout.Syntax):
    def of(self, node: Tree) -> list[Piece]:
        parts = self.parts(node)
        match node.rule, parts:
            case "program", _:
                return self._program(parts)
            case "struct", [keyword, name, *braces]:
                return self._struct(node, [keyword, SPACE, name], braces)
            case "extern", [keyword, name, colon, *rest]:
                return [keyword, SPACE, name, colon, SPACE, *rest]
            case "function", [keyword, name, *rest]:
                signature, braces = layout.split_at(rest, "{")
                head = [keyword, SPACE, name, *_signature(signature)]
                return self._compound(node, [(head, braces)])
            case "signature", _:
                return _signature(parts)
            case "declaration", [name, colon, type_]:
                return [name, colon, SPACE, type_]
            case "let", [keyword, _, *_, semicolon]:
                return [keyword, SPACE, *layout.aligned(*layout.listed(parts[1:-1])), semicolon]
            case (("local" | "assign"), [place, gets, value, *end]):
                return [place, SPACE, gets, SPACE, value, *end]
            case (("return" | "new"), [keyword, *rest]):
                return [keyword, SPACE, *rest]
            case (("conditional" | "while"), _):
                return self._compound(node, list(self._arms(parts)))
            case "select", [guard, question, if_true, colon, if_false]:
                arms = (KEPT_BREAK, question, SPACE, if_true, KEPT_BREAK, colon, SPACE, if_false)
                return layout.stacked(guard, *arms)
            case "binary", _:
                return self.chain(node, LEVELS.__getitem__)
            case "unary", [operator, operand] if layout.is_word(operator, "not"):
                return [operator, SPACE, operand]
            case "call", [callee, *arguments]:
                return [callee, *layout.bracketed(arguments)]
            case "new_array", _:
                return layout.listed(parts, SPACE, ";")
        return list(parts)

    def _program(self, items: list[Part]) -> list[Piece]:
        pieces: list[Piece] = [items[0]]
        for pair in pairwise(items):
            first, second = map(layout.rule_of, pair)
            may_touch = first == second and all(map(self._is_small, pair))
            pieces += (NEW_LINE if may_touch else layout.BLANK_LINE, pair[1])
        return pieces

    def _is_small(self, item: Part) -> bool:
        if layout.rule_of(item) != "function":
            return True
        return _is_simple(layout.split_at(self.parts(item), "{")[1])

    def _struct(self, node: Tree, head: list[Piece], braces: list[Part]) -> list[Piece]:
        is_short = self.is_one_line(node)
        box = layout.stacked if is_short else layout.aligned
        fields = box(*layout.listed(braces[1:-1], Gap(kept_lines=2)))
        return layout.stacked(*head, *_braced(braces, fields, is_short), indent=STEP)

    def _arms(self, parts: list[Part]) -> Iterator[tuple[list[Piece], list[Part]]]:
        """The head and the block of a `while`, or of each arm of an `if` and its `else if`s."""
        lead: list[Piece] = []
        while True:
            keyword, guard, block, *rest = parts
            yield [*lead, keyword, SPACE, guard], self.parts(block)
            if not rest:
                return
            lead, parts = [_BESIDE_BRACE, rest[0], SPACE], self.parts(rest[1])
            if layout.rule_of(rest[1]) == "block":
                yield lead, parts
                return

    def _compound(self, node: Tree, arms: list[tuple[list[Piece], list[Part]]]) -> list[Piece]:
        """It stays on one line if it was, and each of its blocks is simple."""
        is_short = self.is_one_line(node) and all(_is_simple(braces) for _, braces in arms)
        pieces: list[Piece] = []
        for head, braces in arms:
            pieces += (*head, *_braced(braces, layout.apart(NEW_LINE, braces[1:-1]), is_short))
        return layout.stacked(*pieces, indent=STEP)
