"""Removal of left recursion, by Paull's algorithm on each cycle of left corners.

Recursion may hide behind a nullable symbol, as in A → D A c. It is first brought into the open
with D⁺, a rule for all that D derives but ε: A → D⁺ A c | A c.
"""

from collections.abc import Iterator

from dragonet.grammar.analysis.sets import Sets
from dragonet.grammar.rewriting.draft import Body, Draft, Symbols
from dragonet.grammar.rewriting.normal_forms import remove_unproductive
from dragonet.support.graphs import cycles


def remove_left_recursion(draft: Draft) -> None:
    remove_unproductive(draft)
    stranded = draft.rules.keys() - draft.reachable(draft.starts)
    _Remover(draft).run()
    # Substitution leaves some rules unused. Those that were so before are the user's to remove.
    draft.keep(draft.reachable([*draft.starts, *stranded]))


class _Remover:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._nullable = draft.nullable()
        self._solids: dict[int, int] = {}  # from D to D⁺
        self._undefined: list[int] = []  # each D whose D⁺ has no right sides yet

    def run(self) -> None:
        while recursive := list(cycles(Sets(self._draft.snapshot()).left_corners)):
            hidden = [cycle for cycle in recursive if self._is_hidden(cycle)]
            for cycle in hidden or recursive:
                (self._expose if hidden else self._paull)(cycle)
            remove_unproductive(self._draft)  # D⁺ is nothing if D is only ever empty.

    def _is_hidden(self, cycle: list[int]) -> bool:
        members = set(cycle)
        return any(
            not members.isdisjoint(right[1 : self._erasable(right) + 1])
            for symbol in cycle
            for right in self._draft.right_sides(symbol)
        )

    def _erasable(self, right: Symbols) -> int:
        """How many symbols at the left of a right side are nullable."""
        return next((i for i, s in enumerate(right) if s not in self._nullable), len(right))

    def _expose(self, cycle: list[int]) -> None:
        """Make each right side in a cycle begin with a symbol that cannot be empty."""
        draft = self._draft
        for symbol in cycle:
            if symbol in self._nullable:
                bodies = [Body((self._solid(symbol),)), Body(())]
            else:
                bodies = [solid for body in draft.rules[symbol] for solid in self._non_empty(body)]
            self._define_solids()
            draft.define(symbol, bodies)

    def _non_empty(self, body: Body) -> Iterator[Body]:
        """Right sides that begin with a symbol that is not nullable, and derive all but ε."""
        right = body.symbols
        erasable = self._erasable(right)
        for index in range(erasable):
            if (solid := self._solid(right[index])) in self._draft.rules:
                yield Body((solid, *right[index + 1 :]))
        if erasable < len(right):
            yield Body(right[erasable:]) if erasable else body

    def _solid(self, symbol: int) -> int:
        if symbol not in self._solids:
            self._solids[symbol] = self._draft.add(symbol, "nonempty")
            self._undefined.append(symbol)
        return self._solids[symbol]

    def _define_solids(self) -> None:
        while self._undefined:
            symbol = self._undefined.pop()
            bodies = self._draft.rules[symbol]
            solids = (solid for body in bodies for solid in self._non_empty(body))
            self._draft.define(self._solids[symbol], solids)

    def _paull(self, cycle: list[int]) -> None:
        """Work from the last rule to the first, so that the recursion ends up in the first."""
        done: set[int] = set()
        for symbol in reversed(cycle):
            self._draft.define(symbol, self._substituted(symbol, done))
            self._remove_direct(symbol)
            done.add(symbol)

    def _substituted(self, symbol: int, done: set[int]) -> Iterator[Body]:
        """The right sides of a symbol, with a rule of `done` at their left put in its place."""
        stack = self._draft.rules[symbol][::-1]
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
                self._draft.require_room(symbol, size)
                stack += (Body(r + right[1:]) for r in reversed(self._draft.right_sides(right[0])))

    def _remove_direct(self, symbol: int) -> None:
        """A → A α | β becomes A → β A', and A' → α A' | ε."""
        draft = self._draft
        bases = [body for body in draft.rules[symbol] if body.symbols[:1] != (symbol,)]
        repeated: list[Body] = []
        for right in draft.right_sides(symbol):
            if right[:1] == (symbol,):
                rest = Body(right[1:])
                is_nullable = self._nullable.issuperset(rest.symbols)
                repeated += self._non_empty(rest) if is_nullable else [rest]
        if repeated:
            tail = draft.add(symbol, "tail")
            self._nullable.add(tail)
            draft.define(tail, [*(Body((*body.symbols, tail)) for body in repeated), Body(())])
            bases = [Body((*body.symbols, tail)) for body in bases]
        draft.define(symbol, bases)
        self._define_solids()
