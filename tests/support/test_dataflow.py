from random import Random

from dragonet.support.dataflow import solve


def random_problem(random, size=12):
    """The facts of a live-variable problem, its transfer function, and the predecessors."""
    edges = [random.sample(range(size), random.randrange(3)) for _ in range(size)]
    used = [1 << random.randrange(8) for _ in edges]
    defined = [random.getrandbits(8) & random.getrandbits(8) for _ in edges]
    live = [0] * size

    def transfer(node):
        before, live[node] = live[node], used[node] | live[node]
        for successor in edges[node]:
            live[node] |= live[successor] & ~defined[node]
        return live[node] != before

    return live, transfer, lambda node: [n for n in range(size) if node in edges[n]]


def test_any_order_reaches_the_fixed_point_of_round_robin_iteration():
    for seed in range(200):
        expected, transfer, _ = random_problem(Random(seed))
        while sum(map(transfer, range(12))):
            pass
        live, transfer, predecessors = random_problem(Random(seed))
        solve(Random(seed).sample(range(12), 12), predecessors, transfer)
        assert live == expected


def test_a_graph_without_cycles_takes_one_sweep():
    visits = []
    solve(range(9), lambda node: range(node + 1, 9), lambda node: not visits.append(node))
    assert visits == list(range(9))
