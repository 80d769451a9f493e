"""A grammar in plain BNF with numbered symbols: what every analysis and table builder takes.

Terminals are the numbers below `terminal_count`, and 0 is the end of input. A set of terminals
is an int with one bit for each. The grammar is not augmented.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from dragonet.grammar.model import ERROR, Alternative, Associativity, Grammar, Rule
from dragonet.text.source import Span

END = 0
END_NAME = "$"
EMPTY = "ε"
ABSENT = -1
ONLY_PRESENT, ONLY_CHILD = 1, 2  # the ways in which a node collapses


class Child(NamedTuple):
    position: int  # on the right side, rising from child to child; ABSENT stands for a None
    field: str | None = None


class Shape(NamedTuple):
    """How the values of a production's right side become the value of its left side.

    A value is a token, a node, None, or a *run*: a list of values, each with a field name or none.

    1. Gather `children` in order into a run. A child that is itself a run is spliced in, and
       the child's `field` names those of its values that have no name.
    2. If `node` is None, the value is that run.
    3. If it `collapses` and the run has exactly one value, the value is that one, without its
       field name. ONLY_PRESENT does not count None, and ONLY_CHILD does.
    4. Otherwise the value is a node of that name, with the run as its children.
    """

    node: str | None
    children: tuple[Child, ...]
    collapses: int = 0


class Precedence(NamedTuple):
    level: int  # from 1; the higher binds more tightly
    associativity: Associativity
    name: str  # of the terminal or the pseudo-token that it comes from


class Production(NamedTuple):
    left: int
    right: tuple[int, ...]
    shape: Shape
    precedence: Precedence | None
    rule: Rule  # the user's rule that it comes from; a shared helper has its first user's
    alternative: Alternative  # of that rule
    span: Span  # of the alternative, or of the part of it that a helper stands for


class Bnf:
    def __init__(
        self,
        grammar: Grammar,
        names: Sequence[str],
        terminal_count: int,
        productions: Sequence[Production],
        helpers: frozenset[int],
        precedence: Mapping[int, Precedence],
        fields: Mapping[str, Mapping[str, bool]],
    ) -> None:
        self.grammar = grammar
        # Every name is fit to show: a helper's is the user's own text, such as `{ "," pair }`.
        self.names = names
        self.terminal_count = terminal_count
        self.productions = productions
        self.helpers = helpers  # the nonterminals that stand for brackets and mid-rule actions
        self.precedence = precedence  # of terminals
        # For the name of a node, the names of its children, and whether each is a list.
        self.fields = fields
        # By terminal, the `kind` of its tokens. Outside Lark's notation that is its name.
        kinds = {name: terminal.kind for name, terminal in grammar.terminals.items()}
        self.kinds = [kinds.get(name) or name for name in names[:terminal_count]]
        # Of the user's rules and terminals, and of the kinds.
        self.numbers = {name: symbol for symbol, name in enumerate(names) if symbol not in helpers}
        self.numbers.update((kind, terminal) for terminal, kind in enumerate(self.kinds))
        self.starts = tuple(self.numbers[name] for name in grammar.starts)
        self.error = None if grammar.notation in ("bnf", "lark") else self.numbers.get(ERROR)
        # For each symbol, the numbers of its productions.
        self.alternatives: list[list[int]] = [[] for _ in names]
        for number, production in enumerate(productions):
            self.alternatives[production.left].append(number)

    @property
    def terminals(self) -> range:
        return range(self.terminal_count)

    @property
    def nonterminals(self) -> range:
        return range(self.terminal_count, len(self.names))

    def is_terminal(self, symbol: int) -> bool:
        return symbol < self.terminal_count

    def priority(self, production: int) -> int:
        """Lark's. A helper does not have that of its rule."""
        found = self.productions[production]
        return 0 if found.left in self.helpers else found.rule.priority

    def with_productions(self, productions: Sequence[Production]) -> Bnf:
        """The same symbols, by the same numbers, with other productions."""
        return Bnf(
            self.grammar,
            self.names,
            self.terminal_count,
            productions,
            self.helpers,
            self.precedence,
            self.fields,
        )

    def spell(self, symbols: Iterable[int]) -> str:
        return " ".join(self.names[symbol] for symbol in symbols) or EMPTY

    def spell_token(self, terminal: int) -> str:
        """For a sentence of a message."""
        return "the end of input" if terminal == END else self.names[terminal]

    def spell_production(self, production: Production) -> str:
        return f"{self.names[production.left]} → {self.spell(production.right)}"


def members(terminals: int) -> Iterator[int]:
    """The terminals in a set, in rising order."""
    while terminals:
        lowest = terminals & -terminals
        yield lowest.bit_length() - 1
        terminals ^= lowest
