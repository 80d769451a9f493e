"""Sharing slots among spilled temporaries: colouring again, with colours to spare.

So every move between slots that do not interfere is coalesced, and the rest is first fit.
"""

from itertools import count

from dragonet.codegen.allocation.interference import build_graph, coalesce_all
from dragonet.codegen.allocation.liveness import Liveness
from dragonet.codegen.machine.code import MOVE, Block, Code, Form, Instruction

_OTHER = Form()


def share_slots(code: Code) -> dict[int, int]:
    """The first word of each slot that is not fixed. One class's slots lie above another's."""
    projection, nodes = _project(code)
    liveness = Liveness(projection)
    words: dict[int, int] = {}
    start = 0
    for register_class in projection.classes_in_use():
        graph = build_graph(projection, liveness, register_class, most_live=None)
        assert graph is not None
        groups = coalesce_all(graph, graph.affinities, lambda first, second: True)
        width = code.files[register_class].slot_words
        for node in graph.temporaries:
            if node == groups[node][0]:
                taken = {words.get(other) for other in graph.neighbours[node]}
                free = next(word for word in count(start, width) if word not in taken)
                words.update(dict.fromkeys(groups[node], free))
        start = max(words.values()) + width
    return {slot: words[node] for slot, node in nodes.items()}


def _project(code: Code) -> tuple[Code, dict[int, int]]:
    """The same control flow, with those slots as its only operands."""
    projection = Code(code.name, code.span, files={})
    fixed = set(code.slots.values())
    nodes: dict[int, int] = {}

    def project(operands: list[int]) -> list[int]:
        return [nodes.setdefault(o, len(nodes)) for o in operands if o < 0 and o not in fixed]

    blocks = {block: Block(block.frequency, block.loop) for block in code.blocks}
    for block, image in blocks.items():
        image.successors = [blocks[successor] for successor in block.successors]
        for instruction in block.instructions:
            result = instruction.result or 0
            has_slot = result < 0 or min(instruction.uses, default=0) < 0
            if has_slot and not instruction.is_self_move():
                results, uses = project([result]), project(instruction.uses)
                form = MOVE if instruction.form is MOVE and uses else _OTHER
                written = results[0] if results else None
                image.instructions.append(Instruction(form, "", written, uses, None))
    projection.blocks, projection.classes = list(blocks.values()), list(map(code.class_of, nodes))
    return projection, nodes
