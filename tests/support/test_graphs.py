from random import Random

from dragonet.support.graphs import (
    breadth_first,
    cycles,
    digraph,
    postorder,
    shortest_cycle,
    strong_components,
)


def random_graphs():
    for seed in range(200):
        random = Random(seed)
        nodes = range(random.randint(2, 9))
        yield [random.sample(nodes, random.randint(0, 2)) for _ in nodes]


def test_digraph_gathers_from_all_that_a_node_reaches():
    for edges in random_graphs():
        nodes = range(len(edges))
        reached = [sum(1 << other for other in breadth_first(edges, [node])) for node in nodes]
        assert digraph(edges, [1 << node for node in nodes]) == reached


def test_cycles_hold_the_nodes_that_reach_themselves():
    for edges in random_graphs():
        looping = [n for n, successors in enumerate(edges) if n in breadth_first(edges, successors)]
        assert sorted(node for cycle in cycles(edges) for node in cycle) == looping


def test_shortest_cycle():
    assert shortest_cycle([[1, 3], [2], [0], [0]], 0) == [0, 3, 0]
    assert shortest_cycle([[1, 0], [0]], 0) == [0, 0]


def test_postorder_is_that_of_a_recursive_search():
    def search(nodes, edges, seen):
        for node in nodes:
            if node not in seen:
                seen.add(node)
                yield from search(edges[node], edges, seen)
                yield node

    for edges in random_graphs():
        assert postorder([1, 0], edges.__getitem__) == list(search([1, 0], edges, set()))


def test_components_of_any_nodes_come_after_those_that_they_reach():
    calls = {"main": ["even", "log"], "even": ["odd"], "odd": ["even", "log"], "log": []}
    assert list(strong_components(calls, calls.get)) == [["log"], ["even", "odd"], ["main"]]


def test_a_long_path_needs_no_recursion():
    def successors(node):
        return [node - 1] if node else []

    assert postorder([5000], successors) == list(range(5001))
    assert list(strong_components(range(5000, -1, -1), successors)) == [
        [node] for node in range(5001)
    ]
