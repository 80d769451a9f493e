"""What every general recogniser finds: which nonterminals derive which stretches of the input.

Positions lie between tokens, from 0. `general.forest_building` turns a chart into a forest.
"""

from typing import TypeAlias

from dragonet.text.errors import ParseError

# For each position: from a nonterminal that ends there to the positions where it begins.
Chart: TypeAlias = list[dict[int, set[int]]]

MAX_STEPS = 8_000_000
STEPS_PER_TOKEN = 200  # Each token raises the limit, so that linear work never reaches it.
_ELEMENTS_PER_STEP = 50  # of a set operation, which runs in C


class StepCounter:
    """Counts the steps of one parse, to stop one that is quadratic or cubic in a long input."""

    def __init__(self, method: str) -> None:
        self._method = method
        self._steps = 0

    def spend(self, steps: int, elements: int = 0) -> None:
        self._steps += steps + elements // _ELEMENTS_PER_STEP
        if self._steps > MAX_STEPS:
            raise too_many_steps(self._method)

    def pass_token(self) -> None:
        self._steps -= STEPS_PER_TOKEN


def too_many_steps(method: str) -> ParseError:
    limit = f"{MAX_STEPS:,} steps, and {STEPS_PER_TOKEN} more for each token"
    return over_limit(f"{method} is over its limit of {limit}")


def over_limit(problem: str) -> ParseError:
    return ParseError(
        f"the input is too long or too ambiguous: {problem}",
        None,
        "lalr takes input of any length; `dragonet grammar` shows what keeps a grammar from it",
    )
