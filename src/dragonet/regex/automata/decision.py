"""Questions about languages, each answered by a shortest string: breadth-first search of a DFA."""

from dragonet.regex.automata.boolean import combine
from dragonet.regex.automata.dfa import Dfa, determinise
from dragonet.regex.automata.nfa import Nfa
from dragonet.regex.automata.thompson import add_expression, thompson
from dragonet.regex.syntax.charset import legibility
from dragonet.regex.syntax.expression import Expression


def shortest_match(r: Expression) -> str | None:
    """None means that the language is empty."""
    return shortest_accepted(determinise(thompson(r)))


def shortest_difference(first: Expression, second: Expression) -> str | None:
    """A shortest string that `first` matches and `second` does not; None means inclusion."""
    nfa = Nfa()
    starts = [add_expression(nfa, first, 0), add_expression(nfa, second, 1)]
    return shortest_accepted(combine(nfa, starts, lambda rules: rules == {0}))


def shortest_accepted(dfa: Dfa) -> str | None:
    """Of the shortest strings, one with characters that are easy to read."""
    examples = [chars.example() for chars in dfa.alphabet.classes]
    predecessors: dict[int, tuple[int, str] | None] = {dfa.starts[0]: None}
    pending = [dfa.starts[0]]
    for state in pending:
        if dfa.is_final(state):
            backwards = []
            while step := predecessors[state]:
                state, character = step
                backwards.append(character)
            return "".join(reversed(backwards))
        for c in sorted(dfa.rows[state], key=lambda c: legibility(examples[c])):
            if (target := dfa.rows[state][c]) not in predecessors:
                predecessors[target] = state, examples[c]
                pending.append(target)
    return None
