"""The registry of the notations in which grammars and token rules are written.

A row names its functions as `module:function`. Each is imported when it is first used, so the
registry can lie below the packages that hold them.
"""

import re
from collections.abc import Callable
from importlib import import_module
from os.path import splitext
from typing import Any, Literal, NamedTuple, TypeAlias

from dragonet.text.errors import GrammarError
from dragonet.text.source import Source

MAX_CHARACTERS = 2_000_000  # of a lexer or a grammar

Role: TypeAlias = Literal["reader", "token_reader", "writer", "formatter"]


class Notation(NamedTuple):
    title: str  # what messages call the format
    endings: tuple[str, ...]  # in lower case, and the usual one first
    reader: str = ""  # from a `Source` to a `Grammar`
    token_reader: str = ""  # from a `Source` to a `RuleSet`
    writer: str = ""  # from a `Grammar` to its text
    formatter: str = ""  # from a `Source` to its text in the standard layout
    written_as: str = "ebnf"  # the notation that stands in for this one, if it has no writer

    def function(self, role: Role) -> Callable[..., Any]:
        module, _, name = getattr(self, role).partition(":")
        function: Callable[..., Any] = getattr(import_module(module), name)
        return function


NOTATIONS = {
    "ebnf": Notation(
        "EBNF",
        (".ebnf",),
        reader="dragonet.grammar.notations.ebnf.reader:read_ebnf",
        token_reader="dragonet.grammar.notations.ebnf.reader:read_token_rules",
        writer="dragonet.grammar.notations.ebnf.writer:write_ebnf",
        formatter="dragonet.grammar.notations.ebnf.formatter:format_grammar",
    ),
    "bnf": Notation(
        "BNF",
        (".bnf",),
        reader="dragonet.grammar.notations.bnf.reader:read_bnf",
        writer="dragonet.grammar.notations.bnf.writer:write_bnf",
    ),
    "y": Notation(
        "yacc",
        (".y", ".yy", ".ypp", ".yacc"),
        reader="dragonet.grammar.notations.yacc.reader:read_yacc",
        writer="dragonet.grammar.notations.yacc.writer:write_yacc",
    ),
    "mly": Notation(
        "yacc",
        (".mly",),
        reader="dragonet.grammar.notations.menhir.reader:read_mly",
        written_as="y",
    ),
    "lark": Notation(
        "Lark's notation",
        (".lark",),
        reader="dragonet.grammar.notations.lark.conversion:read_lark",
        token_reader="dragonet.grammar.notations.lark.conversion:read_token_rules",
    ),
    "l": Notation(
        "token rules",
        (".l", ".ll", ".lex", ".flex", ".lpp"),
        token_reader="dragonet.lexer.notations.flex:read_flex",
    ),
    "mll": Notation(
        "token rules", (".mll",), token_reader="dragonet.lexer.notations.ocamllex:read_ocamllex"
    ),
}


def notations_with(role: Role) -> list[str]:
    return [name for name, notation in NOTATIONS.items() if getattr(notation, role)]


def notation_of(path: str, role: Role | None = None) -> str | None:
    """The notation that the ending of a file's name stands for, among those that have `role`."""
    ending = splitext(path)[1].lower()
    names = notations_with(role) if role else NOTATIONS
    return next((name for name in names if ending in NOTATIONS[name].endings), None)


def writable(name: str) -> str:
    """The notation in which a grammar is written if `name` is asked for."""
    return name if NOTATIONS[name].writer else NOTATIONS[name].written_as


def guess_notation(text: str) -> str:
    """Neither a line that begins with `%%`, nor an arrow after the first name, is ever `.ebnf`."""
    if re.search(r"(?m)^[ \t\ufeff]*+%%", text):
        return "y"
    first_arrow = r"(?:[\s\ufeff]|#.*)*+(?:<[^>\n]*>|[\w'′’-]+?)\s*+(?:->|→|⟶|::=)"
    return "bnf" if re.match(first_arrow, text) else "ebnf"


def require_readable(source: Source) -> None:
    if len(source.text) > MAX_CHARACTERS:
        raise GrammarError(f"{source.name} is over the limit of {MAX_CHARACTERS:,} characters")
