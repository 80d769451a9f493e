"""What a parser is made from, and how the user is warned of what is odd in it."""

import warnings
from typing import NamedTuple

from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import GrammarWarning
from dragonet.text.source import Source


class Specification(NamedTuple):
    grammar: Source
    notation: str | None  # None leaves it to the ending of the grammar's name, or to its look
    method: str
    lexer: Source | None = None
    starts: tuple[str, ...] = ()  # of a Lark grammar


def warn(diagnostic: Diagnostic) -> None:
    warnings.warn(GrammarWarning(diagnostic), stacklevel=2)
