"""The analyses of random graphs, irreducible ones too, against their definitions."""

import random

import pytest

from dragonet.optimizer.analysis.dominance import dominators
from dragonet.optimizer.analysis.loops import add_preheaders, loop_nest
from dragonet.optimizer.ir.cfg import (
    add_edge,
    jump,
    remove_unreachable,
    reverse_postorder,
    split_edge,
)
from dragonet.optimizer.ir.model import Block, Function


@pytest.fixture(params=range(40))
def graph(request):
    choose = random.Random(request.param)
    function = Function("f", [])
    function.blocks = blocks = [Block() for _ in range(choose.randint(3, 14))]
    for block in blocks:
        block.terminator = jump()
        for target in choose.sample(blocks[1:], choose.choice([1, 2, 2])):
            add_edge(block, target)
    remove_unreachable(function)
    return function


def reached(starts, without, edges):
    found, pending = set(), list(starts)
    while pending:
        block = pending.pop()
        if block not in found and block is not without:
            found.add(block)
            pending += getattr(block, edges)
    return found


def test_a_dominator_cuts_every_path(graph):
    tree = dominators(graph)
    for block in graph.blocks:
        cut_off = set(graph.blocks) - reached(graph.blocks[:1], block, "successors")
        assert {other for other in graph.blocks if tree.dominates(block, other)} == cut_off


def test_a_frontier_is_where_dominance_ends(graph):
    tree = dominators(graph)
    for block in graph.blocks:
        assert set(tree.frontiers[block]) == {
            join
            for join in graph.blocks
            if any(tree.dominates(block, source) for source in join.predecessors)
            and (join is block or not tree.dominates(block, join))
        }


def test_a_loop_is_what_reaches_its_latches(graph):
    tree, nest = dominators(graph), loop_nest(graph)
    bodies = {}
    for header in graph.blocks:
        if latches := [block for block in header.predecessors if tree.dominates(header, block)]:
            bodies[header] = {header} | reached(latches, header, "predecessors")
    assert bodies == {
        loop.header: {block for block in graph.blocks if nest.contains(loop, block)}
        for loop in nest.loops
    }
    for block in graph.blocks:
        assert nest.depth(block) == sum(block in body for body in bodies.values())


def test_every_loop_gets_a_preheader(graph):
    for loop in add_preheaders(graph).loops:
        assert loop.preheader.successors == [loop.header]
        assert len(loop.header.predecessors) == len(loop.latches) + 1


def test_an_analysis_lasts_until_the_graph_changes(graph):
    assert dominators(graph) is dominators(graph)
    for edge in [(block, successor) for block in graph.blocks for successor in block.successors]:
        split_edge(graph, *edge)
    assert set(reverse_postorder(graph)) == set(dominators(graph).preorder) == set(graph.blocks)
    for block in graph.blocks:
        if len(block.successors) > 1:
            assert all(len(successor.predecessors) == 1 for successor in block.successors)
