"""Strongly connected components (Tarjan), and the sets that flow along a relation.

A graph is a list with the successors of each node.
"""

from collections.abc import Iterable, Iterator, Sequence


def strong_components(edges: Sequence[Iterable[int]]) -> Iterator[list[int]]:
    """The components of a graph, each after all those that it reaches."""
    finished = len(edges) + 1
    low = [0] * len(edges)  # 0 until visited, then the least stack depth in reach
    stack: list[int] = []
    for root in range(len(edges)):
        if low[root]:
            continue
        stack.append(root)
        low[root] = 1
        calls = [(root, 1, iter(edges[root]))]
        while calls:
            node, depth, successors = calls[-1]
            for successor in successors:
                if not low[successor]:
                    stack.append(successor)
                    low[successor] = len(stack)
                    calls.append((successor, len(stack), iter(edges[successor])))
                    break
                if low[successor] < low[node]:
                    low[node] = low[successor]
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
    for component in strong_components(edges):
        if len(component) > 1 or component[0] in edges[component[0]]:
            yield sorted(component)


def digraph(edges: Sequence[Iterable[int]], initial: Sequence[int]) -> list[int]:
    """The least bit sets with F(x) ⊇ initial(x), and F(x) ⊇ F(y) for each edge x → y.

    This is DeRemer and Pennello's Digraph: the nodes of a component share one set.
    """
    sets = list(initial)
    for component in strong_components(edges):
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
