"""Reading a grammar in any of the notations."""

from __future__ import annotations

import re
from os.path import splitext
from typing import TYPE_CHECKING

from dragonet.grammar.model import Grammar, Notation
from dragonet.lexer.reading import lex_notation, require_readable
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source

if TYPE_CHECKING:
    from dragonet.lexer.rules import TokenRule

_ENDINGS: dict[str, Notation] = {
    "ebnf": "ebnf",
    "bnf": "bnf",
    "y": "y",
    "yy": "y",
    "ypp": "y",
    "yacc": "y",
    "mly": "mly",
}
_SECTION_MARK = re.compile(r"^[ \t\ufeff]*+%%", re.MULTILINE)
_BLACKBOARD_START = re.compile(r"(?:[\s\ufeff]|#.*)*+(?:<[^>\n]*>|[\w'′’-]+?)\s*+(?:->|→|⟶|::=)")


def notation_of(name: str, default: Notation = "ebnf") -> Notation:
    """The notation that the ending of a file's name stands for."""
    return _ENDINGS.get(splitext(name)[1][1:].lower(), default)


def guess_notation(text: str) -> Notation:
    """Neither a line that begins with `%%`, nor an arrow after the first name, is ever `.ebnf`."""
    if _SECTION_MARK.search(text):
        return "y"
    return "bnf" if _BLACKBOARD_START.match(text) else "ebnf"


def read_grammar(source: Source, notation: str | None = None) -> Grammar:
    """Read a grammar, by default as its name or else its text says. Raises `GrammarError`."""
    if notation is None and lex_notation(source.name):
        advice = "`dragonet lex` reads it, and `dragonet parse` takes it after --lexer"
        raise GrammarError(f"{source.name} is a lexer, and not a grammar", None, advice)
    require_readable(source)
    match notation or _notation_in(source):
        case "ebnf":
            from dragonet.grammar.notations.ebnf.reader import read_ebnf

            return read_ebnf(source)
        case "bnf":
            from dragonet.grammar.notations.bnf.reader import read_bnf

            return read_bnf(source)
        case "y" | "mly" as dialect:
            from dragonet.grammar.notations.yacc.reader import read_yacc

            return read_yacc(source, "mly" if dialect == "mly" else "y")
    raise GrammarError(f"{notation!r} is not a notation; they are ebnf, bnf, y and mly")


def read_token_rules(source: Source) -> tuple[TokenRule, ...]:
    """The token rules of an `.ebnf` file, which need have no other rules."""
    return _read_leniently(source).token_rules


def is_lexer(source: Source) -> bool:
    """Whether a file has only tokens, and no rules to parse by."""
    if lex_notation(source.name):
        return True
    return _notation_in(source) == "ebnf" and not _read_leniently(source).rules


def _notation_in(source: Source) -> Notation:
    return notation_of(source.name, default=guess_notation(source.text))


def _read_leniently(source: Source) -> Grammar:
    from dragonet.grammar.notations.ebnf.reader import read_ebnf

    require_readable(source)
    return read_ebnf(source, needs_rules=False)
