"""IELR(1) (Denny and Malloy, 2010): the actions of canonical LR(1), in about the states of LALR(1).

Merging two LR(1) states of one core changes an action only in a cell where LALR(1) has a conflict
before precedence: an *inadequacy*. Each of its actions is a *contribution*, and the one that the
parser takes is *dominant*.

1. *Annotate* each state on the way to an inadequacy with the kernel items whose lookaheads decide
   which contributions are made.
2. Build the LR(1) states, but merge those in which no annotation has two dominant contributions.
3. Find the lookaheads of these states as for LALR(1).
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from dragonet.grammar.bnf import END, Bnf, members
from dragonet.parser.lr.automata.canonical import Closure, Flow
from dragonet.parser.lr.automata.items import Items
from dragonet.parser.lr.automata.lalr import LalrLookaheads, lalr_automaton
from dragonet.parser.lr.automata.lr0 import (
    Automaton,
    Progress,
    SizeGuard,
    State,
    predecessors,
    renumbered,
)
from dragonet.parser.lr.precedence import contested, resolve
from dragonet.support.graphs import breadth_first

# Dominant contributions that are no production.
_SHIFT = -1
_ERROR = -2


class _Contribution(NamedTuple):
    production: int
    places: frozenset[int] | None  # in the kernel; one must have the terminal. None: always


class _Annotation(NamedTuple):
    terminal: int
    shifts: bool
    reductions: tuple[_Contribution, ...]  # in the order of the grammar

    def dominant(self, bnf: Bnf, lookaheads: Sequence[int]) -> int | None:
        """The action, given the lookaheads of the kernel. None if there is no contribution."""
        made = (
            production
            for production, places in self.reductions
            if places is None or any(lookaheads[place] >> self.terminal & 1 for place in places)
        )
        return self._winner(bnf, made)

    def is_split_stable(self, bnf: Bnf) -> bool:
        """Whether the action is the same for all lookaheads, so that no split can change it."""
        always = [production for production, places in self.reductions if places is None]
        winner = self._winner(bnf, always)
        with_one = (sorted({*always, production}) for production, _ in self.reductions)
        return all(self._winner(bnf, made) == winner for made in with_one)

    def _winner(self, bnf: Bnf, productions: Iterable[int]) -> int | None:
        """By precedence, and then as yacc chooses: a shift, or else the earliest production."""
        shifts, left = self.shifts, []
        for production in productions:
            outcome = resolve(bnf, production, self.terminal) if shifts else None
            if outcome == "error":
                return _ERROR
            if outcome != "shift":
                left.append(production)
            shifts &= outcome != "reduce"
        return _SHIFT if shifts else next(iter(left), None)


def ielr_automaton(items: Items, cores: Sequence[State], progress: Progress) -> Automaton:
    progress(f"Annotating {len(cores):,} states")
    builder = _Builder(items, cores)
    builder.annotate()
    states = builder.split(SizeGuard("IELR(1)", items, progress))
    # Breadth first, and without the states that lost all their predecessors.
    successors = [sorted((state.shifts | state.gotos).values()) for state in states]
    states = renumbered(states, list(breadth_first(successors, range(len(items.goals)))))
    return lalr_automaton(items, states, progress)


class _Builder:
    def __init__(self, items: Items, cores: Sequence[State]) -> None:
        self._items = items
        self._cores = cores
        self._closure = cache(lambda core: Closure(items, cores, cores[core]))
        self._annotations: list[dict[_Annotation, None]] = [{} for _ in cores]
        # For each core and each place in its kernel, the terminals that some annotation asks about.
        self._relevant = [[0] * len(core.kernel) for core in cores]

    def annotate(self) -> None:
        """From each inadequacy backwards, for as long as a split could change the action."""
        sources, pending = predecessors(self._cores), list(self._inadequacies())
        is_stable = cache(lambda annotation: annotation.is_split_stable(self._items.bnf))
        while pending:
            core, annotation = pending.pop()
            if annotation in self._annotations[core] or is_stable(annotation):
                continue
            self._annotations[core][annotation] = None
            for _, places in annotation.reductions:
                for place in places or ():
                    self._relevant[core][place] |= 1 << annotation.terminal
            pending += ((s, self._moved_back(annotation, core, s)) for s in sources[core])

    def _inadequacies(self) -> Iterator[tuple[int, _Annotation]]:
        items = self._items
        lalr = LalrLookaheads(items, self._cores)
        for core, state in enumerate(self._cores):
            reduced = {p: lalr(core, items.complete(p)) for p in state.reductions}
            for terminal in members(contested(state.terminals, reduced.values())):
                reductions = tuple(
                    _contribution(p, [self._closure(core).flow(items.complete(p))], terminal)
                    for p in reduced
                    if reduced[p] >> terminal & 1
                )
                yield core, _Annotation(terminal, bool(state.terminals >> terminal & 1), reductions)

    def _moved_back(self, annotation: _Annotation, core: int, source: int) -> _Annotation:
        """The same annotation, in terms of the kernel of a state that leads to `core`."""
        kernel, flow = self._cores[core].kernel, self._closure(source).flow
        reductions = []
        for each in annotation.reductions:
            if each.places is not None:
                flows = [flow(kernel[place] - 1) for place in each.places]
                each = _contribution(each.production, flows, annotation.terminal)
            reductions.append(each)
        possible = (each for each in reductions if each.places is None or each.places)
        return annotation._replace(reductions=tuple(possible))

    def split(self, size: SizeGuard) -> list[State]:
        """State `k` begins as core `k`. Copies, its *isocores*, are added where they are needed."""
        cores, starts = self._cores, range(len(self._items.goals))
        states, core_of = list(cores), list(range(len(cores)))
        isocores: list[list[int]] = [[] for _ in cores]
        lookaheads: dict[int, Sequence[int]] = dict.fromkeys(starts, (1 << END,))
        pending, visited = deque(starts), set()
        while pending:
            state = pending.popleft()
            core = cores[core_of[state]]
            shifts, gotos = dict(core.shifts), dict(core.gotos)
            for symbol, target in sorted((shifts | gotos).items()):
                if isocores[target] and not self._annotations[target]:
                    continue
                carried = self._carried(core_of[state], lookaheads[state], target)
                known = isocores[target]
                fitting = (s for s in known if self._fits(target, lookaheads[s], carried))
                chosen = next(fitting, len(states) if known else target)
                if chosen == len(states):
                    states.append(cores[target])
                    core_of.append(target)
                if chosen not in lookaheads:
                    known.append(chosen)
                    size.add(len(cores[target].shifts) + len(cores[target].gotos))
                    lookaheads[chosen] = carried
                    pending.append(chosen)
                merged = tuple(a | b for a, b in zip(lookaheads[chosen], carried, strict=True))
                if merged != lookaheads[chosen] and (chosen in visited or chosen == state):
                    pending.appendleft(chosen)  # Its successors need the new lookaheads too.
                lookaheads[chosen] = merged
                (shifts if symbol in shifts else gotos)[symbol] = chosen
            visited.add(state)
            states[state] = core._replace(shifts=shifts, gotos=gotos)
        return states

    def _carried(self, core: int, lookaheads: Sequence[int], target: int) -> tuple[int, ...]:
        """The lookaheads that a transition gives its target's kernel, as far as they matter."""
        kernel = self._cores[target].kernel
        return tuple(
            relevant and relevant & self._closure(core).flow(item - 1).applied_to(lookaheads)
            for item, relevant in zip(kernel, self._relevant[target], strict=True)
        )

    def _fits(self, core: int, first: Sequence[int], second: Sequence[int]) -> bool:
        """Whether two states of a core can be merged without changing an action of either."""
        bnf = self._items.bnf
        return first == second or all(
            len({annotation.dominant(bnf, first), annotation.dominant(bnf, second)} - {None}) < 2
            for annotation in self._annotations[core]
        )


def _contribution(production: int, flows: Sequence[Flow], terminal: int) -> _Contribution:
    if any(flow.spontaneous >> terminal & 1 for flow in flows):
        return _Contribution(production, None)
    return _Contribution(production, frozenset(p for flow in flows for p in flow.propagated))
