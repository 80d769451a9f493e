"""The rewrites by name, each from a grammar to a grammar."""

from collections.abc import Callable
from typing import NamedTuple

from dragonet.grammar.model import Grammar
from dragonet.grammar.rewriting import normal_forms
from dragonet.grammar.rewriting.conversion import Conversion
from dragonet.grammar.rewriting.left_factoring import left_factor
from dragonet.grammar.rewriting.left_recursion import remove_left_recursion
from dragonet.grammar.rewriting.mutable_grammar import MutableGrammar
from dragonet.grammar.rewriting.precedence import precedence_to_levels


class Step(NamedTuple):
    summary: str
    apply: Callable[[MutableGrammar], None]
    keeps_brackets: bool = False  # in the rules that it does not change
    keeps_precedence: bool = False  # declarations settle the same conflicts as before


STEPS = {
    "bnf": Step("Replace each bracket of EBNF with a rule", lambda _: None, keeps_precedence=True),
    "useless": Step(
        "Remove unproductive and unreachable rules",
        normal_forms.remove_useless,
        keeps_brackets=True,
        keeps_precedence=True,
    ),
    "precedence": Step(
        "Turn precedence into a rule for each level",
        precedence_to_levels,
        keeps_brackets=True,
        keeps_precedence=True,
    ),
    "left-recursion": Step(
        "Remove left recursion, direct or not", remove_left_recursion, keeps_brackets=True
    ),
    "left-factor": Step(
        "Factor out what alternatives begin with", left_factor, keeps_brackets=True
    ),
    "empty": Step("Remove empty alternatives", normal_forms.remove_empty),
    "unit": Step("Remove alternatives that are one rule alone", normal_forms.remove_units),
    "cnf": Step("Convert to Chomsky normal form", normal_forms.chomsky_normal_form),
}


def rewrite(grammar: Grammar, step: str) -> Grammar:
    """Apply one of `STEPS`. Raises `GrammarError` if the result would be too large."""
    # Only brackets that are multiplied out give their operators' precedence to an alternative.
    conversion = Conversion(grammar, bottom_up=bool(grammar.levels))
    STEPS[step].apply(conversion.mutable)
    rewritten = conversion.grammar(keep_brackets=STEPS[step].keeps_brackets)
    return rewritten if STEPS[step].keeps_precedence else rewritten._replace(expectation=None)
