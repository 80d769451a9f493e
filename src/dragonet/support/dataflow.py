"""The work-list algorithm for data-flow problems (Kildall), forward or backward."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def solve(
    order: Iterable[Node],
    dependents: Callable[[Node], Iterable[Node]],
    transfer: Callable[[Node], bool],
) -> None:
    """Call `transfer` on each node of `order`, and on the dependents of each that it changes.

    `transfer` works out a node's facts, stores them, and says whether they changed. In a backward
    problem, `order` is postorder and the dependents are the predecessors. In a forward one, they
    are reverse postorder and the successors. One sweep then leaves only the back edges to follow.
    The outermost loops are on top of the work list, so a nest is crossed once, not once a level.
    """
    pending: dict[Node, None] = {}
    for node in order:
        pending.pop(node, None)
        if transfer(node):
            for dependent in dependents(node):
                pending[dependent] = None
    while pending:
        if transfer(node := pending.popitem()[0]):
            for dependent in dependents(node):
                pending[dependent] = None
