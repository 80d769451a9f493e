"""Liveness: the backward data-flow problem, solved with a work list.

    live out = the union of what is live into the successors
    live in  = used ∪ (live out − defined)

These are sets, not bit sets: a bit in each block for every temporary would grow with the square of
a function's length.
"""

from collections.abc import Callable, Sequence

from dragonet.codegen.machine.code import Block, Code, ranks
from dragonet.support.dataflow import solve

# The live sets, and so the interference graph, stay linear in size if they are bounded.
MOST_LIVE = 80


def solve_backward(code: Code, transfer: Callable[[Block], bool]) -> None:
    solve(reversed(ranks(code)), code.predecessors().__getitem__, transfer)


class Liveness:
    """Of the temporaries, at the ends of blocks.

    Where more than `most_live` are live, those of least `spill_costs` are left out of the problem,
    and go into `evicted`.
    """

    def __init__(
        self, code: Code, most_live: int | None = None, spill_costs: Sequence[float] | None = None
    ) -> None:
        self.evicted: set[int] = set()
        self._most_live = most_live
        self._spill_cost = spill_costs.__getitem__ if spill_costs else None
        self._summaries = {block: _summary(block, code.first_temporary) for block in code.blocks}
        self._crossing = {temporary for used, _ in self._summaries.values() for temporary in used}
        self._live_in: dict[Block, frozenset[int]] = dict.fromkeys(code.blocks, frozenset())
        solve_backward(code, self._transfer)

    def crosses_blocks(self, temporary: int) -> bool:
        return temporary in self._crossing

    def live_in(self, block: Block) -> list[int]:
        return sorted(self._live_in[block])

    def live_out(self, block: Block) -> set[int]:
        """A new set, which the caller may change."""
        live: set[int] = set()
        for successor in block.successors:
            live |= self._live_in[successor]
        return live - self.evicted if self.evicted else live

    def _transfer(self, block: Block) -> bool:
        used, defined = self._summaries[block]
        live = self.live_out(block)
        live.difference_update(defined)
        live.update(used)
        if self.evicted:
            live = live - self.evicted
        if self._most_live and len(live) > self._most_live:
            cheapest = sorted(live, key=self._spill_cost)[: -self._most_live]
            self.evicted.update(cheapest)
            live.difference_update(cheapest)
        if live <= self._live_in[block]:
            return False
        self._live_in[block] = frozenset(live)
        return True


def _summary(block: Block, first_temporary: int) -> tuple[list[int], list[int | None]]:
    """The temporaries that a block reads before it writes them, and what it writes."""
    used: list[int] = []
    defined: set[int | None] = set()
    for instruction in block.instructions:
        for operand in instruction.uses:
            if operand not in defined and operand >= first_temporary:
                used.append(operand)
        defined.add(instruction.result)
    return used, list(defined)
