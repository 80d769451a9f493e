"""Reading the token rules of a file in any of the notations, a grammar's too."""

from dragonet.lexer.rules import RuleSet
from dragonet.text.errors import GrammarError
from dragonet.text.notations import NOTATIONS, guess_notation, notation_of, require_readable
from dragonet.text.source import Source, Span


def read_rule_set(source: Source, notation: str | None = None) -> RuleSet:
    """Read token rules, by default as the name or else the text says. Raises `GrammarError`."""
    if notation is None:
        notation = notation_of(source.name) or "ebnf"
        if notation == "ebnf" and guess_notation(source.text) == "y":
            notation = "l"  # Flex has the `%%` of yacc.
    require_readable(source)
    row = NOTATIONS[notation]
    if row.token_reader:
        rules: RuleSet = row.function("token_reader")(source)
    else:
        rules = RuleSet(row.function("reader")(source).token_rules)
    if not rules.rules:
        end = Span(source, len(source.text), len(source.text))
        raise GrammarError("there are no token rules", end, "they come in .ebnf, .l or .mll files")
    return rules
