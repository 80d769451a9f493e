"""The syntax tree of a `.lark` file."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeAlias

from dragonet.text.source import Span


class Name(str):
    """One use of a symbol. Two uses are equal if they are spelled alike."""

    __slots__ = ("filter_out", "is_terminal", "span")
    span: Span
    is_terminal: bool
    filter_out: bool

    @staticmethod
    def of(text: str, span: Span, is_terminal: bool = False, filter_out: bool = False) -> Name:
        name = Name(text)
        name.span, name.is_terminal, name.filter_out = span, is_terminal, filter_out
        return name


Kind: TypeAlias = Literal[
    "choice",  # of sequences and aliases; also of the choices that `%extend` adds
    "alias",  # a sequence, with the `name` after its arrow
    "sequence",
    "?",
    "*",
    "+",
    "~",  # with `bounds`
    "maybe",  # a choice in square brackets
    "symbol",  # with a `name`
    "template",  # with a `name`; the children are the arguments
    "literal",  # the text of its span is a string or a regular expression
    "range",  # of two literals
]


class Node:
    """A part of the right side of a definition."""

    __slots__ = ("bounds", "children", "kind", "name", "span")
    name: Name
    bounds: tuple[int, ...]  # one number or two

    def __init__(self, kind: Kind, children: list[Node], span: Span) -> None:
        self.kind = kind
        self.children = children
        self.span = span

    def bottom_up(self) -> list[Node]:
        """All the nodes, deepest first and then from the left. Lark numbers them in this order."""
        nodes = [self]
        for node in nodes:
            if node.children:
                nodes += node.children[::-1]
        return nodes[::-1]


class Definition(NamedTuple):
    """A rule, a template or a terminal."""

    name: Name
    body: Node | None  # None after `%declare`
    parameters: tuple[Name, ...] = ()
    priority: int | None = None
    modifiers: str = ""  # of "?" and "!"
    directive: str = ""  # "%override" or "%extend"

    def uses(self) -> list[Name]:
        """The names in its body, but for its parameters."""
        nodes = self.body.bottom_up() if self.body else ()
        names = (node.name for node in nodes if node.kind in ("symbol", "template"))
        return [name for name in names if name not in self.parameters]


class Ignore(NamedTuple):
    body: Node


class Import(NamedTuple):
    module: tuple[str, ...]
    is_relative: bool
    names: dict[Name, Name]  # from each name in the module to the one that it gets here
    span: Span


Statement: TypeAlias = Definition | Ignore | Import
