"""The rules of a separate lexer file, with their tokens named as a grammar names them."""

from dragonet.grammar.bnf import END, END_NAME
from dragonet.grammar.model import Grammar, walk_symbols
from dragonet.lexer.notations.escapes import quote
from dragonet.lexer.rules import RuleSet, TokenRule


def map_tokens(lexer: RuleSet, grammar: Grammar) -> RuleSet:
    """A token that the grammar lacks keeps its name, and is an error only where it occurs."""
    terminals = _terminals_by_kind(grammar, set(lexer.kinds))
    used = {symbol.name for rule in grammar.rules for symbol in walk_symbols(rule.alternatives)}

    def renamed(rule: TokenRule) -> TokenRule:
        kind = terminals.get(rule.kind, rule.kind)
        # A lexer must return something at the end, but a grammar need not ask for it.
        is_spare = rule.at_end and kind not in used
        return rule._replace(kind=kind, skip=rule.skip or is_spare)

    return lexer._replace(rules=tuple(map(renamed, lexer.rules)))


def _terminals_by_kind(grammar: Grammar, kinds: set[str]) -> dict[str, str]:
    terminals = {grammar.token_prefix + "YYEOF": END_NAME}
    for name, _, text, number, _ in grammar.terminals.values():
        spellings = [grammar.token_prefix + name]
        if text and name not in kinds:  # Another notation may quote a literal in the other way.
            spellings += (quote(text, "'"), quote(text, '"'))
        foreign = [spelling for spelling in spellings if spelling not in grammar.terminals]
        terminals |= dict.fromkeys([name, *foreign], END_NAME if number == END else name)
    return terminals
