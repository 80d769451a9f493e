"""Random grammars and inputs: generated modules against the library, and method against method."""

import os
import traceback
from random import Random
from tempfile import TemporaryDirectory
from unittest.mock import patch

from tests.random_grammars.cases import text_of
from tests.random_grammars.comparing import Difference, compare, is_suited
from tests.random_grammars.grammars import random_grammar
from tests.random_grammars.lexers import random_lexer
from tests.random_grammars.plain_grammars import random_plain_grammar
from tests.random_grammars.shrinking import shrink

__all__ = ["failure"]

_TRIALS = 12
# The seeds take these in turn: a maker of cases, and a method that must take the grammar.
_AIMS = [
    *((random_grammar, method) for method in ("ll1", "lalr", "ll1", "slr", "ll1", "lr0", "earley")),
    *((random_plain_grammar, method) for method in ("ll1", "lalr")),
    *[(random_lexer, "earley")] * 2,
]


def failure(seed: int) -> str | None:
    """None if all agree on the case that the seed makes, or else a report with the case shrunk."""
    # Tables that are used once should not fill the user's cache.
    with TemporaryDirectory() as cache, patch.dict(os.environ, DRAGONET_CACHE=cache):
        case = random_case(seed)
        if (first := difference(case)) is None:
            return None
        what, trial, _ = first

        def failing(case):
            found = is_suited(case) and difference(case)
            return _narrowed(case, found[1]) if found and found[0] == what else None

        case = shrink(_narrowed(case, trial), failing)
        _, _, details = difference(case) or first
    trials = "".join(f"{trial!a}\n" for trial in case.trials)
    return f"grammar {seed}: {what}\n{case.grammar}{text_of(case.lexer)}{trials}{details}"


def _narrowed(case, trial):
    return case._replace(trials=(trial,)) if trial else case


def random_case(seed):
    random, (make, method) = Random(seed), _AIMS[seed % len(_AIMS)]
    while True:
        case = make(random, _TRIALS)
        # Small grammars suit more often, and would crowd out the others.
        if is_suited(case, method, size=2 + seed % 5):
            return case


def difference(case):
    """What goes wrong, the trial in which it does if that is known, and the details."""
    try:
        compare(case)
    except Difference as found:
        return found.args
    except Exception as error:
        return f"a crash with {type(error).__name__}", None, traceback.format_exc(limit=-4)
    return None
