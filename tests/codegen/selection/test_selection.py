from functools import cache
from itertools import product
from random import Random

import pytest

from dragonet.codegen.machine.patterns import rule
from dragonet.codegen.selection.parallel_moves import sequentialise
from dragonet.codegen.selection.switches import clusters
from dragonet.codegen.selection.tiling import IN_REGISTER, SYMMETRIC, Tiler
from dragonet.codegen.selection.trees import Tree
from dragonet.optimizer.ir.model import Access
from tests.codegen.machines import X86, instructions, reports, ssa


def node(tiler, op, aux, *children):
    return Tree(op, aux, children, tiler.state(op, aux, tuple(child.state for child in children)))


def random_tree(random, tiler, depth):
    if depth == 0 or random.random() < 0.2:
        if random.random() < 0.5:
            return Tree("TEMP", 0, (), tiler.temporary)
        return node(tiler, "CONST", random.choice([0, 1, 2, 3, 8, 9, 1000, 1 << 40]))
    op = random.choice(["ADD", "ADD", "SUB", "MUL", "AND", "LOAD"])
    children = [random_tree(random, tiler, depth - 1) for _ in range(2)]
    if op == "LOAD":
        return node(tiler, op, None, node(tiler, "ADDRESS", Access(8, 8, ""), *children))
    return node(tiler, op, None, *children)


def chosen_cost(tree, goal):
    goal = "reg" if goal in IN_REGISTER else goal
    if tree.op == "TEMP" and goal == "reg":
        return 0
    chosen, commuted = tree.state.choices[goal]
    below = (tree.children[::-1] if commuted else tree.children) if chosen.op else [tree]
    return chosen.cost + sum(map(chosen_cost, below, chosen.children))


@cache
def least_cost(tree, goal):
    """By trying every rule."""
    goal = "reg" if goal in IN_REGISTER else goal
    costs = [0 if tree.op == "TEMP" and goal == "reg" else float("inf")]
    readings = [tree.children, tree.children[::-1]][: 1 + (tree.op in SYMMETRIC)]
    for each, below in product([each for each in X86.rules if each.goal == goal], readings):
        if each.op is None:
            costs.append(each.cost + least_cost(tree, each.children[0]))
        elif (each.op, len(each.children)) == (tree.op, len(below)) and (
            not each.when or each.when(tree.aux)
        ):
            costs.append(each.cost + sum(map(least_cost, below, each.children)))
    return min(costs)


def test_dynamic_programming_finds_the_cheapest_tiling():
    optimal, munch = Tiler(X86.rules, "optimal"), Tiler(X86.rules, "munch")
    for seed in range(150):
        tree = random_tree(Random(seed), optimal, 3)
        assert chosen_cost(tree, "reg") == least_cost(tree, "reg")
        assert chosen_cost(random_tree(Random(seed), munch, 3), "reg") >= least_cost(tree, "reg")


@pytest.mark.parametrize(("tiling", "cost"), [("optimal", 2), ("munch", 5)])
def test_munch_takes_the_largest_tile_whatever_it_costs(tiling, cost):
    rules = [
        rule("reg", "NEG(reg)", 1, ""),
        rule("negated", "NEG(reg)", 0, ""),
        rule("reg", "NEG(negated)", 5, ""),
    ]
    tiler = Tiler(rules, tiling)
    tree = node(tiler, "NEG", None, node(tiler, "NEG", None, Tree("TEMP", 0, (), tiler.temporary)))
    assert chosen_cost(tree, "reg") == cost


def test_the_needier_subtree_goes_first():
    text = """fn f(a: int, b: int, c: int, d: int, e: int, g: int) -> int {
      return (a - b) - (c * d - e * g);
    }
    fn main() -> int { return 0; }"""
    statement = reports(ssa(text, 0), 0)["f"].statements[-1]
    (difference,) = statement.tree.children
    assert [difference.need, *(child.need for child in difference.children)] == [2, 1, 2]
    arithmetic = [line.split()[0] for line in statement.code if "←" not in line]
    assert arithmetic == ["imulq", "imulq", "subq", "subq", "subq", "ret"]


def test_a_load_does_not_pass_a_store():
    text = """fn f(p: &int, q: &int) -> int { let x: int = p.*; q.* = 1; return x + 2; }
    fn main() -> int { let p: &int = new int; return f(p, p); }"""
    code = instructions(reports(ssa(text, 0), 0)["f"])
    load = next(n for n, line in enumerate(code) if line.startswith("movq (%"))
    assert load < next(n for n, line in enumerate(code) if line.startswith("movq $1, (%"))


def test_parallel_moves_against_simultaneous_assignment():
    for seed in range(300):
        random = Random(seed)
        sources = {place: random.randrange(7) for place in random.sample(range(7), seed % 8)}
        contents = list(range(8))
        moves = sequentialise(sources, lambda _: 7)
        for destination, source in moves:
            contents[destination] = contents[source]
        assert contents[:7] == [sources.get(place, place) for place in range(7)]
        assert len(moves) <= len(sources) * 3 // 2


def test_clusters_against_trying_every_run():
    for seed in range(200):
        random = Random(seed)
        cases = sorted(random.sample(range(-40, random.choice([0, 80, 200])), 35))
        rest, expected = cases, []
        while rest:
            dense = [n for n in range(8, len(rest) + 1) if rest[n - 1] - rest[0] < 4 * n]
            expected.append(rest[: max(dense, default=1)])
            rest = rest[len(expected[-1]) :]
        assert clusters(cases) == expected
