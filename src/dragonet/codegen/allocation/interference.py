"""Chaitin's interference graph: a result interferes with all that is live after it is written.

Each register class has a graph of its own, since classes do not compete for registers.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from dragonet.codegen.allocation.liveness import MOST_LIVE, Liveness
from dragonet.codegen.machine.code import MOVE, Code, Instruction
from dragonet.optimizer.ir.operations import RegisterClass

_TIE_WEIGHT = 0.5  # of a move: the copy for a tied instruction is often free


class Affinity(NamedTuple):
    """Two operands that save a move if they share a register."""

    weight: float
    first: int
    second: int


class Graph:
    def __init__(self, size: int, registers: Sequence[int], temporaries: Sequence[int]) -> None:
        self.registers = registers
        self.temporaries = temporaries
        # Those of a register are not complete: ask the temporary.
        self.neighbours: list[set[int]] = [set() for _ in range(size)]
        self.affinities: list[Affinity] = []
        self.pressure = 0  # the most that are live at once
        self.spills_at_call = False  # whether a call leaves too few registers for those across it


def build_graph(
    code: Code, liveness: Liveness, register_class: RegisterClass, most_live: int | None = MOST_LIVE
) -> Graph | None:
    """The graph of the registers and temporaries of a class, or None if too many are live."""
    if liveness.evicted:
        return None
    members = [operand for operand, own in enumerate(code.classes) if own is register_class]
    registers = [operand for operand in members if operand < code.first_temporary]
    graph = Graph(len(code.classes), registers, members[len(registers) :])
    nodes = set(members)
    foreign = set(range(len(code.classes))) - nodes
    neighbours, affinities, split_parents = graph.neighbours, graph.affinities, code.split_parents
    for block in code.blocks:
        live = liveness.live_out(block)
        if foreign:
            live = live - foreign
        for instruction in reversed(block.instructions):
            form, result, uses = instruction.form, instruction.result, instruction.uses
            if result in nodes:
                live.discard(result)
                if form is MOVE and uses[0] >= 0:
                    live.discard(uses[0])  # the two hold the same value
                    if result != uses[0]:
                        affinities.append(Affinity(block.frequency, result, uses[0]))
                if len(live) >= graph.pressure:
                    graph.pressure = len(live) + 1
                    if most_live and graph.pressure > most_live:
                        return None
                interfering = live
                if form is MOVE and result in split_parents:
                    interfering = {
                        other for other in live if split_parents.get(other) != split_parents[result]
                    }
                neighbours[result] |= interfering
                for other in interfering:
                    neighbours[other].add(result)
            if clobbers := form.clobbers - foreign if foreign else form.clobbers:
                for other in live:
                    neighbours[other] |= clobbers
                graph.spills_at_call |= len(live) + len(clobbers) > len(registers)
            if form.sharing is not None:
                _constrain(graph, nodes, instruction, clobbers, block.frequency)
            for operand in uses:
                if operand in nodes:
                    live.add(operand)
    return graph


def _constrain(
    graph: Graph,
    nodes: set[int],
    instruction: Instruction,
    clobbers: frozenset[int],
    frequency: float,
) -> None:
    """Keep the result, the clobbers and the operands that are read late apart."""
    result, form = instruction.result, instruction.form
    if result is not None and result < 0:
        return
    if result in nodes:
        graph.neighbours[result] |= clobbers
    leading = instruction.uses[: form.sharing]
    for operand in instruction.uses[form.sharing :]:
        if operand in nodes and not (form.tied and operand in leading):
            graph.neighbours[operand] |= clobbers
            if result in nodes:
                graph.neighbours[operand].add(result)
                graph.neighbours[result].add(operand)
    if form.tied and result in nodes:
        for operand in leading:
            if operand in nodes and operand != result:
                graph.affinities.append(Affinity(frequency * _TIE_WEIGHT, result, operand))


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
