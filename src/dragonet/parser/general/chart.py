"""What every general recogniser finds: which nonterminals derive which stretches of the input.

Positions lie between tokens, from 0. `general.forest_building` turns a chart into a forest.
"""

from typing import TypeAlias

from dragonet.text.errors import ParseError
from dragonet.text.source import Span

# For each position: from a nonterminal that ends there to the positions where it begins.
Chart: TypeAlias = list[dict[int, set[int]]]

MAX_TOKENS = 400_000
MAX_STEPS = 8_000_000
_ELEMENTS_PER_STEP = 50  # of a set operation, which runs in C


class StepCounter:
    """Counts the steps of one parse, to stop one that is quadratic or cubic in a long input."""

    def __init__(self, method: str) -> None:
        self._method = method
        self._steps = 0

    def spend(self, steps: int, elements: int = 0) -> None:
        self._steps += steps + elements // _ELEMENTS_PER_STEP
        if self._steps > MAX_STEPS:
            raise over_limit(f"{self._method} is over its limit of {MAX_STEPS:,} steps")


def over_limit(problem: str, span: Span | None = None) -> ParseError:
    return ParseError(
        f"the input is too long or too ambiguous: {problem}",
        span,
        "lalr takes input of any length; `dragonet grammar` shows what keeps a grammar from it",
    )
