"""Nondeterministic automata with ε moves."""

from collections.abc import Iterable

from dragonet.regex.syntax.anchors import NOWHERE
from dragonet.regex.syntax.charset import CharSet
from dragonet.text.errors import GrammarError
from dragonet.text.source import Span

MAX_NFA_STATES = 500_000


class LimitError(GrammarError):
    """An automaton or a derivative would be too large."""

    states: tuple[int, ...] = ()  # the NFA states at which the subset construction gave up

    def at(self, span: Span | None, *notes: str) -> "LimitError":
        """The same error, about the pattern at `span`."""
        return LimitError(self.diagnostics[0].message, span, *notes)


class Nfa:
    """States are numbers. Several expressions may share one automaton, each with its own start."""

    def __init__(self) -> None:
        self.moves: list[list[tuple[CharSet, int]]] = []
        self.empty_moves: list[list[int]] = []
        self.anchor_moves: dict[int, tuple[int, int]] = {}  # state: contexts, target
        self.accepts: dict[int, int] = {}  # state: rule, of which the lowest wins

    def __len__(self) -> int:
        return len(self.moves)

    def new_state(self, *sources: int) -> int:
        """A state with an ε move to it from each of `sources`."""
        state = len(self.moves)
        if state >= MAX_NFA_STATES:
            raise LimitError(f"the NFA would be over the limit of {MAX_NFA_STATES:,} states")
        self.moves.append([])
        self.empty_moves.append([])
        for source in sources:
            self.empty_moves[source].append(state)
        return state

    def closure(self, states: Iterable[int], context: int = NOWHERE) -> set[int]:
        """All that ε moves reach from `states`, with the anchors that hold in `context`."""
        reached = set(states)
        pending = list(reached)
        for state in pending:
            targets = self.empty_moves[state]
            if context and state in self.anchor_moves:
                contexts, target = self.anchor_moves[state]
                targets = [target] if contexts & context else []
            for target in targets:
                if target not in reached:
                    reached.add(target)
                    pending.append(target)
        return reached

    def move(self, states: Iterable[int], c: str) -> set[int]:
        return {target for state in states for chars, target in self.moves[state] if c in chars}
