"""Variables that are assigned many times, put into SSA form by the method of Cytron and others.

Phis go on the iterated dominance frontier of a variable's assignments, where it may be live. A walk
over the dominator tree then finds the definition that reaches each read. Construction uses this for
the variables of LIR, and passes for what they take out of memory or define twice by copying code.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable
from math import inf

from dragonet.optimizer.analysis.dominance import Dominators, dominators
from dragonet.optimizer.editing.dead_code import sweep
from dragonet.optimizer.ir.cfg import phi_positions
from dragonet.optimizer.ir.model import ZERO, Block, Function, Kind, Op, Value, zero_of
from dragonet.support.dataflow import solve

_SEARCH_EFFORT = 8  # the edges that the search for a live range may follow, for each read or write


class TooManyPhisError(Exception):
    """SSA form can be quadratic in a function's length, as when each of n arms has a variable."""

    def __init__(self, variables: list[Hashable]) -> None:
        self.variables = variables  # all that may need a phi


class Variables:
    """Record the reads and writes of each block in the order that they run, then `resolve`.

    A variable is any hashable thing, and starts as 0.
    """

    def __init__(self) -> None:
        self._written: defaultdict[Block, dict[Hashable, Value]] = defaultdict(dict)
        self._incoming: defaultdict[Block, dict[Hashable, Value]] = defaultdict(dict)
        self._kinds: dict[Hashable, Kind] = {}  # of the variables that cross blocks

    def write(self, variable: Hashable, block: Block, value: Value) -> None:
        self._written[block][variable] = value

    def read(self, variable: Hashable, block: Block, kind: Kind) -> Value:
        """The variable's value; or, if that comes from another block, a copy to be filled in."""
        value = self._written[block].get(variable) or self._incoming[block].get(variable)
        if value is None:
            value = self._incoming[block][variable] = Value(Op.COPY, kind, [ZERO])
            self._kinds[variable] = kind
        return value

    def resolve(self, function: Function, most_operands: float = inf) -> None:
        """Every block of `function` must be reachable. Its phis may have `most_operands` in all."""
        if self._kinds:
            self._rename(function, self._place_phis(function, most_operands))
        sweep(function)

    def _place_phis(self, function: Function, budget: float) -> dict[Block, dict[Hashable, Value]]:
        reads: defaultdict[Hashable, list[Block]] = defaultdict(list)
        writes: defaultdict[Hashable, list[Block]] = defaultdict(list)
        for block in function.blocks:
            for variable in self._incoming.get(block, ()):
                reads[variable].append(block)
            for variable in self._written.get(block, ()):
                writes[variable].append(block)
        tree = dominators(function)
        phis: dict[Block, dict[Hashable, Value]] = {}
        merging = [v for v in self._kinds if any(tree.frontiers[block] for block in writes[v])]
        for variable in merging:
            may_be_live = _liveness(reads[variable], writes[variable], tree)
            for join in tree.iterated_frontier(writes[variable], may_be_live):
                phi = Value(Op.PHI, self._kinds[variable], [ZERO] * len(join.predecessors))
                phis.setdefault(join, {})[variable] = phi
                join.phis.append(phi)
                budget -= len(phi.args)
            if budget < 0:
                raise TooManyPhisError(merging)
        return phis

    def _rename(self, function: Function, phis: dict[Block, dict[Hashable, Value]]) -> None:
        children = dominators(function).children
        position = phi_positions(function)
        current = {variable: zero_of(kind) for variable, kind in self._kinds.items()}
        nothing: dict[Hashable, Value] = {}
        # A dictionary among the blocks holds the definitions to restore on leaving a subtree.
        pending: list[Block | dict[Hashable, Value]] = [function.blocks[0]]
        while pending:
            block = pending.pop()
            if isinstance(block, dict):
                current.update(block)
                continue
            merged, written = phis.get(block, nothing), self._written.get(block, nothing)
            if merged or written:
                pending.append({v: current[v] for v in (*merged, *written) if v in current})
            current.update(merged)
            for variable, copy in self._incoming.get(block, nothing).items():
                copy.args[0] = current[variable]
            for variable, value in written.items():
                if variable in current:
                    current[variable] = value
            for successor in block.successors:
                for variable, phi in phis.get(successor, nothing).items():
                    phi.args[position[block, successor]] = current[variable]
            pending += children[block]


def _liveness(reads: list[Block], writes: list[Block], tree: Dominators) -> Callable[[Block], bool]:
    """A test of whether a variable may be live at the start of a block.

    Without one, each temporary of a deep nest would get a phi at every join around it. An exact one
    would take quadratic time for many long-lived variables, so the search gives up on those.
    """
    live: set[Block] = set()
    killing = set(writes).difference(reads)
    effort = _SEARCH_EFFORT * (len(reads) + len(writes))

    def becomes_live(block: Block) -> bool:
        nonlocal effort
        if block in live or block in killing:
            return False
        live.add(block)
        effort -= len(block.predecessors)
        return effort >= 0

    solve(reads, lambda block: block.predecessors, becomes_live)
    if effort >= 0:
        return live.__contains__

    def follows_first_write(block: Block) -> bool:
        return block is not writes[0] and tree.dominates(writes[0], block)

    return follows_first_write if all(map(follows_first_write, reads)) else lambda _: True
