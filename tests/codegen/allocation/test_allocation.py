from random import Random

import pytest

from dragonet.codegen.allocation.allocator import allocate
from dragonet.codegen.allocation.checker import AllocationError, Checker
from dragonet.codegen.allocation.colouring import Colouring
from dragonet.codegen.allocation.frames import place
from dragonet.codegen.allocation.interference import Affinity, Graph
from dragonet.codegen.allocation.liveness import Liveness
from dragonet.codegen.emission.stack_maps import live_references
from dragonet.codegen.machine.code import MOVE, Block, Code, Form, Instruction
from tests.codegen.machines import X86, selected, ssa


def random_code(random):
    code = Code("f", None, files={})
    code.blocks = [Block(1, None) for _ in range(8)]
    for block in code.blocks:
        block.successors = random.sample(code.blocks, random.randrange(3))
        for _ in range(random.randint(1, 4)):
            uses = random.sample(range(10), random.randrange(3))
            block.instructions.append(Instruction(Form(), "", random.randrange(10), uses, None))
    code.drop_unreachable()
    return code


def is_live(temporary, starts):
    """Whether some path from these blocks reads it before writing it."""
    pending, seen = list(starts), set(starts)
    while pending:
        block = pending.pop()
        first = [i for i in block.instructions if temporary in (i.result, *i.uses)][:1]
        if first and temporary in first[0].uses:
            return True
        if not first:
            pending += set(block.successors) - seen
            seen.update(block.successors)
    return False


def test_liveness_against_searching_the_paths():
    for seed in range(100):
        code = random_code(Random(seed))
        liveness = Liveness(code)
        for block in code.blocks:
            assert set(liveness.live_in(block)) == {t for t in range(10) if is_live(t, [block])}
            expected = {t for t in range(10) if is_live(t, block.successors)}
            assert liveness.live_out(block) == expected


def test_crowding_leaves_the_liveness_of_the_others_exact():
    crowded = 0
    for seed in range(100):
        code = random_code(Random(seed))
        whole, bounded = Liveness(code), Liveness(code, 3, spill_costs=range(10))
        crowded += bool(bounded.evicted)
        assert 9 not in bounded.evicted
        for block in code.blocks:
            assert len(bounded.live_in(block)) <= 3
            assert bounded.live_out(block) == whole.live_out(block) - bounded.evicted
    assert crowded > 20


def coloured(size, edges, moves, k, costs=None, coalescing=True):
    """The first `k` nodes are the registers."""
    graph = Graph(size, range(k), range(k, size))
    for first, second in edges:
        graph.neighbours[first].add(second)
        graph.neighbours[second].add(first)
    graph.affinities = [Affinity(1.0, *pair) for pair in moves]
    return Colouring(graph, k, range(k), lambda: list(costs or [9.0] * size), coalescing)


def simplifies(size, edges, k):
    nodes = set(range(size))
    while low := [
        n for n in nodes if n >= k and sum(n in e and set(e) <= nodes for e in edges) < k
    ]:
        nodes.remove(low[0])
    return len(nodes) == k


def test_colourings_are_proper_and_coalescing_never_causes_a_spill():
    for seed in range(300):
        random = Random(seed)
        pairs = [(a, b) for a in range(16) for b in range(max(a + 1, 3), 16)]
        edges, moves = random.sample(pairs, random.randint(10, 35)), random.sample(pairs, 12)
        colouring = coloured(16, edges, moves, 3)
        colours = colouring.colours
        assert all(colours[a] != colours[b] or colours[a] is None for a, b in edges)
        spilled = [node for group in colouring.spilled for node in group]
        assert sorted(spilled) == [node for node, colour in enumerate(colours) if colour is None]
        assert not (spilled and simplifies(16, edges, 3))


def test_a_square_gets_two_colours_by_optimism():
    assert not coloured(6, [(2, 3), (3, 4), (4, 5), (5, 2)], [], 2).spilled


def test_the_cheapest_of_a_triangle_is_spilled():
    assert coloured(5, [(2, 3), (3, 4), (4, 2)], [], 2, [0, 0, 10, 1, 10]).spilled == [[3]]


def test_a_chain_of_moves_takes_the_register_at_its_end():
    assert coloured(6, [], [(3, 4), (4, 5), (5, 2)], 3).colours[3:] == [2, 2, 2]


BUSY = """struct cell { n: int, next: &cell }
fn main() -> int {
  let a: int = read_num(), b: int = read_num(), c: int = read_num(), list: &cell, fresh: &cell;
  while a < b {
    fresh = new cell; fresh.next = list; fresh.n = a - c; list = fresh;
    c = c * b - read_num(); a = a + 1;
  }
  while list != nil { c = c - list.n * b; list = list.next; }
  return c;
}"""


@pytest.fixture
def allocated():
    code = selected(ssa(BUSY, 1).functions["main"])
    checker = Checker(code)
    placement = place(code, allocate(code, 4, optimizing=True), X86)
    maps = live_references(code, placement)
    checker.check(placement, maps)
    return code, checker, placement, maps


def test_the_checker_sees_a_wrong_register(allocated):
    code, checker, placement, maps = allocated
    places = placement.places
    for instruction in code.instructions():
        for operand in instruction.uses:
            if operand >= code.first_temporary and len(set(instruction.uses)) > 1:
                other = next(use for use in instruction.uses if use != operand)
                with pytest.raises(AllocationError):
                    checker.check(
                        placement._replace(places=places | {operand: places[other]}), maps
                    )


def test_the_checker_sees_a_missing_load(allocated):
    code, checker, placement, maps = allocated
    loads = [
        (block, instruction)
        for block in code.blocks
        for instruction in block.instructions
        if instruction.form is MOVE and instruction.uses[0] < 0 <= instruction.result
    ]
    block, load = loads[-1]
    block.instructions.remove(load)
    with pytest.raises(AllocationError):
        checker.check(placement, maps)


def test_the_checker_sees_any_wrong_bit_of_a_stack_map(allocated):
    code, checker, placement, maps = allocated
    assert any(maps.values())
    for safepoint, live in maps.items():
        for bit in range(code.first_temporary + placement.frame.words):
            with pytest.raises(AllocationError):
                checker.check(placement, maps | {safepoint: live ^ 1 << bit})


def test_the_checker_sees_a_register_that_is_not_saved(allocated):
    _, checker, placement, maps = allocated
    with pytest.raises(AllocationError, match="without being saved"):
        checker.check(placement._replace(frame=placement.frame._replace(saved=())), maps)
