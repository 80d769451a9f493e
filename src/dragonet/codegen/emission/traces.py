"""The order of the blocks: traces grown along the most frequent edges (Pettis and Hansen).

With it go tail duplication of short returns, and the threading of jumps to jumps.
"""

from dragonet.codegen.machine.code import JUMP, MOVE, Block, Code, Instruction, ranks
from dragonet.optimizer.analysis.loops import Loop

_SHORT_RETURN = 6  # instructions
_COLD = 0.002  # runs for each run of the function
_BRANCH_WEIGHT = 0.6  # a jump that falls through is gone, but a branch only is not taken


def duplicate_returns(code: Code) -> None:
    """Give each path its own copy of a short return: it saves a jump, and maybe a frame."""
    predecessors = code.predecessors()
    pending = [block for block in code.blocks if not block.successors]
    while pending:
        block = pending.pop()
        if not (predecessors[block] and _is_short_return(block)):
            continue
        for source in predecessors[block]:
            copies = [instruction.copy() for instruction in block.instructions]
            if len(source.successors) > 1:
                source = code.insert_on_edge(source, source.successors.index(block), [])
            else:
                pending.append(source)
            source.instructions[-1:] = copies
            source.successors, source.probabilities = [], []
    code.drop_unreachable()


def _is_short_return(block: Block) -> bool:
    instructions = block.instructions
    return (
        instructions[-1].form.exits
        and len(instructions) <= _SHORT_RETURN
        and not any(instruction.form.late or instruction.form.calls for instruction in instructions)
    )


def remove_redundant_moves_and_jumps(code: Code, places: dict[int, int]) -> None:
    """Edges are led past the blocks that this leaves empty."""
    forward: dict[Block, Block] = {}
    for block in code.blocks:
        block.instructions = _without_redundant_moves(block.instructions, places)
        if (
            block.instructions[0].form is JUMP
            and _follow(forward, block.successors[0]) is not block
        ):
            forward[block] = block.successors[0]
    for block in code.blocks:
        block.successors = [_follow(forward, successor) for successor in block.successors]
    code.drop_unreachable()


def _without_redundant_moves(
    instructions: list[Instruction], places: dict[int, int]
) -> list[Instruction]:
    """A move is redundant if its two places are one, or the moves just before made them equal."""
    kept = []
    contents: dict[int, int] = {}  # by the place that each came from, before this run of moves
    for instruction in instructions:
        if instruction.form is MOVE and instruction.result is not None:
            destination, source = places[instruction.result], places[instruction.uses[0]]
            content = contents.get(source, source)
            if content == contents.get(destination, destination):
                continue
            contents[destination] = content
        elif contents:
            contents = {}
        kept.append(instruction)
    return kept


def _follow(forward: dict[Block, Block], block: Block) -> Block:
    passed = []
    while block in forward:
        passed.append(block)
        block = forward[block]
    for empty in passed:
        forward[empty] = block
    return block


def lay_out(code: Code) -> list[Block]:
    """Join the traces at the ends of each edge, the heaviest first. Cold traces come last."""
    rank = ranks(code)
    edges = []
    for block in code.blocks:
        branches = len(block.successors) > 1
        for successor, chance in zip(block.successors, block.probabilities, strict=True):
            # A branch that closes a loop is best taken: the loop then has no jump.
            if not (block.jumps_by_table() or (branches and rank[successor] <= rank[block])):
                weight = block.frequency * chance * (_BRANCH_WEIGHT if branches else 1)
                edges.append((-weight, rank[block], rank[successor], block, successor))
    edges.sort(key=lambda edge: edge[:3])

    following: dict[Block, Block] = {}
    start_of = {block: block for block in code.blocks}  # keyed by the last block of each trace
    end_of = start_of.copy()  # keyed by the first
    for *_, source, target in edges:
        if source in start_of and target in end_of and start_of[source] is not target:
            following[source] = target
            start, end = start_of.pop(source), end_of.pop(target)
            start_of[end], end_of[start] = start, end

    order = []
    for start in sorted(end_of, key=lambda start: (start.frequency < _COLD, rank[start])):
        order.append(start)
        while order[-1] in following:
            order.append(following[order[-1]])
    return order


def inner_loops(order: list[Block]) -> dict[Block, int]:
    """Where each innermost loop that matters starts in this layout, and its length in lines."""
    starts: dict[Block, int] = {}  # the lines before each block
    extents: dict[Loop, tuple[Block, int]] = {}
    length = 0
    for block in order:
        starts[block] = length
        length += sum(instruction.text.count("\n") + 1 for instruction in block.instructions)
        for successor in block.successors:
            loop = successor.loop
            if successor not in starts or not loop or loop.children or block.frequency < _COLD:
                continue
            if loop not in extents or starts[successor] < starts[extents[loop][0]]:
                extents[loop] = successor, length
    return {first: end - starts[first] for first, end in extents.values()}
