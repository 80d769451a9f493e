"""Derivations: a tree as a bottom-up parser builds it, and its leftmost and rightmost forms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from dragonet.grammar.bnf import END, Bnf

# A tree in postorder: n ≥ 0 shifts the token at position n, and n < 0 reduces by production ~n.
Derivation: TypeAlias = list[int]


class DerivationTree:
    """A node of a derivation tree. A nonterminal that is left unexpanded has no production."""

    __slots__ = ("children", "production", "symbol")

    def __init__(
        self, symbol: int, production: int | None = None, children: Sequence[DerivationTree] = ()
    ) -> None:
        self.symbol = symbol
        self.production = production
        self.children = children


def derivation_tree(bnf: Bnf, derivation: Derivation, kinds: Sequence[int]) -> DerivationTree:
    stack: list[DerivationTree] = []
    for step in derivation:
        if step >= 0:
            stack.append(DerivationTree(kinds[step] if step < len(kinds) else END))
            continue
        production = bnf.productions[~step]
        first = len(stack) - len(production.right)
        stack[first:] = [DerivationTree(production.left, ~step, stack[first:])]
    return stack[0]


def sentential_forms(tree: DerivationTree, *, leftmost: bool) -> Iterator[list[int]]:
    """From the root's symbol to the sentence, each time expanding the nonterminal at one end."""
    direction = 1 if leftmost else -1
    done: list[int] = []
    stack = [tree]
    yield [tree.symbol]
    while stack:
        branch = stack.pop()
        if branch.production is None:
            done.append(branch.symbol)
            continue
        stack += branch.children[::-direction]
        yield (done + [waiting.symbol for waiting in reversed(stack)])[::direction]
