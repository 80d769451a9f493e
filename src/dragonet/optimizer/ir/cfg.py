"""The control-flow graph: its depth-first order, and the edits that keep phis and edges in step."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from dragonet.optimizer.ir.model import Block, Function, Kind, Op, Relation, Value
from dragonet.support.graphs import postorder
from dragonet.text.source import Span

T = TypeVar("T")


def analysis(compute: Callable[[Function], T]) -> Callable[[Function], T]:
    """Keep an analysis of the graph for as long as the graph has the same shape.

    Comparing shapes is cheap, so no pass has to say what it has changed. The result is shared:
    do not modify it.
    """

    @wraps(compute)
    def cached(function: Function) -> T:
        known = function.analyses
        blocks, successors = known.get("shape", ([], []))
        if blocks[:1] != function.blocks[:1] or [b.successors for b in blocks] != successors:
            known.clear()
            blocks = function.blocks.copy()
            known["shape"] = blocks, [block.successors.copy() for block in blocks]
        if compute not in known:
            known[compute] = compute(function)
        result: T = known[compute]
        return result

    return cached


@analysis
def reverse_postorder(function: Function) -> list[Block]:
    """The reachable blocks, each before its successors except along the edges that close loops."""
    return postorder(function.blocks[:1], lambda block: reversed(block.successors))[::-1]


def phi_positions(function: Function) -> dict[tuple[Block, Block], int]:
    """For each edge into a block with phis, which of their arguments it brings."""
    joins = [block for block in function.blocks if block.phis]
    return {(source, join): n for join in joins for n, source in enumerate(join.predecessors)}


def jump(span: Span | None = None) -> Value:
    return Value(Op.JUMP, Kind.NONE, [], None, span)


def branch(relation: Relation, left: Value, right: Value, span: Span | None) -> Value:
    return Value(Op.BRANCH, Kind.NONE, [left, right], relation, span)


def add_edge(source: Block, target: Block) -> None:
    """The caller gives each phi of `target` its argument for the new edge."""
    source.successors.append(target)
    target.predecessors.append(source)


def remove_predecessor(block: Block, predecessor: Block) -> None:
    position = block.predecessors.index(predecessor)
    del block.predecessors[position]
    for phi in block.phis:
        del phi.args[position]


def fold_branch(block: Block, holds: bool) -> None:
    """Turn a branch whose outcome is known into a jump. This may leave blocks unreachable."""
    remove_predecessor(block.successors.pop(1 if holds else 0), block)
    block.terminator = jump(block.terminator.span)


def move_terminator(destination: Block, block: Block) -> None:
    """Give `destination` the terminator and the outgoing edges of `block`."""
    destination.terminator, destination.successors, block.successors = (
        block.terminator,
        block.successors,
        [],
    )
    for successor in destination.successors:
        successor.predecessors[successor.predecessors.index(block)] = destination


def add_edge_like(source: Block, target: Block, model: Block) -> None:
    """Add an edge on which the phis of `target` take what they take from `model`."""
    if target.phis:
        position = target.predecessors.index(model)
        for phi in target.phis:
            phi.args.append(phi.args[position])
    add_edge(source, target)


def redirect(source: Block, old: Block, new: Block) -> None:
    """Move an edge from `old` to `new`, whose phis are clones of those of `old`."""
    position = old.predecessors.index(source)
    for phi, clone in zip(old.phis, new.phis, strict=True):
        clone.args.append(phi.args.pop(position))
    new.predecessors.append(old.predecessors.pop(position))
    source.successors[source.successors.index(old)] = new


def split_edge(function: Function, source: Block, target: Block) -> Block:
    """Put an empty block on an edge."""
    middle = Block(source.cold or target.cold)
    middle.terminator = jump(source.terminator.span)
    middle.predecessors, middle.successors = [source], [target]
    source.successors[source.successors.index(target)] = middle
    target.predecessors[target.predecessors.index(source)] = middle
    function.blocks.append(middle)
    return middle


def remove_unreachable(function: Function) -> None:
    """Drop the blocks that nothing reaches, and list the others in reverse postorder."""
    order = reverse_postorder(function)
    if len(order) < len(function.blocks):
        reachable = set(order)
        for block in order:
            if not reachable.issuperset(block.predecessors):
                kept = [n for n, source in enumerate(block.predecessors) if source in reachable]
                block.predecessors = [block.predecessors[n] for n in kept]
                for phi in block.phis:
                    phi.args = [phi.args[n] for n in kept]
    function.blocks = order.copy()
