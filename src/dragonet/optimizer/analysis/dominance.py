"""Dominators and dominance frontiers, by the iterative method of Cooper, Harvey and Kennedy."""

from collections.abc import Callable, Iterable
from functools import cached_property

from dragonet.optimizer.ir.cfg import analysis, reverse_postorder
from dragonet.optimizer.ir.model import Block, Function
from dragonet.support.graphs import postorder


class Dominators:
    """The dominator tree. A block's children are in reverse postorder."""

    def __init__(self, order: list[Block]) -> None:
        self.parent = _immediate_dominators(order)  # the entry has none
        self.children: dict[Block, list[Block]] = {block: [] for block in order}
        for block, parent in self.parent.items():
            self.children[parent].append(block)

        self.preorder = postorder(order[:1], lambda block: reversed(self.children[block]))[::-1]

        # A block dominates those from its own number up to its `last`.
        self.number = {block: number for number, block in enumerate(self.preorder)}
        self.last: dict[Block, int] = {}
        for block in reversed(self.preorder):
            children = self.children[block]
            self.last[block] = self.last[children[-1]] if children else self.number[block]

    def dominates(self, block: Block, other: Block) -> bool:
        """Whether every path to `other` passes `block`. A block dominates itself."""
        return self.number[block] <= self.number[other] <= self.last[block]

    @cached_property
    def frontiers(self) -> dict[Block, list[Block]]:
        """For each block, the joins at which its dominance ends."""
        frontiers: dict[Block, list[Block]] = {block: [] for block in self.preorder}
        for join, parent in self.parent.items():
            for runner in join.predecessors:
                while runner is not parent and join not in frontiers[runner][-1:]:
                    frontiers[runner].append(join)
                    runner = self.parent[runner]
        return frontiers

    def iterated_frontier(
        self, blocks: Iterable[Block], is_live: Callable[[Block], bool] = lambda _: True
    ) -> list[Block]:
        """Where values that are defined in `blocks` meet, and so need a phi if they are live."""
        frontiers = self.frontiers
        found: dict[Block, None] = {}
        pending = list(blocks)
        while pending:
            for join in frontiers[pending.pop()]:
                if join not in found and is_live(join):
                    found[join] = None
                    pending.append(join)
        return list(found)


@analysis
def dominators(function: Function) -> Dominators:
    return Dominators(reverse_postorder(function))


def _immediate_dominators(order: list[Block]) -> dict[Block, Block]:
    rank = {block: number for number, block in enumerate(order)}
    parent = {block: block.predecessors[0] for block in order[1:]}
    joins = [block for block in order if len(block.predecessors) > 1]

    def intersect(blocks: list[Block]) -> Block:
        common = blocks[0]
        below = {common}  # known to lie under `common`, so that a wide join takes linear time
        for block in blocks:
            while block not in below:
                if rank[block] > rank[common]:
                    below.add(block)
                    block = parent[block]
                else:
                    common = parent[common]
                    below.add(common)
        return common

    for join in joins:
        parent[join] = intersect([each for each in join.predecessors if rank[each] < rank[join]])
    changed = any(rank[each] > rank[join] for join in joins for each in join.predecessors)
    while changed:  # only a loop with two entries changes anything here
        changed = False
        for join in joins:
            common = intersect([parent[join], *join.predecessors])
            if common is not parent[join]:
                parent[join], changed = common, True
    return parent
