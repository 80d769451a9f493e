"""Mistakes in a `.bnf` file. Every symbol with no rule is a terminal, so none is an error."""

import re
from collections.abc import Collection, Iterator

from dragonet.grammar.model import Grammar
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.spelling import describe_character

_LIKE_EMPTY = {"epsilon", "eps", "\\epsilon", "λ", "Λ", "ɛ", "∈", "Є", "є", '""', "''"}
_TYPESET = re.compile(r"[‘’“”‐‑–—−∗∣\u00ad\u200b-\u200f\u2060\ufeff]")
_WORDS = re.compile(r"<[^<>]*>|\w+'*|\S")
_LETTERS = re.compile(r"[A-Z]'*|\S")
_HYPHENATED = re.compile(r"[a-z]+(?:-[a-z]+)+")
_CAPITALISED = re.compile(r"[A-Z][a-z]{2,}")


def likely_mistakes(grammar: Grammar) -> Iterator[Diagnostic]:
    """Warnings about the terminals that were probably meant as something else."""
    rules = {rule.name for rule in grammar.rules}
    for terminal in grammar.terminals.values() if grammar.notation == "bnf" else ():
        if mistake := _mistake(terminal.span.text, rules):
            yield Diagnostic(mistake, terminal.span, severity="warning")


def _mistake(written: str, rules: Collection[str]) -> str | None:
    if written in _LIKE_EMPTY:
        return f"{written} is taken as a terminal; for the empty string, write ε"
    if written.startswith(("'", '"')):  # Quotes say that a terminal is meant.
        return None
    if typeset := _TYPESET.search(written):
        return f"the terminal {written} has {describe_character(typeset[0])}"
    if symbols := _run_together(written, rules):
        return f"{written} is taken as one terminal; for several symbols, write {' '.join(symbols)}"
    return None


def _run_together(written: str, rules: Collection[str]) -> list[str]:
    """The symbols of `(expr)` or `aSb`, if it has rules inside."""
    words = _WORDS.findall(written)
    if any(word in rules for word in words):
        return [] if _HYPHENATED.fullmatch(written) else words
    letters = _LETTERS.findall(written)
    capitals = [letter for letter in letters if letter[0].isupper()]
    are_rules = capitals and all(capital in rules for capital in capitals)
    return letters if are_rules and not _CAPITALISED.fullmatch(written) else []
