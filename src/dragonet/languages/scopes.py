"""A scoped symbol table: one hash table of stacks, and a log of what each scope must undo.

A look-up costs the same however deeply the scopes nest.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Generic, TypeVar

T = TypeVar("T")


class Scopes(Mapping[str, T], Generic[T]):
    """Maps each name in scope to its innermost meaning. It starts with one scope open."""

    def __init__(self) -> None:
        self._meanings: dict[str, list[T]] = {}
        self._open: list[dict[str, T]] = [{}]

    @contextmanager
    def nested(self) -> Iterator[None]:
        """Open a scope for a `with` block. What it defines hides outer names until it ends."""
        self._open.append({})
        try:
            yield
        finally:
            for name in self._open.pop():
                self._meanings[name].pop()
                if not self._meanings[name]:
                    del self._meanings[name]

    @property
    def innermost(self) -> Mapping[str, T]:
        """What the innermost scope itself defines: where to look for a duplicate."""
        return self._open[-1]

    def define(self, name: str, meaning: T) -> None:
        """Give `name` a meaning in the innermost scope, in place of any that it has there."""
        stack = self._meanings.setdefault(name, [])
        if name in self._open[-1]:
            stack.pop()
        stack.append(meaning)
        self._open[-1][name] = meaning

    def __getitem__(self, name: str) -> T:
        return self._meanings[name][-1]

    def __iter__(self) -> Iterator[str]:
        return iter(self._meanings)

    def __len__(self) -> int:
        return len(self._meanings)
