"""What a Lark grammar compiles to: terminals, and rules in plain BNF."""

import re
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from dragonet.text.source import Span


class Pattern(NamedTuple):
    """A string or a regular expression of Python's `re`."""

    kind: Literal["str", "re"]
    value: str
    flags: str = ""  # Letters of "ilmsux", sorted.
    raw: str | None = None  # As it was written, if it is a single literal.

    @property
    def regexp(self) -> str:
        """The pattern as a regular expression, with its flags inside."""
        text = re.escape(self.value) if self.kind == "str" else self.value
        for flag in self.flags:
            text = f"(?{flag}:{text})"
        return text


class Terminal(NamedTuple):
    name: str
    pattern: Pattern
    priority: int = 0
    span: Span | None = None


class Symbol(NamedTuple):
    name: str
    is_terminal: bool
    filter_out: bool = False  # Whether its token is left out of the tree.


class Rule(NamedTuple):
    """One production."""

    origin: str
    symbols: tuple[Symbol, ...]
    order: int = 0  # Its place among the productions of `origin`.
    alias: str | None = None
    keep_all_tokens: bool = False
    expand1: bool = False  # `?rule`: an only child stands for the node.
    priority: int | None = None
    template_source: str | None = None
    # Empty, or the symbols as False, with True for each None that an absent `[x]` leaves.
    empty_indices: tuple[bool, ...] = ()
    span: Span | None = None


class PackageResource(NamedTuple):
    """A file inside a Python package. The fields are named as Lark's loaders expect."""

    pkg_name: str
    path: str


# Takes the importing file's folder (None unless the import is relative) and the wanted path.
# Gives the name and the text of the file, or raises OSError.
Loader = Callable[[Any, str], tuple[Any, str]]


class Search(NamedTuple):
    """What an `%import` looked for, and what it found."""

    base: Any  # the folder of the importing file, if the import is relative
    wanted: str
    location: Any
    text: str


class CompiledGrammar(NamedTuple):
    terminals: tuple[Terminal, ...]  # Those of `%declare` have no pattern, and are not here.
    rules: tuple[Rule, ...]
    ignore: tuple[str, ...]
    files: dict[str | PackageResource, str]  # The text of each import, but for our own library.
    declared: tuple[str, ...] = ()  # The terminals of `%declare`.
    searches: tuple[Search, ...] = ()
