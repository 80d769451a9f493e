"""Nondeterministic automata, by Thompson's construction.

As in the Dragon book, the parts of a sequence share a state, and states are numbered from left to
right. A complement or an intersection has no such construction: it is made as a DFA, and copied in.
"""

from collections.abc import Iterable

from dragonet.regex.syntax.anchors import NOWHERE
from dragonet.regex.syntax.charset import CharSet
from dragonet.regex.syntax.expression import (
    Alt,
    Anchor,
    And,
    Chars,
    Expression,
    Not,
    One,
    Record,
    Repeat,
    Seq,
)
from dragonet.support.walk import Walk, walk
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

    def add(self, r: Expression, rule: int = 0) -> int:
        """Add states that accept `r` as `rule`, and return the first."""
        start = self.new_state()
        self.accepts[walk(self._build(r, start))] = rule
        return start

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

    def _build(self, r: Expression, start: int) -> Walk[int]:
        """Lead `r` from `start` to a new state. No move enters the one, or leaves the other."""
        match r:
            case Chars(members):
                self.moves[start].append((members, end := self.new_state()))
            case Anchor(contexts):
                self.anchor_moves[start] = contexts, (end := self.new_state())
            case Seq(first, second):
                end = yield self._build(second, (yield self._build(first, start)))
            case Alt(items):
                ends = []
                for item in items:
                    ends.append((yield self._build(item, self.new_state(start))))
                end = self.new_state(*ends)
            case Repeat():
                end = yield self._repeat(r, start)
            case Record(item):
                end = yield self._build(item, start)
            case Not() | And():
                end = yield self._boolean(r, start)
            case _:
                end = self.new_state(start) if isinstance(r, One) else self.new_state()
        return end

    def _repeat(self, r: Repeat, start: int) -> Walk[int]:
        state = start
        for _ in range(r.least if r.most is not None else r.least - 1):
            state = yield self._build(r.item, state)
        if r.most is None:
            entry = self.new_state(state)
            last = yield self._build(r.item, entry)
            self.empty_moves[last].append(entry)
            return self.new_state(last) if r.least else self.new_state(last, state)
        exits = []
        for _ in range(r.most - r.least):
            exits.append(state)
            state = yield self._build(r.item, self.new_state(state))
        return self.new_state(state, *exits)

    def _boolean(self, r: Not | And, start: int) -> Walk[int]:
        from dragonet.regex.automata.boolean import combine

        operands = Nfa()
        starts = []
        for rule, operand in enumerate((r.item,) if isinstance(r, Not) else (r.left, r.right)):
            starts.append(operands.new_state())
            operands.accepts[(yield operands._build(operand, starts[-1]))] = rule
        wanted = set() if isinstance(r, Not) else {0, 1}
        dfa = combine(operands, starts, lambda rules: rules == wanted)

        copies = [self.new_state() for _ in range(len(dfa))]
        self.empty_moves[start].append(copies[dfa.starts[0]])
        for state, copy in enumerate(copies):
            self.moves[copy] = [(chars, copies[target]) for chars, target in dfa.edges(state)]
        return self.new_state(*(copy for state, copy in enumerate(copies) if dfa.is_final(state)))


def thompson(r: Expression) -> Nfa:
    """The automaton of one expression. It starts in state 0."""
    nfa = Nfa()
    nfa.add(r)
    return nfa
