"""The conventions of trees: which symbols become children, and which names are lists."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain, islice, product
from typing import TypeVar

from dragonet.grammar import model
from dragonet.grammar.bnf import ABSENT, ONLY_CHILD, ONLY_PRESENT, Child, Production, Shape
from dragonet.grammar.model import Alternative, Grammar, Group, Item, Rule, Symbol

K = TypeVar("K")
V = TypeVar("V")

_MAX_LAYOUTS = 64  # of one alternative, that are compared with those of the others
_COLLAPSES = {"single": ONLY_PRESENT, "only": ONLY_CHILD}

# The name and the symbol of each child of a node, or None for an absent one.
_Layout = tuple[tuple[str | None, str] | None, ...]


class TreeConventions:
    """What the notation of a grammar keeps in a tree."""

    def __init__(self, grammar: Grammar) -> None:
        self._terminals = grammar.terminals
        self._keeps_all = grammar.notation != "ebnf"
        self._inlined = {rule.name for rule in grammar.rules if rule.inline == "always"}
        self._needing_literals: set[int] = set()  # alternatives, by identity
        for rule in () if self._keeps_all else grammar.rules:
            items = model.walk_items(rule.alternatives)
            groups = [item for item in items if isinstance(item, Group)]
            for group in reversed(groups):  # inner ones first
                self._distinguish(group.alternatives, in_brackets=True)
            self._distinguish(rule.alternatives, in_brackets=False)

    def shape(self, rule: Rule, alternative: Alternative, children: tuple[Child, ...]) -> Shape:
        if alternative.label is not None:
            return Shape(alternative.label, children)
        node = None if rule.inline == "always" else rule.node or rule.name
        return Shape(node, children, _COLLAPSES.get(rule.inline, 0))

    def keeps(self, symbol: Symbol, field: str | None, literals: bool) -> bool:
        """Whether a symbol becomes a child. `field` is its own name, or else its group's."""
        if self._keeps_all:
            return not symbol.filtered
        if field == model.DROPPED:
            return False
        if symbol.literal is not None:
            return literals or symbol.field is not None
        is_hidden_token = symbol.name.startswith("_") and symbol.name in self._terminals
        return field is not None or not is_hidden_token

    def needs_literals(self, alternative: Alternative, in_brackets: bool = True) -> bool:
        """Whether its literals are all that would tell an alternative from another."""
        if id(alternative) in self._needing_literals:
            return True
        if in_brackets:
            return not any(map(self._leaves_a_child, alternative.items))
        return len(alternative.items) == 1

    def places(self, group: Group, field: str | None) -> list[str | None] | None:
        """The name, or None, of each child that a group leaves; None if their number varies."""
        layouts = []
        for alternative in group.alternatives:
            literals = self.needs_literals(alternative)
            layout = []
            for item in alternative.items:
                if (places := self._item_places(item, field, literals)) is None:
                    return None
                layout += places
            layouts.append(layout)
        if len(set(map(len, layouts))) > 1 or (group.repeated and layouts[0]):
            return None
        return layouts[0]

    def _distinguish(self, alternatives: Sequence[Alternative], in_brackets: bool) -> None:
        """Find the alternatives of literals alone that can give the same children as another."""
        if len(alternatives) == 1 or not any(map(self._is_several_literals, alternatives)):
            return
        nodes = [
            {(each.label, layout) for layout in self._layouts(each, in_brackets)}
            for each in alternatives
        ]
        counts = Counter(chain.from_iterable(nodes))
        for alternative, own in zip(alternatives, nodes, strict=True):
            if self._is_several_literals(alternative) and any(counts[node] > 1 for node in own):
                self._needing_literals.add(id(alternative))

    def _is_several_literals(self, alternative: Alternative) -> bool:
        return len(alternative.items) > 1 and all(
            symbol.literal is not None or not self.keeps(symbol, symbol.field, literals=False)
            for symbol in model.walk_symbols([alternative])
        )

    def _layouts(self, alternative: Alternative, in_brackets: bool = True) -> list[_Layout]:
        """The children that an alternative can leave, if nothing is repeated more than once."""
        literals = self.needs_literals(alternative, in_brackets)
        choices: list[list[_Layout]] = []
        for item in alternative.items:
            if isinstance(item, Symbol) and self.keeps(item, item.field, literals):
                choices.append([((item.field, item.name),)])
            elif isinstance(item, Group) and item.field != model.DROPPED:
                absent: list[_Layout] = []
                if item.optional:
                    absent.append((None,) * len(self.places(item, item.field) or ()))
                choices.append([*absent, *chain(*map(self._layouts, item.alternatives))])
        return [tuple(chain(*parts)) for parts in islice(product(*choices), _MAX_LAYOUTS)]

    def _item_places(
        self, item: Item, field: str | None, literals: bool
    ) -> list[str | None] | None:
        if isinstance(item, Group):
            return self.places(item, item.field or field)
        if isinstance(item, Symbol) and self.keeps(item, item.field or field, literals):
            return None if item.name in self._inlined else [item.field or field]
        return []

    def _leaves_a_child(self, item: Item) -> bool:
        if isinstance(item, Group):
            present = not item.optional and item.field != model.DROPPED
            return present and all(alternative.items for alternative in item.alternatives)
        return isinstance(item, Symbol) and self.keeps(item, item.field, literals=False)


# How many values of each name a run can hold, where 2 stands for more than one.
_Counts = dict[str | None, int]
_ONE_VALUE: _Counts = {None: 1}


def node_fields(productions: Sequence[Production]) -> dict[str, dict[str, bool]]:
    """For each kind of node, the names of its children, and whether each can occur twice."""
    fields: dict[str, dict[str, bool]] = {
        p.shape.node: {} for p in productions if p.shape.node is not None
    }
    if not any(child.field for p in productions for child in p.shape.children):
        return fields
    runs = solve_runs(productions, lambda _: dict(_ONE_VALUE), _risen_counts)
    for production in productions:
        if production.shape.node is not None:
            known = fields[production.shape.node]
            for field, count in _count_children(production, runs).items():
                if field is not None:
                    known[field] = known.get(field, False) or count > 1
    return fields


def solve_runs(
    productions: Sequence[Production],
    of_node: Callable[[int], dict[K, V]],
    gained: Callable[[Production, dict[int, dict[K, V]]], dict[K, V]],
) -> dict[int, dict[K, V]]:
    """Facts about each nonterminal whose value can be a run, as a least fixed point.

    `of_node` gives those of one that makes a node, and `gained` the new ones of a production.
    """
    pending = [p for p in productions if p.shape.node is None]
    runs: dict[int, dict[K, V]] = {p.left: {} for p in pending}
    for production in productions:
        if production.left in runs and production.shape.node is not None:
            runs[production.left] = of_node(production.left)
    users: dict[int, list[Production]] = {symbol: [] for symbol in runs}
    for production in pending:
        for symbol in runs.keys() & set(production.right):
            users[symbol].append(production)
    while pending:
        production = pending.pop()
        if new := gained(production, runs):
            runs[production.left].update(new)
            pending += users[production.left]
    return runs


def _risen_counts(production: Production, runs: dict[int, _Counts]) -> _Counts:
    known, counts = runs[production.left], _count_children(production, runs)
    return {field: n for field, n in counts.items() if n > known.get(field, 0)}


def _count_children(production: Production, runs: dict[int, _Counts]) -> _Counts:
    counts: _Counts = {}
    for child in production.shape.children:
        if child.position != ABSENT:
            for inner, count in runs.get(production.right[child.position], _ONE_VALUE).items():
                field = inner or child.field
                counts[field] = min(2, counts.get(field, 0) + count)
    return counts
