"""Brzozowski's construction of a DFA, whose states are the derivatives of an expression."""

from dragonet.regex.automata.dfa import REJECT, Dfa
from dragonet.regex.automata.nfa import LimitError
from dragonet.regex.derivatives.derivative import derivative, nullable
from dragonet.regex.derivatives.simplification import SimplificationMemo, simplify
from dragonet.regex.syntax.charset import Alphabet
from dragonet.regex.syntax.expression import ZERO, Expression, character_sets, has_anchors
from dragonet.text.errors import GrammarError

MAX_DERIVATIVES = 2000


def derivative_dfa(r: Expression) -> tuple[Dfa, list[Expression]]:
    """The automaton, and the derivative that each of its states stands for."""
    if has_anchors(r):
        raise GrammarError("the derivatives of an anchor depend on the text, so give one")
    alphabet = Alphabet(character_sets(r))
    examples = [chars.example() for chars in alphabet.classes]
    known = SimplificationMemo()
    states, numbers = [r], {r: 0}
    rows: list[dict[int, int]] = []
    for state in states:
        rows.append({})
        for c, example in enumerate(examples):
            derived = simplify(derivative(state, example), known).expression
            if derived is not ZERO:
                rows[-1][c] = numbers.setdefault(derived, len(states))
                if len(numbers) > len(states):
                    states.append(derived)
        if len(states) > MAX_DERIVATIVES:
            raise LimitError(f"the DFA would be over the limit of {MAX_DERIVATIVES:,} derivatives")
    accepts = [0 if nullable(state) else REJECT for state in states]
    return Dfa(alphabet, rows, accepts, [0]), states
