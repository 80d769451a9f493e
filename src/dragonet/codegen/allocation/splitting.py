"""Live-range splitting: at the edges of loops, around calls, and where the frame begins.

The colouring gives a temporary one place for its whole life. Cut in pieces that moves join, it can
have a register where it is busy and a slot elsewhere, and coalescing undoes the needless cuts.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable

from dragonet.codegen.allocation.interference import Affinity, Graph, coalesce_all
from dragonet.codegen.allocation.liveness import MOST_LIVE, Liveness
from dragonet.codegen.machine import code as machine
from dragonet.codegen.machine.code import MOVE, Block, Code, Form, Instruction, move
from dragonet.optimizer.analysis.loops import Loop

_LOOP_LEVELS = 3  # from the innermost out


def join_webs(code: Code, graph: Graph) -> None:
    """Undo the splitting of SSA form: give one name to the temporaries that phis join.

    Under pressure conservative coalescing would leave these moves, some of them between slots.
    """
    temporaries = set(graph.temporaries)
    phis = [
        Affinity(block.frequency, instruction.result, instruction.uses[0])
        for block in code.blocks
        for instruction in block.instructions
        if instruction.form is MOVE
        if instruction.result in temporaries and instruction.uses[0] in temporaries
    ]

    def may_join(first: int, second: int) -> bool:
        ours, theirs = graph.neighbours[first], graph.neighbours[second]
        excluded = [r in ours for r in graph.registers], [r in theirs for r in graph.registers]
        return (
            code.holds_reference(first) == code.holds_reference(second)
            and code.constants.keys().isdisjoint((first, second))
            and (all(excluded[0]) or all(excluded[1]) or not all(map(max, *excluded)))
        )

    groups = coalesce_all(graph, phis, may_join)
    names = {node: group[0] for node, group in enumerate(groups) if node != group[0]}
    for instruction in code.instructions():
        instruction.rename(names)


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
        around = machine.common_loop(source.loop, target.loop)
        for loop in (*_loops_within(around, source.loop), *_loops_within(around, target.loop)):
            if loop in mentioned:
                shared[loop] |= mentioned[loop].intersection(live)
    names: dict[Loop | None, dict[int, int]] = defaultdict(dict)
    for loop in sorted(mentioned, key=lambda loop: -loop.number):
        own = sorted(shared[loop] - code.constants.keys())
        names[loop] = names[loop.parent] | {t: code.split_child(t) for t in own}

    for block in code.blocks:
        if names[block.loop]:
            for instruction in block.instructions:
                instruction.rename(names[block.loop])
    for source, number, target, live in edges:
        around = machine.common_loop(source.loop, target.loop)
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
    """Of the temporaries that got no register, find those that are cheaper to restore after each
    call that they cross, and do that. Returns them.

    One is saved before each such call or after each write, whichever runs less.
    """
    crossings, at_calls, at_writes = _crossings(code, liveness, set(spill_costs))
    chosen = {
        temporary
        for temporary, runs in at_calls.items()
        if runs + min(runs, at_writes[temporary]) < spill_costs[temporary]
    } - code.constants.keys()
    eager = {temporary for temporary in chosen if at_writes[temporary] < at_calls[temporary]}
    for block in code.blocks:
        output: list[Instruction] = []
        for instruction in block.instructions:
            span, saved = instruction.span, sorted(crossings.get(instruction, set()) & chosen)
            start = len(output)
            while saved and start and _passes_argument(output[start - 1], code):
                start -= 1
            output[start:start] = [move(code.slot_of(t), t, span) for t in saved if t not in eager]
            output.append(instruction)
            output += [move(t, code.slot_of(t), span) for t in saved]
            if instruction.result in eager and not instruction.is_self_move():
                output.append(move(code.slot_of(instruction.result), instruction.result, span))
        block.instructions = output
    if eager:
        _drop_dead_restores(code, eager)
    return chosen


def _drop_dead_restores(code: Code, temporaries: set[int]) -> None:
    """One that is saved where it is written need not come back between two calls."""
    liveness = Liveness(code)
    for block in code.blocks:
        live = liveness.live_out(block)
        kept = []
        for instruction in reversed(block.instructions):
            result, uses = instruction.result, instruction.uses
            is_dead = result in temporaries and result not in live
            if is_dead and instruction.form is MOVE and uses == [code.slot_of(result or 0)]:
                continue
            live.discard(result)
            live.update(uses)
            kept.append(instruction)
        block.instructions = kept[::-1]


def _crossings(
    code: Code, liveness: Liveness, temporaries: set[int]
) -> tuple[dict[Instruction, set[int]], dict[int, float], dict[int, float]]:
    """Which of them cross each call, how often each does so, and how often each is written."""
    crossings = {}
    at_calls: dict[int, float] = defaultdict(float)
    at_writes: dict[int, float] = defaultdict(float)
    for block in code.blocks:
        live = temporaries & liveness.live_out(block)
        for instruction in reversed(block.instructions):
            if instruction.result in temporaries and not instruction.is_self_move():
                live.discard(instruction.result)
                at_writes[instruction.result] += block.frequency
            if instruction.form.calls and instruction.form.clobbers:
                crossings[instruction] = live.copy()
                for temporary in live:
                    at_calls[temporary] += block.frequency
            live.update(temporaries.intersection(instruction.uses))
    return crossings, at_calls, at_writes


def _passes_argument(instruction: Instruction, code: Code) -> bool:
    result = instruction.result
    return instruction.form is MOVE and result is not None and 0 <= result < code.first_temporary


def split_at_frame(code: Code) -> None:
    """If some path returns without a call, keep its temporaries out of the callee-saved registers,
    so that it can do without a prologue (shrink-wrapping)."""
    calling = [block for block in code.blocks if any(i.form.calls for i in block.instructions)]
    framed = machine.reachable(calling)
    frameless = [block for block in code.blocks if block not in framed]
    if not framed or not any(block.instructions[-1].form.exits for block in frameless):
        return
    liveness = Liveness(code, MOST_LIVE)
    if liveness.evicted:
        return
    entries = [
        (block, number, liveness.live_in(successor))
        for block in frameless
        for number, successor in enumerate(block.successors)
        if successor in framed
    ]
    for _, _, live in entries:
        needs = Counter(map(code.class_of, live))
        if any(count >= len(code.files[name].caller_saved) for name, count in needs.items()):
            return
    shared = sorted(t for t in _mentions(frameless) if t >= code.first_temporary)
    names = {temporary: code.temporary_like(temporary) for temporary in shared}
    for block in framed:
        for instruction in block.instructions:
            instruction.rename(names)
    barrier = Form(clobbers=frozenset().union(*(f.callee_saved for f in code.files.values())))
    for block, number, live in entries:
        fence = Instruction(barrier, "", None, [], None)
        code.insert_on_edge(block, number, [fence, *_copies(live, names, {})])
