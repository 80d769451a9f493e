"""A table whose entries hold in a subtree of the dominator tree, for a walk in preorder."""

from typing import Generic, TypeVar

from dragonet.optimizer.analysis.dominance import Dominators
from dragonet.optimizer.ir.model import Block

K = TypeVar("K")
V = TypeVar("V")


class ScopedTable(dict[K, V], Generic[K, V]):
    """Read it as a dictionary. What `define` adds is undone on leaving the current subtree."""

    def __init__(self, tree: Dominators) -> None:
        self._tree = tree
        self._open: list[tuple[int, int]] = []  # the last block of each scope, and where it began
        self._undo: list[tuple[K, V | None]] = []

    def enter(self, block: Block) -> None:
        number, undo = self._tree.number[block], self._undo
        while self._open and self._open[-1][0] < number:
            start = self._open.pop()[1]
            while len(undo) > start:
                key, hidden = undo.pop()
                if hidden is None:
                    del self[key]
                else:
                    self[key] = hidden
        self._open.append((self._tree.last[block], len(undo)))

    def define(self, key: K, value: V) -> None:
        self._undo.append((key, self.get(key)))
        self[key] = value
