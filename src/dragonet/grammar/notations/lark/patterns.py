"""Literals and composed terminals to patterns.

The text of a pattern is Lark's to the character, since its length decides the order of terminals.
"""

import re
import sys
from collections.abc import Mapping

from dragonet.grammar.notations.lark.model import Pattern
from dragonet.grammar.notations.lark.syntax import Node
from dragonet.regex.ordered.syntax import widths
from dragonet.support.walk import Walk, walk
from dragonet.text.errors import GrammarError
from dragonet.text.source import Span

MAX_PATTERN = 2_000_000  # characters of a composed terminal

_ESCAPE = re.compile(r'\\(?:\\?"|x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|.)', re.DOTALL)
_SIMPLE_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "f": "\f", '"': '"', '\\"': '\\"'}


def literal_pattern(node: Node) -> Pattern:
    """The pattern of a string, a regular expression or a range."""
    if node.kind == "range":
        for end in node.children:
            if end.span.text.endswith("i") or len(_unescaped(end.span, 1)) != 1:
                raise GrammarError("each end of a range is one character, with no flag", end.span)
        first, last = (end.span.text[1:-1] for end in node.children)
        return Pattern("re", f"[{first}-{last}]")
    raw = node.span.text
    flags = raw[raw.rindex(raw[0]) + 1 :]
    if "\n" in raw and "x" not in flags:
        message = "a regular expression can only go over several lines with the flag x"
        raise GrammarError(message, node.span)
    value = _unescaped(node.span, 1 + len(flags))
    if not value:
        raise GrammarError("a terminal cannot be empty", node.span)
    if raw[0] == '"':
        return Pattern("str", value.replace("\\\\", "\\"), flags, raw)
    return Pattern("re", value, "".join(sorted(set(flags))), raw)


def _unescaped(literal: Span, closing: int) -> str:
    """The inside of a literal. Only the escapes of single characters are replaced."""
    source, start = literal.source, literal.start + 1

    def character(match: re.Match[str]) -> str:
        escape = match[0][1:]
        if escape[0] not in "xuU":
            return _SIMPLE_ESCAPES.get(escape, match[0])
        if len(escape) == 1 or int(escape[1:], 16) > sys.maxunicode:
            span = Span(source, start + match.start(), start + match.end())
            advice = r"\x takes 2 hexadecimal digits, \u takes 4 and \U takes 8"
            raise GrammarError(f"{match[0]} is not the code of a character", span, advice)
        return chr(int(escape[1:], 16))

    text = source.text[start : literal.end - closing]
    return _ESCAPE.sub(character, text) if "\\" in text else text


class Composer:
    """Joins the parts of terminals. `bound` gives the body that each name stands for."""

    def __init__(self, bound: Mapping[Node, Node]) -> None:
        self._bound = bound
        self._patterns: dict[Node, Pattern | None] = {}  # None while it is being composed

    def pattern(self, body: Node) -> Pattern:
        return self._patterns.get(body) or walk(self._terminal(body))

    def _terminal(self, body: Node) -> Walk[Pattern]:
        self._patterns[body] = None
        done: dict[Node, Pattern] = {}
        for node in body.bottom_up():
            if node.kind != "symbol":
                done[node] = _join(node, [done.pop(child) for child in node.children])
            elif (target := self._bound[node]) not in self._patterns:
                done[node] = yield self._terminal(target)
            elif known := self._patterns[target]:
                done[node] = known
            else:
                message = f"the terminal {node.span.text} is recursive, which only a rule can be"
                raise GrammarError(message, node.span)
        self._patterns[body] = done[body]
        return done[body]


def _join(node: Node, parts: list[Pattern]) -> Pattern:
    if node.kind in ("literal", "range"):
        return literal_pattern(node)
    if node.kind == "alias":
        raise GrammarError("a terminal cannot have an alias", node.name.span)
    if node.kind not in ("sequence", "choice"):
        return Pattern("re", f"(?:{parts[0].regexp}){_quantifier(node)}", parts[0].flags)
    if len(parts) <= 1:
        return parts[0] if parts else Pattern("str", "")
    if sum(len(part.value) for part in parts) > MAX_PATTERN:
        message = f"the terminal is over the limit of {MAX_PATTERN:,} characters"
        raise GrammarError(message, node.span)
    if node.kind == "sequence":
        return Pattern("re", "".join(part.regexp for part in parts))
    # `re` takes the first alternative that matches, so those that can be longest go first.
    parts.sort(key=lambda part: (*_widths(part, node.span)[::-1], len(part.value)), reverse=True)
    return Pattern("re", f"(?:{'|'.join(part.regexp for part in parts)})")


def _quantifier(node: Node) -> str:
    if node.kind != "~":
        return "?" if node.kind == "maybe" else node.kind
    check_bounds(node)
    return "{" + ",".join(map(str, node.bounds)) + "}"


def check_bounds(repeat: Node) -> None:
    if not 0 <= repeat.bounds[0] <= repeat.bounds[-1]:
        raise GrammarError("the counts after ~ must rise from 0 or more", repeat.span)


def _widths(pattern: Pattern, span: Span) -> tuple[int, int]:
    """The least and the greatest length of a match."""
    if pattern.kind == "str":
        return len(pattern.value), len(pattern.value)
    try:
        return widths(pattern.regexp)
    except re.error:
        return _widths_by_regex(pattern)
    except (RecursionError, OverflowError):
        raise GrammarError("the terminal is too large for Python's re", span) from None


def _widths_by_regex(pattern: Pattern) -> tuple[int, int]:
    """The module `regex` has more syntax. Whoever compiles the terminal knows if that is meant."""
    try:
        return widths(pattern.regexp, use_regex=True)
    except Exception:  # It is absent, or refuses the pattern too.
        return 1, 1
