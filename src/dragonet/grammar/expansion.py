"""EBNF to plain BNF, in two ways that give the same trees.

Every helper rule is one more point at which a bottom-up parser must decide, so `expand` makes
few: groups and optional parts are multiplied out in place, and a repetition is a left-recursive
helper that is never empty, shared by all who repeat the same thing. Where multiplying would grow
too large, the *end* of the alternative becomes a helper, which is reduced only when the
alternative is. Variants that have the same symbols count as one.

A top-down parser decides as each bracket opens, so `expand_for_ll` makes a helper of each.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from itertools import chain, product
from math import prod
from typing import NamedTuple, TypeAlias

from dragonet.grammar.analysis.hygiene import require_sentences
from dragonet.grammar.bnf import ABSENT, END, END_NAME, Bnf, Child, Precedence, Production, Shape
from dragonet.grammar.model import (
    Action,
    Alternative,
    Grammar,
    Group,
    Item,
    Rule,
    Symbol,
    walk_symbols,
)
from dragonet.grammar.printing import spell_group, spell_item, spell_items
from dragonet.grammar.tree_construction import TreeConventions, node_fields
from dragonet.text.errors import GrammarError
from dragonet.text.source import Span

MAX_VARIANTS = 64  # of one alternative, before its end is factored out
MAX_OVERLAPPING = 1024  # the same, if some variants are alike, which a helper would hide
MAX_TERMINALS = 20_000  # Each set of terminals has a bit for every one.
MAX_SIZE = 200_000  # productions, and the symbols on their right sides


def expand(grammar: Grammar) -> Bnf:
    """The BNF for LR, GLR, Earley and CYK. Raises `GrammarError` if the language is empty."""
    return _BottomUp(grammar).bnf()


def expand_for_ll(grammar: Grammar) -> Bnf:
    """The BNF for LL(1). Raises `GrammarError` if the language is empty."""
    return _TopDown(grammar._replace(rules=tuple(map(_as_repetition, grammar.rules)))).bnf()


def _as_repetition(rule: Rule) -> Rule:
    """A left-recursive helper of a Lark grammar as the bracket that it stands for."""
    if not rule.owner:
        return rule
    body = tuple(
        a for a in rule.alternatives if all(s.name != rule.name for s in walk_symbols([a]))
    )
    if len(body) == len(rule.alternatives):
        return rule
    group = Group(body, rule.span, repeated=True)
    return rule._replace(alternatives=(Alternative((group,), rule.span),))


class _Part(NamedTuple):
    symbol: int  # ABSENT for the None that an absent part leaves
    kept: bool = True
    field: str | None = None


# One way through an alternative or a bracket, with each choice made.
_Variant: TypeAlias = tuple[_Part, ...]


class _Expansion(ABC):
    _rule: Rule  # these two are being expanded
    _alternative: Alternative

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._conventions = TreeConventions(grammar)
        ends = [name for name, terminal in grammar.terminals.items() if terminal.number == END]
        self._names = [END_NAME, *(name for name in grammar.terminals if name not in ends)]
        self._terminal_count = len(self._names)
        if len(grammar.terminals) > MAX_TERMINALS:
            span = grammar.terminals[self._names[-1]].span
            raise GrammarError(f"the grammar is over the limit of {MAX_TERMINALS:,} tokens", span)
        self._size = 0
        self._names += dict.fromkeys(rule.name for rule in grammar.rules)
        self._first_helper = len(self._names) - sum(bool(rule.owner) for rule in grammar.rules)
        self._numbers = {name: number for number, name in enumerate(self._names)}
        self._numbers.update(dict.fromkeys(ends, END))
        self._levels = {
            symbol.name: Precedence(number, level.associativity, symbol.name)
            for number, level in enumerate(grammar.levels, 1)
            for symbol in level.symbols
        }
        self._precedence = {
            self._numbers[name]: precedence
            for name, precedence in self._levels.items()
            if name in grammar.terminals
        }
        self._productions: list[Production] = []
        self._helper_productions: list[Production] = []

    def bnf(self) -> Bnf:
        by_name = {rule.name: rule for rule in self._grammar.rules}
        for rule in self._grammar.rules:
            left = self._numbers[rule.name]
            for alternative in rule.alternatives:
                self._rule = by_name[rule.owner] if rule.owner else rule
                self._alternative = alternative
                literals = self._conventions.needs_literals(alternative, in_brackets=False)
                for variant in self._items(alternative, None, literals):
                    self._productions.append(self._production(left, variant, alternative.span))
            self._productions += self._helper_productions
            self._helper_productions = []
        bnf = Bnf(
            self._grammar,
            self._names,
            self._terminal_count,
            self._productions,
            frozenset(range(self._first_helper, len(self._names))),
            self._precedence,
            node_fields(self._productions),
        )
        require_sentences(bnf)
        return bnf

    @abstractmethod
    def _sequence(self, items: Sequence[Item], choices: Sequence[list[_Variant]]) -> list[_Variant]:
        """The variants of a sequence, from those of each of its items."""

    @abstractmethod
    def _group(self, group: Group, body: list[_Variant], absent: _Variant) -> list[_Variant]:
        """The variants of a bracket, from those of its alternatives and that of its absence."""

    def _items(self, alternative: Alternative, field: str | None, literals: bool) -> list[_Variant]:
        items = alternative.items
        variants = self._sequence(items, [self._item(item, field, literals) for item in items])
        for index in alternative.absent:
            variants = [(*each[:index], _Part(ABSENT), *each[index:]) for each in variants]
        return variants

    def _item(self, item: Item, field: str | None, literals: bool) -> list[_Variant]:
        if isinstance(item, Action):
            # As in yacc, the empty rule of a mid-rule action comes before the rule that has it.
            helper = self._new_helper(spell_item(item))
            self._productions.append(self._production(helper, (), item.span))
            return [(_Part(helper, kept=False),)]
        field = item.field or field
        if isinstance(item, Symbol):
            kept = self._conventions.keeps(item, field, literals)
            return [(_Part(self._numbers[item.name], kept, field if kept else None),)]
        body = []
        for alternative in item.alternatives:
            literals = self._conventions.needs_literals(alternative)
            body += self._items(alternative, field, literals)
        places = self._conventions.places(item, field) or ()
        return self._group(item, body, tuple(_Part(ABSENT, field=name) for name in places))

    def _new_helper(self, name: str) -> int:
        self._names.append(name)
        return len(self._names) - 1

    def _define(self, helper: int, variants: Iterable[_Variant], span: Span) -> None:
        self._helper_productions += (self._production(helper, v, span) for v in variants)

    def _production(self, left: int, variant: _Variant, span: Span) -> Production:
        right: list[int] = []
        children = []
        for part in variant:
            if part.symbol == ABSENT:
                children.append(Child(ABSENT, part.field))
                continue
            if part.kept:
                children.append(Child(len(right), part.field))
            right.append(part.symbol)
        self._size += 1 + len(right)
        if self._size > MAX_SIZE:
            raise GrammarError(f"the grammar is over the limit of {MAX_SIZE:,} symbols", span)
        rule, alternative = self._rule, self._alternative
        if left < self._first_helper:
            shape = self._conventions.shape(rule, alternative, tuple(children))
        else:
            shape = Shape(None, tuple(children))
        precedence = self._precedence_of(right, ends_alternative=span.end == alternative.span.end)
        return Production(left, tuple(right), shape, precedence, rule, alternative, span)

    def _precedence_of(self, right: list[int], ends_alternative: bool) -> Precedence | None:
        if ends_alternative and self._alternative.precedence is not None:
            return self._levels.get(self._alternative.precedence.name)
        terminals = [symbol for symbol in right if symbol < self._terminal_count]
        if terminals and self._grammar.default_precedence:
            return self._precedence.get(terminals[-1])
        return None


class _TopDown(_Expansion):
    def _sequence(self, items: Sequence[Item], choices: Sequence[list[_Variant]]) -> list[_Variant]:
        return [tuple(chain.from_iterable(variant for [variant] in choices))]

    def _group(self, group: Group, body: list[_Variant], absent: _Variant) -> list[_Variant]:
        if group.optional and not group.repeated:
            return [self._choice(group, [*body, absent])]
        if not group.repeated:
            return [self._choice(group, body)]
        first: _Variant = ()
        if not group.optional:
            first = self._choice(group._replace(repeated=False), body)
            body = [first]
        loop = self._new_helper(spell_group(group._replace(optional=True)))
        self._define(loop, [*((*variant, _Part(loop)) for variant in body), ()], group.span)
        return [(*first, _Part(loop))]

    def _choice(self, group: Group, variants: list[_Variant]) -> _Variant:
        if len(variants) == 1:
            return variants[0]
        helper = self._new_helper(spell_group(group))
        self._define(helper, variants, group.span)
        return (_Part(helper),)


class _BottomUp(_Expansion):
    def __init__(self, grammar: Grammar) -> None:
        super().__init__(grammar)
        self._repetitions: dict[tuple[_Variant, ...], int] = {}

    def _sequence(self, items: Sequence[Item], choices: Sequence[list[_Variant]]) -> list[_Variant]:
        total = prod(map(len, choices))
        if total <= MAX_VARIANTS:
            return _multiply(choices)
        is_small = total <= MAX_OVERLAPPING and max(map(len, choices)) <= MAX_VARIANTS
        if is_small and len(variants := _multiply(choices)) < total:
            return variants
        tail: list[list[_Variant]] = []  # the choices after this item, last first
        count = 1
        for index in reversed(range(len(items))):
            variants = choices[index]
            if len(variants) > 1 and count > 2:
                tail = [self._factor(items[index + 1 :], _multiply(reversed(tail)))]
                count = len(tail[0])
            if count > 1 and len(variants) > MAX_VARIANTS:
                variants = self._factor(items[index : index + 1], variants)
            tail.append(variants)
            count *= len(variants)
        return _multiply(reversed(tail))

    def _group(self, group: Group, body: list[_Variant], absent: _Variant) -> list[_Variant]:
        if group.repeated:
            non_empty, empty = _split_empty(body)
            body = [(self._repetition(group, non_empty),)] if non_empty else []
            body += [()] if empty else []
        return _distinct([*body, absent] if group.optional else body)

    def _repetition(self, group: Group, body: list[_Variant]) -> _Part:
        # A name that all the children share moves outside, so that `{ a:x }` can share `{ x }`.
        fields = {part.field for variant in body for part in variant if part.kept}
        field = fields.pop() if len(fields) == 1 else None
        if field is not None:
            body = [tuple(part._replace(field=None) for part in variant) for variant in body]
        if (helper := self._repetitions.get(tuple(body))) is None:
            helper = self._repetitions[tuple(body)] = self._new_helper(spell_group(group))
            self._define(helper, [*body, *((_Part(helper), *v) for v in body)], group.span)
        return _Part(helper, field=field)

    def _factor(self, items: Sequence[Item], variants: list[_Variant]) -> list[_Variant]:
        """Put a helper in the place of the variants of `items` that are not empty."""
        non_empty, empty = _split_empty(variants)
        if not non_empty:
            return empty
        helper = self._new_helper(f"({spell_items(items[:3])}{' …' * (len(items) > 3)})")
        span = items[0].span.to(items[-1].span)
        if items[-1] is self._alternative.items[-1]:
            span = span.to(self._alternative.span)  # It takes the alternative's `%prec` along.
        self._define(helper, non_empty, span)
        return [(_Part(helper),), *empty]


def _multiply(choices: Iterable[list[_Variant]]) -> list[_Variant]:
    """Of variants with the same symbols, that one stays whose earlier brackets take the most."""
    best: dict[tuple[int, ...], tuple[_Variant, ...]] = {}
    for parts in product(*choices):
        symbols = _symbols(chain.from_iterable(parts))
        if symbols not in best or _lengths(parts) > _lengths(best[symbols]):
            best[symbols] = parts
    return [tuple(chain.from_iterable(parts)) for parts in best.values()]


def _distinct(variants: Iterable[_Variant]) -> list[_Variant]:
    """The first of the variants that have the same symbols."""
    first: dict[tuple[int, ...], _Variant] = {}
    for variant in variants:
        first.setdefault(_symbols(variant), variant)
    return list(first.values())


def _symbols(parts: Iterable[_Part]) -> tuple[int, ...]:
    return tuple(part.symbol for part in parts if part.symbol != ABSENT)


def _lengths(variants: Iterable[_Variant]) -> list[int]:
    return [len(_symbols(variant)) for variant in variants]


def _split_empty(variants: list[_Variant]) -> tuple[list[_Variant], list[_Variant]]:
    distinct = _distinct(variants)
    return [v for v in distinct if _symbols(v)], [v for v in distinct if not _symbols(v)]
