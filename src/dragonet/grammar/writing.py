"""Writing a grammar in any of the notations."""

from collections.abc import Iterator

from dragonet.grammar.model import Action, Grammar, walk_items
from dragonet.grammar.rewriting.conversion import Conversion
from dragonet.text.notations import NOTATIONS


def write_grammar(grammar: Grammar, notation: str) -> str:
    """The text of a grammar for the same language. `omissions` says what it leaves out."""
    if not notation == grammar.notation == "ebnf":
        # yacc gets the expansion that suits LR, and BNF the one that suits LL.
        grammar = Conversion(grammar, bottom_up=notation == "y").grammar(keep_brackets=False)
    text: str = NOTATIONS[notation].function("writer")(grammar)
    return text


def omissions(grammar: Grammar, notation: str) -> Iterator[str]:
    """What a grammar has, and its text in a notation has not."""
    alternatives = [a for rule in grammar.rules for a in rule.alternatives]
    items = walk_items(alternatives)
    if any(a.action for a in alternatives) or any(isinstance(item, Action) for item in items):
        yield "the actions"
    if grammar.notation == "lark":
        yield "the patterns of named tokens, what is ignored, priorities, and the shapes of trees"
    elif notation != "ebnf" and any(not (r.literal or r.skip) for r in grammar.token_rules):
        yield "the patterns of tokens"
    if notation != "y" and grammar.lr_type != "lalr":
        yield "%define lr.type"
    if notation == "bnf" and grammar.levels:
        yield "precedence (the step `precedence` turns it into rules)"
    if notation == "bnf" and len(grammar.starts) > 1:
        yield "the start rules after the first"
    if notation == "ebnf" and not grammar.default_precedence:
        yield "%no-default-prec"
