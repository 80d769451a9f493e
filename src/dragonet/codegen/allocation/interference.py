"""Chaitin's interference graph: a result interferes with all that is live after it is written."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from dragonet.codegen.allocation.liveness import MOST_LIVE, Liveness
from dragonet.codegen.machine.code import MOVE, Code, Instruction

_TIE_WORTH = 0.5  # of a move: the copy for a tied instruction is often free


class Affinity(NamedTuple):
    """Two operands that save a move if they share a register."""

    weight: float
    first: int
    second: int


class Graph:
    def __init__(self, size: int) -> None:
        # Those of a register are not complete: ask the temporary.
        self.neighbours: list[set[int]] = [set() for _ in range(size)]
        self.affinities: list[Affinity] = []
        self.pressure = 0  # the most that are live at once
        self.crowded_call = False  # whether some call leaves too few registers for those across it


def build_graph(code: Code, liveness: Liveness, most_live: int | None = MOST_LIVE) -> Graph | None:
    """The graph of the operands that are not slots, or None if too many are live at once."""
    if liveness.crowded_out:
        return None
    graph = Graph(code.operand_count)
    neighbours, affinities, wholes = graph.neighbours, graph.affinities, code.wholes
    for block in code.blocks:
        live = liveness.live_out(block)
        for instruction in reversed(block.instructions):
            form, result, uses = instruction.form, instruction.result, instruction.uses
            if result is not None and result >= 0:
                live.discard(result)
                if form is MOVE and uses[0] >= 0:
                    live.discard(uses[0])  # the two hold the same value
                    if result != uses[0]:
                        affinities.append(Affinity(block.frequency, result, uses[0]))
                if len(live) >= graph.pressure:
                    graph.pressure = len(live) + 1
                    if most_live and graph.pressure > most_live:
                        return None
                rivals = live
                if form is MOVE and result in wholes:
                    rivals = {other for other in live if wholes.get(other) != wholes[result]}
                neighbours[result] |= rivals
                for other in rivals:
                    neighbours[other].add(result)
            if form.clobbers:
                for other in live:
                    neighbours[other] |= form.clobbers
                graph.crowded_call |= len(live) + len(form.clobbers) > code.first_temporary
            if form.sharing is not None:
                _constrain(graph, instruction, form.sharing, block.frequency)
            for operand in uses:
                if operand >= 0:
                    live.add(operand)
    return graph


def _constrain(graph: Graph, instruction: Instruction, sharing: int, frequency: float) -> None:
    """Keep the result, the clobbers and the operands that are read late apart."""
    result, form = instruction.result, instruction.form
    if result is not None and result < 0:
        return
    if result is not None:
        graph.neighbours[result] |= form.clobbers
    leading = instruction.uses[:sharing]
    for operand in instruction.uses[sharing:]:
        if operand >= 0 and not (form.tied and operand in leading):
            graph.neighbours[operand] |= form.clobbers
            if result is not None:
                graph.neighbours[operand].add(result)
                graph.neighbours[result].add(operand)
    if form.tied and result is not None:
        for operand in leading:
            if operand >= 0 and operand != result:
                graph.affinities.append(Affinity(frequency * _TIE_WORTH, result, operand))


def coalesce_all(
    graph: Graph, pairs: Iterable[Affinity], may_join: Callable[[int, int], bool]
) -> list[list[int]]:
    """Aggressive coalescing, as Chaitin did it: join any pair that does not interfere.

    Returns the group of each node. The first of a group takes on the neighbours of all of it.
    """
    neighbours = graph.neighbours
    groups = [[node] for node in range(len(neighbours))]
    for _, first, second in sorted(pairs, reverse=True):
        kept, merged = sorted((groups[first], groups[second]), key=len, reverse=True)
        apart = kept is not merged and neighbours[kept[0]].isdisjoint(merged)
        if apart and may_join(kept[0], merged[0]):
            neighbours[kept[0]] |= neighbours[merged[0]]
            kept += merged
            for node in merged:
                groups[node] = kept
    return groups
