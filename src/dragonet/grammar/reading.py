"""Reading a grammar in any of the notations."""

from collections.abc import Sequence

from dragonet.grammar.model import Grammar
from dragonet.support.wording import listing
from dragonet.text import notations
from dragonet.text.errors import GrammarError
from dragonet.text.notations import NOTATIONS
from dragonet.text.source import Source


def read_grammar(
    source: Source, notation: str | None = None, starts: Sequence[str] = ()
) -> Grammar:
    """Read a grammar, by default as its name or else its text says. Raises `GrammarError`.

    `starts` is for Lark's notation, which has no way to declare them.
    """
    if notation and notation not in (known := notations.notations_with("reader")):
        raise GrammarError(f"{notation!r} is not a notation; they are {listing(known)}")
    row = NOTATIONS[notation or _notation_in(source)]
    if not row.reader:
        advice = "`dragonet lex` reads it, and `dragonet parse` takes it after --lexer"
        raise GrammarError(f"{source.name} is a lexer, and not a grammar", None, advice)
    notations.require_readable(source)
    if starts and row is not NOTATIONS["lark"]:
        raise GrammarError(f"{source.name} names its own start rules; only a .lark file takes them")
    reader = row.function("reader")
    grammar: Grammar = reader(source, starts) if starts else reader(source)
    return grammar


def is_lexer(source: Source) -> bool:
    """Whether a file has only tokens, and no rules to parse by."""
    row = NOTATIONS[_notation_in(source)]
    if row is not NOTATIONS["ebnf"]:
        return not row.reader
    notations.require_readable(source)
    return not row.function("reader")(source, needs_rules=False).rules


def _notation_in(source: Source) -> str:
    return notations.notation_of(source.name) or notations.guess_notation(source.text)
