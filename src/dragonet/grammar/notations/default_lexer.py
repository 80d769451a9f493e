"""A lexer for a grammar that has none: its input is its terminals, apart by spaces."""

from collections.abc import Iterable

from dragonet.grammar.bnf import END, END_NAME
from dragonet.grammar.model import Terminal
from dragonet.lexer.notations.escapes import quote
from dragonet.lexer.rules import TokenRule
from dragonet.regex.syntax.expression import choice, literal


def word_rules(terminals: Iterable[Terminal]) -> tuple[TokenRule, ...]:
    """A terminal is spelt as its name or its text. Spaces and an end marker are skipped."""
    terminals = [terminal for terminal in terminals if terminal.number != END]
    names = {t.name: t for t in terminals if t.name[0] not in "'\""}
    texts = {t.text: t for t in terminals if t.text and t.text not in names}
    words = names | texts
    rules = [
        TokenRule(terminal.name, literal(word), quote(word), literal=True, span=terminal.span)
        for word, terminal in words.items()
    ]
    gaps = [gap for gap in (" ", "\t", "\r", "\n", END_NAME) if gap not in words]
    written = " | ".join(map(quote, gaps))
    return (*rules, TokenRule("%skip", choice(map(literal, gaps)), written, skip=True))
