"""A grammar in plain BNF with named symbols, in the form that the rewrites change in place."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple, TypeAlias

from dragonet.grammar.analysis.sets import deriving
from dragonet.grammar.bnf import Bnf, Production, Shape
from dragonet.grammar.expansion import MAX_SIZE
from dragonet.grammar.model import Rule
from dragonet.support.graphs import postorder
from dragonet.text.errors import GrammarError

Symbols: TypeAlias = tuple[int, ...]


class Body(NamedTuple):
    """A right side. While it keeps the form of a production, it keeps its label and its names."""

    symbols: Symbols
    origin: Production | None = None


class MutableGrammar:
    """The rules by nonterminal. Symbols keep the numbers of `bnf`, and new ones are added."""

    def __init__(self, bnf: Bnf) -> None:
        self.bnf = bnf
        self.names = list(bnf.names)
        self.starts = list(bnf.starts)
        self.levels = list(bnf.grammar.levels)
        self.rules: dict[int, list[Body]] = {}
        self.owners: dict[int, Rule] = {}  # the user's rule that each nonterminal comes from
        self._taken = {*bnf.names, *(s.name for level in self.levels for s in level.symbols)}
        self._tries: Counter[tuple[str, str]] = Counter()
        self._sizes: dict[int, int] = {}
        self._size = 0
        for symbol in bnf.nonterminals:
            productions = [bnf.productions[number] for number in bnf.alternatives[symbol]]
            self.owners[symbol] = productions[0].rule
            self.rules[symbol] = [Body(production.right, production) for production in productions]

    def define(self, nonterminal: int, bodies: Iterable[Body]) -> None:
        """Set the right sides of a nonterminal, each only once."""
        self._size -= self._sizes.get(nonterminal, 0)
        distinct: dict[Symbols, Body] = {}
        size = 0
        for body in bodies:
            if distinct.setdefault(body.symbols, body) is body:
                size += 1 + len(body.symbols)
                self.require_room(nonterminal, size)
        self.rules[nonterminal] = list(distinct.values())
        self._sizes[nonterminal] = size
        self._size += size

    def require_room(self, nonterminal: int, size: int) -> None:
        if self._size + size > MAX_SIZE:
            owner = self.owners[nonterminal]
            message = f"rewriting {owner.name} takes the grammar over {MAX_SIZE:,} symbols"
            raise GrammarError(message, owner.span)

    def add(self, parent: int, role: str) -> int:
        """A new nonterminal with no right sides yet, named after `parent` and for its role."""
        symbol = len(self.names)
        self.owners[symbol] = self.owners[parent]
        self.names.append(self.fresh_name(self.owners[parent].name, role))
        self.rules[symbol] = []
        return symbol

    def fresh_name(self, stem: str, role: str) -> str:
        """`exp_tail`, `exp_tail2`…; in .bnf `E'`, `E''`, `E3`…"""
        while True:
            self._tries[stem, role] += 1
            count = self._tries[stem, role]
            if self.bnf.grammar.notation != "bnf":
                name = f"{stem}_{role}{count if count > 1 or not role else ''}"
            else:
                mark = "'" * count if role and count < 3 else str(count)
                name = f"{stem[:-1]}{mark}>" if stem.endswith(">") else stem + mark
            if name not in self._taken:
                self._taken.add(name)
                return name

    def right_sides(self, symbol: int) -> list[Symbols]:
        return [body.symbols for body in self.rules.get(symbol, ())]

    def snapshot(self) -> Bnf:
        """The rules as they are now, for analysis. Their shapes and places say nothing."""
        model = self.bnf.productions[0]._replace(shape=Shape(None, ()))
        productions = [model._replace(left=left, right=right) for left, right in self._pairs()]
        bnf = self.bnf
        return Bnf(bnf.grammar, self.names, bnf.terminal_count, productions, bnf.helpers, {}, {})

    def nullable(self) -> set[int]:
        return {symbol for symbol, empty in enumerate(deriving(self.snapshot(), ())) if empty}

    def reachable(self, roots: Iterable[int]) -> set[int]:
        return set(postorder(roots, lambda s: chain(*self.right_sides(s))))

    def is_used(self, symbol: int) -> bool:
        return any(symbol in right for _, right in self._pairs())

    def keep(self, symbols: set[int]) -> None:
        """Delete the other nonterminals, and every right side that uses one."""
        gone = self.rules.keys() - symbols
        for symbol in gone:
            self.define(symbol, ())
            del self.rules[symbol]
        for bodies in self.rules.values():
            bodies[:] = [body for body in bodies if gone.isdisjoint(body.symbols)]

    def _pairs(self) -> Iterator[tuple[int, Symbols]]:
        return ((left, body.symbols) for left, bodies in self.rules.items() for body in bodies)
