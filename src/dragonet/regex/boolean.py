"""Boolean combinations of languages. The subset construction on both operands is their product."""

from collections.abc import Callable, Sequence

from dragonet.regex.charset import EVERY_CHARACTER
from dragonet.regex.dfa import REJECT, Dfa, determinise
from dragonet.regex.minimal import minimise
from dragonet.regex.nfa import Nfa


def combine(operands: Nfa, starts: Sequence[int], holds: Callable[[set[int]], bool]) -> Dfa:
    """The minimal DFA of the strings for which `holds` is true of the rules that accept them."""
    # A state that never dies keeps the strings that every operand has rejected.
    sink = operands.new_state()
    operands.moves[sink].append((EVERY_CHARACTER, sink))
    product = determinise(operands, [(*starts, sink)], lambda rules: 0 if holds(rules) else REJECT)
    return minimise(product)
