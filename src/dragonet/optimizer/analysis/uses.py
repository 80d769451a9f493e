"""Def-use chains, made for the pass that needs them. Keeping them current would cost every pass."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from dragonet.optimizer.ir.model import Block, Function, Value


def users(function: Function) -> defaultdict[Value, list[Value]]:
    """The values that name each value, once for each time that they do."""
    found = defaultdict(list)
    for value in function.contents():
        for argument in value.args:
            found[argument].append(value)
    return found


def use_counts(function: Function) -> Counter[Value]:
    return Counter([argument for value in function.contents() for argument in value.args])


def uses_at_exits(function: Function) -> Iterator[tuple[Value, Block]]:
    """The values that the end of each block needs: for its terminator, or for a successor's phi."""
    for block in function.blocks:
        for argument in block.terminator.args:
            yield argument, block
        for phi in block.phis:
            yield from zip(phi.args, block.predecessors, strict=True)


def defining_blocks(function: Function) -> dict[Value, Block]:
    """The block of each value that has one."""
    return {value: block for block in function.blocks for value in block.contents()}


def size(blocks: list[Block]) -> int:
    """About how many instructions some blocks take."""
    return sum(len(block.values) + (len(block.successors) != 1) for block in blocks)
