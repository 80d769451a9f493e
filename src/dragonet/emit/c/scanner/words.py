"""Finding the trie of keywords in a DFA, and the identifier that it leads to.

In each state of the trie, every letter of the identifier has a move, and it stays in the trie. So
the letters alone say where a word ends, and the state is needed only after that.
"""

from collections import Counter
from typing import NamedTuple

from dragonet.emit.c.scanner.automaton import DEAD, Automaton
from dragonet.support.graphs import breadth_first

MIN_TRIE_STATES = 40  # A smaller trie is quicker as direct code.
_MAX_TRIED = 16  # Each try searches the whole automaton.
_RARE = 10  # One state in so many may go on with another byte, as `x` does in `x'1f'`.


class Trie(NamedTuple):
    identifier: int  # the state of a word that can no longer be a keyword
    letters: list[int]  # bytes, never NUL
    states: set[int]  # all accept
    goes_on: bool  # whether a state has a move on another byte


def find_tries(automaton: Automaton) -> dict[int, Trie]:
    """The trie of each state that is in a large one."""
    rows = automaton.rows
    loops = {state for state, row in enumerate(rows) if state != DEAD and state in row}
    entered = Counter(target for row in rows for target in loops.intersection(row))
    found: dict[int, Trie] = {}
    for state, count in entered.most_common(_MAX_TRIED):
        if count >= MIN_TRIE_STATES and state not in found and (trie := _trie_of(automaton, state)):
            found = dict.fromkeys(trie.states, trie) | found
    return found


def _trie_of(automaton: Automaton, identifier: int) -> Trie | None:
    classes, rows, accepts, _, _ = automaton
    letters = [byte for byte in range(1, 256) if rows[identifier][classes[byte]] == identifier]
    columns = {classes[byte] for byte in letters}
    sources: list[list[int]] = [[] for _ in rows]
    for state, row in enumerate(rows):
        for target in {row[c] for c in columns}:
            sources[target].append(state)
    # The dead state accepts nothing either, so this also leaves out a state that lacks a letter.
    may_fail = breadth_first(sources, (state for state, rules in enumerate(accepts) if not rules))
    states = breadth_first(sources, [identifier]).keys() - may_fail.keys()
    states = set(breadth_first([[row[c] for c in columns] for row in rows], states))
    others = set(range(len(rows[0]))) - columns
    going_on = sum(any(rows[state][c] for c in others) for state in states)
    if len(states) < MIN_TRIE_STATES or going_on * _RARE > len(states):
        return None
    return Trie(identifier, letters, states, going_on > 0)
