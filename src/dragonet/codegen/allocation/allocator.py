"""Register allocation: build the graph, colour it, and split or spill until that succeeds."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from dragonet.codegen.allocation.colouring import Colouring
from dragonet.codegen.allocation.interference import Graph, build_graph
from dragonet.codegen.allocation.liveness import MOST_LIVE, Liveness
from dragonet.codegen.allocation.slots import share_slots
from dragonet.codegen.allocation.spilling import Spiller
from dragonet.codegen.allocation.splitting import (
    join_webs,
    split_at_calls,
    split_at_frame,
    split_at_loops,
)
from dragonet.codegen.machine.code import Code
from dragonet.codegen.machine.target import Target


class Allocation(NamedTuple):
    registers: list[int | None]  # for each register and temporary
    slots: dict[int, int]  # a number for each slot that is not pinned


def palette(target: Target, limit: int | None) -> list[int]:
    """The registers to colour with. Under a limit, a third of them are callee-saved."""
    registers = range(len(target.registers))
    if limit is None or limit >= len(registers):
        return list(registers)
    volatile = [register for register in registers if register not in target.callee_saved]
    saved = sorted(target.callee_saved)[: max(limit // 3, limit - len(volatile))]
    return volatile[: limit - len(saved)] + saved


def allocate(
    code: Code,
    target: Target,
    colours: Sequence[int],
    optimizing: bool,
    watch: Callable[[Code, Liveness, Colouring], None] | None = None,
) -> Allocation:
    """Rewrites `code` with the moves and slots that it needs. `watch` sees each colouring."""
    spiller = Spiller(code)
    if optimizing:
        split_at_frame(code, target.callee_saved)
    may_split_loops = may_split_calls = optimizing
    has_slots = False
    while True:
        liveness = Liveness(code, MOST_LIVE)
        graph = build_graph(code, liveness)
        if graph is None:
            spiller.relieve_pressure()
            may_split_loops = False
            continue
        if may_split_loops and (graph.pressure > len(colours) or graph.crowded_call):
            join_webs(code, graph)
            split_at_loops(code, Liveness(code))
            may_split_loops = False
            continue
        barred = _drop_other_registers(graph, code, colours)
        colouring = Colouring(graph, code.first_temporary, colours, spiller.costs, optimizing)
        spilled = {t for group in colouring.spilled for t in spiller.victims(group, liveness)}
        if not spilled:
            _borrow(colouring, barred)
        if watch:
            watch(code, liveness, colouring)
        if not spilled:
            return Allocation(colouring.colours, share_slots(code) if has_slots else {})
        if may_split_calls:
            costs = spiller.costs()
            spilled -= split_at_calls(code, liveness, {t: costs[t] for t in spilled})
        spiller.spill(spilled)
        has_slots, may_split_calls = True, False


def _drop_other_registers(graph: Graph, code: Code, colours: Sequence[int]) -> dict[int, set[int]]:
    """Registers outside the palette must not count as neighbours. Returns the edges dropped."""
    others = set(range(code.first_temporary)).difference(colours)
    barred = {}
    if others:
        for node, neighbours in enumerate(graph.neighbours):
            barred[node] = neighbours & others
            neighbours -= others
    return barred


def _borrow(colouring: Colouring, barred: dict[int, set[int]]) -> None:
    """An instruction that needs more registers than a limit leaves takes them from beyond it."""
    colours = colouring.colours
    for group in colouring.spilled:
        taken = {colours[other] for other in colouring.neighbours[group[0]]}
        taken.update(colouring.palette, *(barred.get(member, ()) for member in group))
        borrowed = min(set(range(colouring.first_temporary)) - taken)
        for member in group:
            colours[member] = borrowed
