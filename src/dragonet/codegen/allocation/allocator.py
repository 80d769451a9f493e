"""Register allocation: build the graph, colour it, and split or spill until that succeeds."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from dragonet.codegen.allocation import splitting
from dragonet.codegen.allocation.colouring import Colouring
from dragonet.codegen.allocation.interference import Graph, build_graph
from dragonet.codegen.allocation.liveness import MOST_LIVE, Liveness
from dragonet.codegen.allocation.slots import share_slots
from dragonet.codegen.allocation.spilling import Spiller
from dragonet.codegen.machine.code import Code
from dragonet.codegen.machine.registers import RegisterFile


class Allocation(NamedTuple):
    registers: list[int | None]  # for each register and temporary
    slots: dict[int, int]  # the first word of each slot that is not fixed


def palette(file: RegisterFile, limit: int | None) -> list[int]:
    """The registers to colour with. Under a limit, a third of them are callee-saved."""
    if limit is None or limit >= len(file.allocatable):
        return list(file.allocatable)
    saved = sorted(file.callee_saved)[: max(limit // 3, limit - len(file.caller_saved))]
    return file.caller_saved[: limit - len(saved)] + saved


def allocate(
    code: Code,
    limit: int | None,
    optimizing: bool,
    watch: Callable[[Code, Liveness, list[int | None]], None] | None = None,
) -> Allocation:
    """Rewrites `code` with the moves and slots that it needs, with `limit` colours in each class.

    `watch` sees the colours of each round.
    """
    spiller = Spiller(code)
    palettes = {name: palette(code.files[name], limit) for name in code.classes_in_use()}
    if optimizing:
        splitting.split_at_frame(code)
    may_split_loops = may_split_calls = optimizing
    has_slots = False
    while True:
        liveness = Liveness(code, MOST_LIVE)
        graphs = {name: graph for name in palettes if (graph := build_graph(code, liveness, name))}
        if len(graphs) < len(palettes):
            spiller.relieve_pressure()
            may_split_loops = False
            continue
        crowded = [
            g for c, g in graphs.items() if g.pressure > len(palettes[c]) or g.spills_at_call
        ]
        if may_split_loops and crowded:
            for graph in crowded:
                splitting.join_webs(code, graph)
            splitting.split_at_loops(code, Liveness(code))
            may_split_loops = False
            continue
        colours: list[int | None] = [*range(len(code.classes))]
        spilled: set[int] = set()
        for name, graph in graphs.items():
            excluded = _drop_other_registers(graph, palettes[name])
            result = Colouring(
                graph, code.first_temporary, palettes[name], spiller.costs, optimizing
            )
            victims = [t for group in result.spilled for t in spiller.victims(group, liveness)]
            if not victims:
                _borrow(result, graph.registers, excluded)
            spilled.update(victims)
            for temporary in graph.temporaries:
                colours[temporary] = result.colours[temporary]
        if watch:
            watch(code, liveness, colours)
        if not spilled:
            return Allocation(colours, share_slots(code) if has_slots else {})
        if may_split_calls:
            costs = spiller.costs()
            spilled -= splitting.split_at_calls(code, liveness, {t: costs[t] for t in spilled})
        spiller.spill(spilled)
        has_slots, may_split_calls = True, False


def _drop_other_registers(graph: Graph, colours: Sequence[int]) -> dict[int, set[int]]:
    """Registers outside the palette must not count as neighbours. Returns the edges dropped."""
    others = set(graph.registers).difference(colours)
    excluded = {}
    if others:
        for node, neighbours in enumerate(graph.neighbours):
            excluded[node] = neighbours & others
            neighbours -= others
    return excluded


def _borrow(colouring: Colouring, registers: Sequence[int], excluded: dict[int, set[int]]) -> None:
    """An instruction that needs more registers than a limit leaves takes them from beyond it."""
    colours = colouring.colours
    for group in colouring.spilled:
        taken = {colours[other] for other in colouring.neighbours[group[0]]}
        taken.update(colouring.palette, *(excluded.get(member, ()) for member in group))
        borrowed = min(set(registers) - taken)
        for member in group:
            colours[member] = borrowed
