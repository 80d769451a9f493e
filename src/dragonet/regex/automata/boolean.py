"""Boolean combinations of languages. The subset construction on both operands is their product."""

from collections.abc import Callable, Sequence

from dragonet.regex.automata.dfa import REJECT, Dfa, determinise
from dragonet.regex.automata.minimization import minimise
from dragonet.regex.automata.nfa import Nfa
from dragonet.regex.syntax.charset import EVERY_CHARACTER


def combine(operands: Nfa, starts: Sequence[int], holds: Callable[[set[int]], bool]) -> Dfa:
    """The minimal DFA of the strings for which `holds` is true of the rules that accept them."""
    # A state that never dies keeps the strings that every operand has rejected.
    sink = operands.new_state()
    operands.moves[sink].append((EVERY_CHARACTER, sink))
    product = determinise(operands, [(*starts, sink)], lambda rules: 0 if holds(rules) else REJECT)
    return minimise(product)
