"""Random grammars and inputs: generated modules against the library, and method against method."""

import os
import traceback
from contextlib import suppress
from random import Random
from tempfile import TemporaryDirectory
from unittest.mock import patch

from dragonet import GrammarError, Lexer
from tests.random_grammars.comparing import Difference, compare, is_suited
from tests.random_grammars.grammars import random_grammar
from tests.random_grammars.lexers import random_lexer
from tests.random_grammars.shrinking import shrink

__all__ = ["failure"]

_TRIALS = 12
# Whom the grammar must suit. Any grammar suits earley, and a lexer has no rules.
_AIMS = ["ll1", "lalr", "lexer", "ll1", "slr", "lalr", "ll1", "lr0", "lexer", "earley"]


def failure(seed: int) -> str | None:
    """None if all agree on the case that the seed makes, or else a report with the case shrunk."""
    # Tables that are used once should not fill the user's cache.
    with TemporaryDirectory() as cache, patch.dict(os.environ, DRAGONET_CACHE=cache):
        case = random_case(seed)
        if (first := difference(case)) is None:
            return None
        what, trial, _ = first

        def still_fails(case):
            found = difference(case)
            return found is not None and found[0] == what

        case = shrink(case._replace(trials=(trial,)) if trial else case, still_fails)
        _, _, details = difference(case) or first
    trials = "".join(f"{trial!a}\n" for trial in case.trials)
    return f"grammar {seed}: {what}\n{case.grammar}{trials}{details}"


def random_case(seed):
    random, aim = Random(seed), _AIMS[seed % len(_AIMS)]
    while True:
        with suppress(GrammarError):
            if aim == "lexer":
                case = random_lexer(random, _TRIALS)
                Lexer(case.grammar, notation=case.notation)
                return case
            case = random_grammar(random, _TRIALS)
            # Small grammars suit more often, and would crowd out the others.
            if len(case.rules) > seed % 3 and is_suited(case, aim):
                return case


def difference(case):
    """What goes wrong, the trial in which it does if that is known, and the details."""
    try:
        compare(case)
    except Difference as found:
        return found.args
    except GrammarError:
        return None
    except Exception as error:
        return f"a crash with {type(error).__name__}", None, traceback.format_exc(limit=-4)
    return None
