"""Knuth's canonical LR(1) automaton.

A state is an LR(0) state, its *core*, with a set of lookaheads for each kernel item. So the closure
is worked out once for each core, with a marker in place of each of those sets: what an item gets
is then some terminals, *spontaneously*, and the sets of some kernel items, by *propagation*.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from dragonet.grammar.bnf import END, members
from dragonet.parser.lr.automata.items import Items
from dragonet.parser.lr.automata.lr0 import Automaton, Progress, SizeGuard, State
from dragonet.support.graphs import digraph

_Identity: TypeAlias = tuple[int, tuple[int, ...]]  # a core, and its kernel's lookaheads


class Flow(NamedTuple):
    spontaneous: int
    propagated: tuple[int, ...]  # places in the kernel

    def applied_to(self, kernel_lookaheads: Sequence[int]) -> int:
        terminals = self.spontaneous
        for place in self.propagated:
            terminals |= kernel_lookaheads[place]
        return terminals


class Closure:
    """Where the lookaheads of each item of an LR(0) state come from."""

    def __init__(self, items: Items, cores: Sequence[State], core: State) -> None:
        self._items = items
        self._kernel = {item: Flow(0, (place,)) for place, item in enumerate(core.kernel)}
        self._predicted = self._close(cores, core)

    def flow(self, item: int) -> Flow:
        return self._kernel.get(item) or self._predicted[self._items.left[item]]

    def _close(self, cores: Sequence[State], core: State) -> dict[int, Flow]:
        """[A → α • B β, L] gives B's items FIRST(β), and L too if β is nullable."""
        items, first_marker = self._items, self._items.bnf.terminal_count
        node = {symbol: index for index, symbol in enumerate(core.gotos)}
        own = [0] * len(node)
        inherits: list[list[int]] = [[] for _ in node]
        for index, target in enumerate(core.gotos.values()):
            for item in (moved - 1 for moved in cores[target].kernel):
                own[index] |= items.first_after[item]
                if not items.nullable_after[item]:
                    continue
                if item in self._kernel:
                    own[index] |= 1 << (first_marker + self._kernel[item].propagated[0])
                else:
                    inherits[index].append(node[items.left[item]])
        return {
            symbol: Flow(bits & ((1 << first_marker) - 1), tuple(members(bits >> first_marker)))
            for symbol, bits in zip(node, digraph(inherits, own), strict=True)
        }


class _Core(Closure):
    """A closure, with the flows into the kernel of each successor."""

    def __init__(self, items: Items, cores: Sequence[State], core: State) -> None:
        super().__init__(items, cores, core)
        # Most transitions share their flows with others, so each distinct list has a number.
        distinct: dict[tuple[Flow, ...], int] = {}
        self.transitions: list[tuple[int, int, int]] = []  # symbol, core, number of the flows
        for symbol, target in sorted((core.shifts | core.gotos).items(), key=lambda pair: pair[1]):
            flows = tuple(self.flow(moved - 1) for moved in cores[target].kernel)
            self.transitions.append((symbol, target, distinct.setdefault(flows, len(distinct))))
        self.flows = list(distinct)


def lr1_automaton(items: Items, cores: Sequence[State], progress: Progress) -> Automaton:
    closures = [_Core(items, cores, core) for core in cores]
    identities: list[_Identity] = [(start, (1 << END,)) for start in range(len(items.goals))]
    numbers = {identity: number for number, identity in enumerate(identities)}
    states: list[State] = []
    size = SizeGuard("LR(1)", items, progress)
    for core, lookaheads in identities:
        closure = closures[core]
        carried = [tuple(flow.applied_to(lookaheads) for flow in flows) for flows in closure.flows]
        shifts: dict[int, int] = {}
        gotos: dict[int, int] = {}
        for symbol, target, flows in closure.transitions:
            identity = (target, carried[flows])
            number = numbers.setdefault(identity, len(identities))
            if number == len(identities):
                identities.append(identity)
            (shifts if symbol < items.bnf.terminal_count else gotos)[symbol] = number
        states.append(cores[core]._replace(shifts=shifts, gotos=gotos))
        size.add(len(closure.transitions))

    def lookahead(state: int, item: int) -> int:
        core, lookaheads = identities[state]
        return closures[core].flow(item).applied_to(lookaheads)

    return Automaton(items, states, lookahead)
