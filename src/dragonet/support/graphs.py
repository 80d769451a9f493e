"""Depth-first orders, strongly connected components, and the sets that flow along a relation.

A graph is some nodes and a function that gives a node's successors. Where the nodes are numbers,
it may be `edges`, a list with the successors of each.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

N = TypeVar("N", bound=Hashable)


def postorder(roots: Iterable[N], successors: Callable[[N], Iterable[N]]) -> list[N]:
    """The nodes that `roots` reach, each after its successors, but for edges that close cycles."""
    order: list[N] = []
    seen: set[N] = set()
    path: list[N] = []
    unvisited = [iter(roots)]
    while unvisited:
        for node in unvisited[-1]:
            if node not in seen:
                seen.add(node)
                path.append(node)
                unvisited.append(iter(successors(node)))
                break
        else:
            unvisited.pop()
            if path:
                order.append(path.pop())
    return order


def strong_components(
    nodes: Iterable[N], successors: Callable[[N], Iterable[N]]
) -> Iterator[list[N]]:
    """The components of a graph with these nodes, each after all those that it reaches (Tarjan)."""
    low = dict.fromkeys(nodes, 0)  # 0 until visited, then the least stack depth in reach
    finished = len(low) + 1
    stack: list[N] = []
    for root in low:
        if low[root]:
            continue
        stack.append(root)
        low[root] = 1
        calls = [(root, 1, iter(successors(root)))]
        while calls:
            node, depth, unvisited = calls[-1]
            for successor in unvisited:
                reach = low[successor]
                if not reach:
                    stack.append(successor)
                    low[successor] = len(stack)
                    calls.append((successor, len(stack), iter(successors(successor))))
                    break
                if reach < low[node]:
                    low[node] = reach
            else:
                calls.pop()
                if low[node] == depth:
                    component = stack[depth - 1 :]
                    del stack[depth - 1 :]
                    for member in component:
                        low[member] = finished
                    yield component
                else:
                    caller = calls[-1][0]
                    low[caller] = min(low[caller], low[node])


def cycles(edges: Sequence[Sequence[int]]) -> Iterator[list[int]]:
    """The components whose nodes reach themselves, each in rising order."""
    for component in strong_components(range(len(edges)), edges.__getitem__):
        if len(component) > 1 or component[0] in edges[component[0]]:
            yield sorted(component)


def digraph(edges: Sequence[Iterable[int]], initial: Sequence[int]) -> list[int]:
    """The least bit sets with F(x) ⊇ initial(x), and F(x) ⊇ F(y) for each edge x → y.

    This is DeRemer and Pennello's Digraph: the nodes of a component share one set.
    """
    sets = list(initial)
    for component in strong_components(range(len(edges)), edges.__getitem__):
        union = 0
        for node in component:
            union |= sets[node]
            for successor in edges[node]:
                union |= sets[successor]
        for node in component:
            sets[node] = union
    return sets


def breadth_first(edges: Sequence[Iterable[int]], roots: Iterable[int]) -> dict[int, int | None]:
    """The nodes that `roots` reach, nearest first, each with the node that it is reached from."""
    parents: dict[int, int | None] = dict.fromkeys(roots)
    queue = list(parents)
    for node in queue:
        for successor in edges[node]:
            if successor not in parents:
                parents[successor] = node
                queue.append(successor)
    return parents


def shortest_cycle(edges: Sequence[Iterable[int]], node: int) -> list[int]:
    """A shortest path from a node on a cycle to itself, with the node at both ends."""
    parents = breadth_first(edges, edges[node])
    path = [node]
    while (parent := parents[path[-1]]) is not None:
        path.append(parent)
    return [node, *reversed(path)]
