"""Natural loops and their nesting, found from the back edges, innermost first.

A cycle with two entries, which only hand-written LIR has, is not a loop here.
"""

from __future__ import annotations

from dragonet.optimizer.analysis.dominance import dominators
from dragonet.optimizer.ir.cfg import (
    add_edge,
    analysis,
    jump,
    redirect,
    remove_unreachable,
    reverse_postorder,
)
from dragonet.optimizer.ir.model import Block, Function, Op, Value
from dragonet.support.graphs import postorder


class Loop:
    def __init__(self, header: Block, latches: list[Block]) -> None:
        self.header = header
        self.latches = latches  # the sources of its back edges
        self.blocks: list[Block] = []  # those in no inner loop, in reverse postorder
        self.parent: Loop | None = None
        self.children: list[Loop] = []
        self.depth = 1
        # The loops inside it are `LoopNest.loops[first:number]`.
        self.first = self.number = 0

    def is_innermost(self) -> bool:
        """Whether it holds no other cycle, not even one with two entries."""
        seen = {self.header}
        for block in self.blocks[1:]:
            if not seen.issuperset(block.predecessors):
                return False
            seen.add(block)
        return not self.children

    def has_one_entry(self) -> bool:
        return len(self.header.predecessors) == len(self.latches) + 1

    @property
    def inner_count(self) -> int:
        """How many loops lie inside it, at any depth."""
        return self.number - self.first

    @property
    def preheader(self) -> Block:
        """The one block that enters the loop, once `add_preheaders` has run."""
        return next(block for block in self.header.predecessors if block not in self.latches)


class LoopNest:
    def __init__(self, function: Function) -> None:
        self.innermost: dict[Block, Loop] = {}  # only for blocks in a loop
        order = reverse_postorder(function)
        # Each comes directly after those inside it.
        self.loops = postorder(self._find(order, function), lambda loop: loop.children)
        for number, loop in enumerate(self.loops):
            loop.number = number
            loop.first = loop.children[0].first if loop.children else number
        for block in order:
            if block in self.innermost:
                self.innermost[block].blocks.append(block)

    def depth(self, block: Block) -> int:
        """The number of loops around a block."""
        loop = self.innermost.get(block)
        return loop.depth if loop else 0

    def contains(self, loop: Loop, block: Block) -> bool:
        inner = self.innermost.get(block)
        return inner is not None and loop.first <= inner.number <= loop.number

    def _find(self, order: list[Block], function: Function) -> list[Loop]:
        """Collect each loop by walking back from its latches. Returns the outermost loops."""
        dominates = dominators(function).dominates
        found: list[Loop] = []
        enclosing: dict[Loop, Loop] = {}  # some loop around each, to shorten the climb
        for header in reversed(order):
            if len(header.predecessors) < 2:
                continue
            latches = [block for block in header.predecessors if dominates(header, block)]
            if not latches:
                continue
            loop = self.innermost[header] = Loop(header, latches)
            found.append(loop)
            pending = latches.copy()
            while pending:
                block = pending.pop()
                inner = self.innermost.get(block)
                if inner is None:
                    self.innermost[block] = loop
                    pending += block.predecessors
                    continue
                outermost = inner
                while outermost in enclosing:
                    outermost = enclosing[outermost]
                if outermost is not loop:
                    outermost.parent = enclosing[outermost] = enclosing[inner] = loop
                    pending += outermost.header.predecessors
        for loop in reversed(found):
            if loop.parent:
                loop.parent.children.append(loop)
                loop.depth = loop.parent.depth + 1
        return [loop for loop in reversed(found) if loop.parent is None]


@analysis
def loop_nest(function: Function) -> LoopNest:
    return LoopNest(function)


def add_preheaders(function: Function) -> LoopNest:
    """Let each loop be entered from one block that leads nowhere else."""
    for loop in loop_nest(function).loops:
        header = loop.header
        entries = [block for block in header.predecessors if block not in loop.latches]
        if len(entries) == 1 and len(entries[0].successors) == 1:
            continue
        preheader = Block(header.cold)
        preheader.phis = [Value(Op.PHI, phi.kind, []) for phi in header.phis]
        preheader.terminator = jump(header.terminator.span)
        for entry in entries:
            redirect(entry, header, preheader)
        add_edge(preheader, header)
        for phi, initial in zip(header.phis, preheader.phis, strict=True):
            phi.args.append(initial if len(entries) > 1 else initial.args[0])
        if len(entries) == 1:
            preheader.phis = []
        function.blocks.append(preheader)
    remove_unreachable(function)
    return loop_nest(function)
