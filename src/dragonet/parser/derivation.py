"""Derivations: a tree as a bottom-up parser builds it, and its leftmost and rightmost forms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from dragonet.grammar.bnf import END, Bnf

# A tree in postorder: n ≥ 0 shifts the token at position n, and n < 0 reduces by production ~n.
Derivation: TypeAlias = list[int]


class Stuck(Exception):
    """No sentence goes on with the token at `position`."""

    def __init__(self, position: int, expected: list[int]) -> None:
        super().__init__(position, expected)
        self.position = position
        self.expected = expected


class Subtree:
    """A node of a derivation tree. A nonterminal that is left unexpanded has no production."""

    __slots__ = ("children", "production", "symbol")

    def __init__(
        self, symbol: int, production: int | None = None, children: Sequence[Subtree] = ()
    ) -> None:
        self.symbol = symbol
        self.production = production
        self.children = children


def derivation_tree(bnf: Bnf, derivation: Derivation, kinds: Sequence[int]) -> Subtree:
    stack: list[Subtree] = []
    for step in derivation:
        if step >= 0:
            stack.append(Subtree(kinds[step] if step < len(kinds) else END))
            continue
        production = bnf.productions[~step]
        first = len(stack) - len(production.right)
        stack[first:] = [Subtree(production.left, ~step, stack[first:])]
    return stack[0]


def sentential_forms(tree: Subtree, *, leftmost: bool) -> Iterator[list[int]]:
    """From the root's symbol to the sentence, each time expanding the nonterminal at one end."""
    direction = 1 if leftmost else -1
    done: list[int] = []
    stack = [tree]
    yield [tree.symbol]
    while stack:
        node = stack.pop()
        if node.production is None:
            done.append(node.symbol)
            continue
        stack += node.children[::-direction]
        yield (done + [waiting.symbol for waiting in reversed(stack)])[::direction]
