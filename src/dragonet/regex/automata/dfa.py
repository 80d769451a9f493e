"""Deterministic automata, by the subset construction over classes of characters."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from dragonet.regex.automata.nfa import LimitError, Nfa
from dragonet.regex.syntax.anchors import BOUNDARY, EDGE, NO_BOUNDARY, context, kind_of
from dragonet.regex.syntax.charset import NEWLINE, Alphabet, CharSet
from dragonet.regex.syntax.unicode import escape_class

MAX_DFA_STATES = 100_000
MAX_DFA_STEPS = 40_000_000

REJECT = -1


@dataclass(frozen=True)
class Dfa:
    """States are numbers. A move that `rows` lacks rejects the text."""

    alphabet: Alphabet
    rows: list[dict[int, int]]  # for each state, class: target
    accepts: list[int]  # for each state a rule, or REJECT
    starts: list[int]
    members: Sequence[tuple[int, ...]] = ()  # for each state, those that it was made from

    def __len__(self) -> int:
        return len(self.rows)

    def is_final(self, state: int) -> bool:
        return self.accepts[state] != REJECT

    def edges(self, state: int) -> list[tuple[CharSet, int]]:
        """The moves from a state, with one set of characters for each target."""
        classes = defaultdict(list)
        for number, target in self.rows[state].items():
            classes[target].append(self.alphabet.classes[number])
        return [(CharSet.union(sets), target) for target, sets in classes.items()]

    def run(self, text: str, start: int = 0) -> list[int]:
        """The states that `text` passes through from a start, for as long as there is a move."""
        states = [self.starts[start]]
        for c in text:
            target = self.rows[states[-1]].get(self.alphabet.class_of(c))
            if target is None:
                break
            states.append(target)
        return states

    def matches(self, text: str) -> bool:
        states = self.run(text)
        return len(states) > len(text) and self.is_final(states[-1])


def determinise(
    nfa: Nfa,
    starts: Iterable[Iterable[int]] = ((0,),),
    accepted: Callable[[set[int]], int] = lambda rules: min(rules, default=REJECT),
) -> Dfa:
    """The DFA with a start for each set of NFA states in `starts`.

    A state accepts what `accepted` makes of the rules of its NFA states: by default the lowest.
    """
    return _SubsetConstruction(nfa).run(starts, accepted)


class _SubsetConstruction:
    """A state is a set of NFA states, with the kind of the last character if anchors may ask."""

    def __init__(self, nfa: Nfa) -> None:
        self.nfa = nfa
        sets = dict.fromkeys(chars for moves in nfa.moves for chars, _ in moves)
        self.alphabet = Alphabet([*sets, *_anchor_sets(nfa)])
        classes = {chars: self.alphabet.classes_in(chars) for chars in sets}
        self.moves = [[(classes[chars], target) for chars, target in each] for each in nfa.moves]
        self.states: list[tuple[tuple[int, ...], int]] = []
        self.numbers: dict[tuple[tuple[int, ...], int], int] = {}
        self.by_kernel: dict[tuple[tuple[int, ...], int], int] = {}
        self.steps = 0

    def run(self, starts: Iterable[Iterable[int]], accepted: Callable[[set[int]], int]) -> Dfa:
        first_states = [self._state(tuple(kernel), EDGE) for kernel in starts]
        kinds = [kind_of(chr(chars.ranges[0][0])) for chars in self.alphabet.classes]
        rows, accepts = [], []
        for subset, before in self.states:
            if self.nfa.anchor_moves:
                rows.append(self._anchored_row(subset, before, kinds))
                final = self.nfa.closure(subset, context(before, EDGE))
            else:
                rows.append({c: self._state(kernel, EDGE) for c, kernel in self._kernels(subset)})
                final = set(subset)
            accepts.append(accepted({self.nfa.accepts[s] for s in self.nfa.accepts.keys() & final}))
        members = [subset for subset, _ in self.states]
        return Dfa(self.alphabet, rows, accepts, first_states, members)

    def _anchored_row(self, subset: Sequence[int], before: int, kinds: list[int]) -> dict[int, int]:
        row = {}
        for after in sorted(set(kinds)):
            for c, kernel in self._kernels(self.nfa.closure(subset, context(before, after))):
                if kinds[c] == after:
                    row[c] = self._state(kernel, after)
        return dict(sorted(row.items()))

    def _kernels(self, subset: Iterable[int]) -> list[tuple[int, tuple[int, ...]]]:
        """Each class that has a move from `subset`, with the targets."""
        targets = defaultdict(list)
        for state in subset:
            for classes, target in self.moves[state]:
                self.steps += len(classes)
                for c in classes:
                    targets[c].append(target)
        return [(c, tuple(targets[c])) for c in sorted(targets)]

    def _state(self, kernel: tuple[int, ...], before: int) -> int:
        number = self.by_kernel.get((kernel, before))
        if number is None:
            subset = tuple(sorted(self.nfa.closure(kernel)))
            waiting = not self.nfa.anchor_moves.keys().isdisjoint(subset)
            state = subset, before if waiting else EDGE
            number = self.numbers.setdefault(state, len(self.states))
            self.by_kernel[kernel, before] = number
            if number == len(self.states):
                self.states.append(state)
            self.steps += len(subset)
        if number >= MAX_DFA_STATES or self.steps > MAX_DFA_STEPS:
            raise self._limit_error()
        return number

    def _limit_error(self) -> LimitError:
        limit = f"{MAX_DFA_STATES:,} states"
        if self.steps > MAX_DFA_STEPS:
            limit = f"{MAX_DFA_STEPS:,} steps of the subset construction"
        error = LimitError(f"the DFA would be over the limit of {limit}")
        error.states = self.states[-1][0]
        return error


def _anchor_sets(nfa: Nfa) -> list[CharSet]:
    """The sets that the anchors of `nfa` tell apart."""
    anchors = {contexts for contexts, _ in nfa.anchor_moves.values()}
    if anchors & {BOUNDARY, NO_BOUNDARY}:
        return [NEWLINE, escape_class("w")]
    return [NEWLINE] if anchors else []
