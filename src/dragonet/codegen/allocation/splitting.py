"""Live-range splitting: at the edges of loops, around calls, and where the frame begins.

The colouring gives a temporary one place for its whole life. Cut in pieces that moves join, it can
have a register where it is busy and a slot elsewhere, and coalescing undoes the needless cuts.
"""

from collections import defaultdict
from collections.abc import Iterable

from dragonet.codegen.allocation.liveness import Liveness
from dragonet.codegen.machine import (
    MOVE,
    Block,
    Code,
    Form,
    Instruction,
    common_loop,
    move,
    reachable,
)
from dragonet.optimizer.loops import Loop

_LOOP_LEVELS = 3  # from the innermost out


def split_at_loops(code: Code, liveness: Liveness) -> None:
    """Give each loop its own names for the temporaries that it shares with the code around it."""
    mentioned, written = _mentions_by_loop(code)
    edges = [
        (block, number, successor, liveness.live_in(successor))
        for block in code.blocks
        for number, successor in enumerate(block.successors)
        if block.loop is not successor.loop
    ]
    shared: dict[Loop, set[int]] = defaultdict(set)
    for source, _, target, live in edges:
        around = common_loop(source.loop, target.loop)
        for loop in (*_loops_within(around, source.loop), *_loops_within(around, target.loop)):
            if loop in mentioned:
                shared[loop] |= mentioned[loop].intersection(live)
    names: dict[Loop | None, dict[int, int]] = defaultdict(dict)
    for loop in sorted(mentioned, key=lambda loop: -loop.number):
        own = sorted(shared[loop] - code.constants.keys())
        names[loop] = names[loop.parent] | {t: code.temporary_like(t) for t in own}

    for block in code.blocks:
        if names[block.loop]:
            for instruction in block.instructions:
                instruction.rename(names[block.loop])
    for source, number, target, live in edges:
        around = common_loop(source.loop, target.loop)
        left = _loops_within(around, source.loop)
        changed = [t for t in live if any(t in written.get(loop, ()) for loop in left)]
        copies = _copies(changed, names[around], names[source.loop])
        copies += _copies(live, names[target.loop], names[around])
        if copies:
            code.insert_on_edge(source, number, copies)


def _mentions_by_loop(code: Code) -> tuple[dict[Loop, set[int]], dict[Loop, set[int | None]]]:
    """For each loop that is worth splitting at, the operands that it mentions and writes."""
    heights: dict[Loop, int] = {}
    for loop in sorted({b.loop for b in code.blocks if b.loop}, key=lambda loop: loop.number):
        heights[loop] = 1 + max((heights[child] for child in loop.children), default=0)
    mentioned: dict[Loop, set[int]] = defaultdict(set)
    written: dict[Loop, set[int | None]] = defaultdict(set)
    for block in code.blocks:
        around = block.loop
        while around and heights[around] <= _LOOP_LEVELS:
            mentioned[around] |= _mentions([block])
            written[around].update(instruction.result for instruction in block.instructions)
            around = around.parent
    return mentioned, written


def _mentions(blocks: Iterable[Block]) -> set[int]:
    operands: set[int] = set()
    for block in blocks:
        for instruction in block.instructions:
            operands.update(instruction.uses)
            if instruction.result is not None:
                operands.add(instruction.result)
    return operands


def _loops_within(outer: Loop | None, inner: Loop | None) -> list[Loop]:
    loops: list[Loop] = []
    while inner and inner is not outer and len(loops) < _LOOP_LEVELS:
        loops.append(inner)
        inner = inner.parent
    return loops


def _copies(live: list[int], new: dict[int, int], old: dict[int, int]) -> list[Instruction]:
    pairs = [(new.get(temporary, temporary), old.get(temporary, temporary)) for temporary in live]
    return [move(destination, source) for destination, source in pairs if destination != source]


def split_at_calls(code: Code, liveness: Liveness, spill_costs: dict[int, float]) -> set[int]:
    """Of the temporaries that got no register, find those that are cheaper to save around the
    calls that they cross, and do that. Returns them."""
    crossings = _crossings(code, liveness, set(spill_costs) - code.constants.keys())
    saving_costs: dict[int, float] = defaultdict(float)
    for block, crossing in crossings.values():
        for temporary in crossing:
            saving_costs[temporary] += 2 * block.frequency
    chosen = {t for t, cost in saving_costs.items() if cost < spill_costs[t]}
    slots = {temporary: ~code.temporary_like(temporary) for temporary in sorted(chosen)}
    for call, (block, crossing) in crossings.items():
        if saved := sorted(crossing & chosen):
            instructions = block.instructions
            start = end = instructions.index(call)
            while start and _passes_argument(instructions[start - 1], code):
                start -= 1
            instructions[end + 1 : end + 1] = [move(t, slots[t], call.span) for t in saved]
            instructions[start:start] = [move(slots[t], t, call.span) for t in saved]
    return chosen


def _crossings(
    code: Code, liveness: Liveness, temporaries: set[int]
) -> dict[Instruction, tuple[Block, set[int]]]:
    crossings = {}
    for block in code.blocks:
        live = temporaries.intersection(liveness.live_out(block))
        for instruction in reversed(block.instructions):
            live.discard(instruction.result)
            if instruction.form.calls and instruction.form.clobbers and live:
                crossings[instruction] = block, live.copy()
            live.update(temporaries.intersection(instruction.uses))
    return crossings


def _passes_argument(instruction: Instruction, code: Code) -> bool:
    result = instruction.result
    return instruction.form is MOVE and result is not None and 0 <= result < code.first_temporary


def split_at_frame(code: Code, callee_saved: frozenset[int]) -> None:
    """If some path returns without a call, keep its temporaries out of the callee-saved registers,
    so that it can do without a prologue."""
    framed = reachable([b for b in code.blocks if any(i.form.calls for i in b.instructions)])
    frameless = [block for block in code.blocks if block not in framed]
    if not framed or not any(block.instructions[-1].form.leaves for block in frameless):
        return
    liveness = Liveness(code)
    entries = [
        (block, number, liveness.live_in(successor))
        for block in frameless
        for number, successor in enumerate(block.successors)
        if successor in framed
    ]
    if any(len(live) >= code.first_temporary - len(callee_saved) for _, _, live in entries):
        return
    shared = sorted(t for t in _mentions(frameless) if t >= code.first_temporary)
    names = {temporary: code.temporary_like(temporary) for temporary in shared}
    for block in framed:
        for instruction in block.instructions:
            instruction.rename(names)
    barrier = Form(clobbers=callee_saved)
    for block, number, live in entries:
        fence = Instruction(barrier, "", None, [], None)
        code.insert_on_edge(block, number, [fence, *_copies(live, names, {})])
