"""Nullable, FIRST and FOLLOW, each in time linear in the grammar."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from dragonet.grammar.bnf import END, Bnf, members
from dragonet.support.graphs import breadth_first, digraph


class Sets:
    """Lists indexed by symbol. FIRST never holds ε: `nullable` says that."""

    def __init__(self, bnf: Bnf) -> None:
        self.bnf = bnf
        self.nullable = deriving(bnf, ())

    @cached_property
    def left_corners(self) -> list[list[int]]:
        """For each symbol, those that can stand first after one step and some erasing."""
        corners: list[list[int]] = [[] for _ in self.bnf.names]
        for production in self.bnf.productions:
            corners[production.left] += self.leading(production.right)
        return corners

    @cached_property
    def first(self) -> list[int]:
        own = [1 << terminal for terminal in self.bnf.terminals]
        return digraph(self.left_corners, own + [0] * len(self.bnf.nonterminals))

    @cached_property
    def follow(self) -> list[int]:
        bnf = self.bnf
        direct = [0] * len(bnf.names)
        ends: list[list[int]] = [[] for _ in bnf.names]  # the rules that a symbol can end
        for start in bnf.starts:
            direct[start] = 1 << END
        in_reach = reachable(bnf)
        for production in bnf.productions:
            if production.left not in in_reach:
                continue
            following, at_end = 0, True
            for symbol in reversed(production.right):
                direct[symbol] |= following
                if at_end:
                    ends[symbol].append(production.left)
                if not self.nullable[symbol]:
                    following, at_end = 0, False
                following |= self.first[symbol]
        return digraph(ends, direct)

    def leading(self, symbols: Iterable[int]) -> Iterator[int]:
        """The symbols up to the first that is not nullable, and that one."""
        for symbol in symbols:
            yield symbol
            if not self.nullable[symbol]:
                return

    def first_of(self, symbols: Iterable[int]) -> int:
        first = 0
        for symbol in self.leading(symbols):
            first |= self.first[symbol]
        return first

    def all_nullable(self, symbols: Iterable[int]) -> bool:
        return all(self.nullable[symbol] for symbol in symbols)

    def names(self, terminals: int) -> list[str]:
        """The names in a set, with the end of input last, as in a textbook."""
        return [self.bnf.names[t] for t in sorted(members(terminals), key=lambda t: t == END)]


def deriving(bnf: Bnf, alphabet: Iterable[int]) -> list[bool]:
    """For each symbol, whether it derives a string over `alphabet`.

    With no alphabet these are the nullable symbols, and with all terminals the productive ones.
    """
    uses = occurrences(bnf)
    missing = [len(production.right) for production in bnf.productions]
    derives = [False] * len(bnf.names)
    found = [*alphabet, *(p.left for p in bnf.productions if not p.right)]
    for symbol in found:
        if derives[symbol]:
            continue
        derives[symbol] = True
        for number in uses[symbol]:
            missing[number] -= 1
            if not missing[number]:
                found.append(bnf.productions[number].left)
    return derives


def occurrences(bnf: Bnf) -> list[list[int]]:
    """For each symbol, the productions that use it, once for each use."""
    uses: list[list[int]] = [[] for _ in bnf.names]
    for number, production in enumerate(bnf.productions):
        for symbol in production.right:
            uses[symbol].append(number)
    return uses


def reachable(bnf: Bnf) -> set[int]:
    """The symbols that occur in some derivation from a start symbol."""
    used: list[list[int]] = [[] for _ in bnf.names]
    for production in bnf.productions:
        used[production.left] += production.right
    return set(breadth_first(used, bnf.starts))
