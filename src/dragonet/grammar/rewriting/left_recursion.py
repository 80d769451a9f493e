"""Removal of left recursion, by Paull's algorithm on each cycle of left corners.

Recursion may hide behind a nullable symbol, as in A → D A c. It is first brought into the open
with D⁺, a rule for all that D derives but ε: A → D⁺ A c | A c.
"""

from collections.abc import Iterator

from dragonet.grammar.analysis.sets import Sets
from dragonet.grammar.rewriting.mutable_grammar import Body, MutableGrammar, Symbols
from dragonet.grammar.rewriting.normal_forms import remove_unproductive
from dragonet.support.graphs import cycles


def remove_left_recursion(grammar: MutableGrammar) -> None:
    remove_unproductive(grammar)
    unreachable = grammar.rules.keys() - grammar.reachable(grammar.starts)
    _Remover(grammar).run()
    # Substitution leaves some rules unused. Those that were so before are the user's to remove.
    grammar.keep(grammar.reachable([*grammar.starts, *unreachable]))


class _Remover:
    def __init__(self, grammar: MutableGrammar) -> None:
        self._grammar = grammar
        self._nullable = grammar.nullable()
        self._non_empties: dict[int, int] = {}  # from D to D⁺
        self._undefined: list[int] = []  # each D whose D⁺ has no right sides yet

    def run(self) -> None:
        while recursive := list(cycles(Sets(self._grammar.snapshot()).left_corners)):
            hidden = [cycle for cycle in recursive if self._is_hidden(cycle)]
            for cycle in hidden or recursive:
                (self._expose if hidden else self._paull)(cycle)
            remove_unproductive(self._grammar)  # D⁺ is nothing if D is only ever empty.

    def _is_hidden(self, cycle: list[int]) -> bool:
        members = set(cycle)
        return any(
            not members.isdisjoint(right[1 : self._erasable(right) + 1])
            for symbol in cycle
            for right in self._grammar.right_sides(symbol)
        )

    def _erasable(self, right: Symbols) -> int:
        """How many symbols at the left of a right side are nullable."""
        return next((i for i, s in enumerate(right) if s not in self._nullable), len(right))

    def _expose(self, cycle: list[int]) -> None:
        """Make each right side in a cycle begin with a symbol that cannot be empty."""
        grammar = self._grammar
        for symbol in cycle:
            if symbol in self._nullable:
                bodies = [Body((self._non_empty_symbol(symbol),)), Body(())]
            else:
                bodies = [part for body in grammar.rules[symbol] for part in self._non_empty(body)]
            self._define_non_empties()
            grammar.define(symbol, bodies)

    def _non_empty(self, body: Body) -> Iterator[Body]:
        """Right sides that begin with a symbol that is not nullable, and derive all but ε."""
        right = body.symbols
        erasable = self._erasable(right)
        for index in range(erasable):
            if (part := self._non_empty_symbol(right[index])) in self._grammar.rules:
                yield Body((part, *right[index + 1 :]))
        if erasable < len(right):
            yield Body(right[erasable:]) if erasable else body

    def _non_empty_symbol(self, symbol: int) -> int:
        if symbol not in self._non_empties:
            self._non_empties[symbol] = self._grammar.add(symbol, "nonempty")
            self._undefined.append(symbol)
        return self._non_empties[symbol]

    def _define_non_empties(self) -> None:
        while self._undefined:
            symbol = self._undefined.pop()
            bodies = self._grammar.rules[symbol]
            parts = (part for body in bodies for part in self._non_empty(body))
            self._grammar.define(self._non_empties[symbol], parts)

    def _paull(self, cycle: list[int]) -> None:
        """Work from the last rule to the first, so that the recursion ends up in the first."""
        done: set[int] = set()
        for symbol in reversed(cycle):
            self._grammar.define(symbol, self._substituted(symbol, done))
            self._remove_direct(symbol)
            done.add(symbol)

    def _substituted(self, symbol: int, done: set[int]) -> Iterator[Body]:
        """The right sides of a symbol, with a rule of `done` at their left put in its place."""
        stack = self._grammar.rules[symbol][::-1]
        seen: set[Symbols] = set()
        size = 0
        while stack:
            body = stack.pop()
            right = body.symbols
            if not right or right[0] not in done:
                yield body
            elif right not in seen:
                seen.add(right)
                size += len(right)
                self._grammar.require_room(symbol, size)
                starts = self._grammar.right_sides(right[0])
                stack += (Body(start + right[1:]) for start in reversed(starts))

    def _remove_direct(self, symbol: int) -> None:
        """A → A α | β becomes A → β A', and A' → α A' | ε."""
        grammar = self._grammar
        bases = [body for body in grammar.rules[symbol] if body.symbols[:1] != (symbol,)]
        repeated: list[Body] = []
        for right in grammar.right_sides(symbol):
            if right[:1] == (symbol,):
                rest = Body(right[1:])
                is_nullable = self._nullable.issuperset(rest.symbols)
                repeated += self._non_empty(rest) if is_nullable else [rest]
        if repeated:
            tail = grammar.add(symbol, "tail")
            self._nullable.add(tail)
            grammar.define(tail, [*(Body((*body.symbols, tail)) for body in repeated), Body(())])
            bases = [Body((*body.symbols, tail)) for body in bases]
        grammar.define(symbol, bases)
        self._define_non_empties()
