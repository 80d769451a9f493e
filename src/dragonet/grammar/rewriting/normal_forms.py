"""Removal of useless, empty and unit rules, and Chomsky normal form."""

from collections.abc import Iterator
from itertools import chain, product

from dragonet.grammar.analysis.sets import deriving
from dragonet.grammar.rewriting.draft import Body, Draft, Symbols
from dragonet.support.graphs import strong_components

_MAX_OMITTED = 4  # nullable symbols in one right side, which give 2⁴ of them


def remove_unproductive(draft: Draft) -> None:
    productive = deriving(draft.snapshot(), draft.bnf.terminals)
    draft.keep({symbol for symbol in draft.rules if productive[symbol]})


def remove_useless(draft: Draft) -> None:
    remove_unproductive(draft)
    draft.keep(draft.reachable(draft.starts))


def remove_empty(draft: Draft) -> None:
    """Write each right side with and without its nullable symbols. Only a start may keep ε."""
    nullable = draft.nullable()
    for start in draft.starts:
        if start in nullable and draft.is_used(start):
            nullable.add(_new_start(draft, start))
    pending = list(draft.rules)
    for symbol in pending:
        bodies: list[Body] = []
        for body in draft.rules[symbol]:
            places = [i for i, part in enumerate(body.symbols) if part in nullable]
            if len(places) > _MAX_OMITTED:
                cut = places[_MAX_OMITTED - 1]
                rest = draft.add(symbol, "rest")
                draft.define(rest, [Body(body.symbols[cut:])])
                pending.append(rest)
                if nullable.issuperset(body.symbols[cut:]):
                    nullable.add(rest)
                body = Body((*body.symbols[:cut], rest))
            bodies += _omissions(body, nullable)
        is_start = symbol in draft.starts
        solid = [b for b in bodies if b.symbols and b.symbols != (symbol,)]
        draft.define(symbol, [*solid, Body(())] if is_start and symbol in nullable else solid)
    remove_unproductive(draft)  # A rule that was only ever empty is now nothing.


def _omissions(body: Body, nullable: set[int]) -> Iterator[Body]:
    choices: list[list[Symbols]] = [[(s,), ()] if s in nullable else [(s,)] for s in body.symbols]
    for parts in product(*choices):
        symbols = tuple(chain.from_iterable(parts))
        yield body if symbols == body.symbols else Body(symbols)


def _new_start(draft: Draft, start: int) -> int:
    symbol = draft.add(start, "start")
    draft.define(symbol, [Body((start,))])
    draft.starts[draft.starts.index(start)] = symbol
    return symbol


def remove_units(draft: Draft) -> None:
    """Put the right sides of B in the place of each A → B. Rules on a cycle get the same ones."""
    units: list[list[int]] = [[] for _ in draft.names]
    for symbol in draft.rules:
        units[symbol] = [right[0] for right in draft.right_sides(symbol) if _is_unit(draft, right)]
    for component in strong_components(range(len(units)), units.__getitem__):
        members = [symbol for symbol in sorted(component) if symbol in draft.rules]
        on_cycle = set(members)
        bodies: list[Body] = []
        for body in chain.from_iterable(draft.rules[member] for member in members):
            if not _is_unit(draft, body.symbols):
                bodies.append(body)
            elif body.symbols[0] not in on_cycle:
                bodies += draft.rules[body.symbols[0]]
        for member in members:
            draft.define(member, bodies)
            bodies = list(draft.rules[member])  # now without repeats
    remove_unproductive(draft)


def _is_unit(draft: Draft, right: Symbols) -> bool:
    return len(right) == 1 and not draft.bnf.is_terminal(right[0])


def chomsky_normal_form(draft: Draft) -> None:
    """Leave only A → B C and A → a, and ε for a start, which no right side uses.

    Right sides are cut to two symbols before ε goes, which keeps the result small.
    """
    remove_useless(draft)
    for start in draft.starts:
        if draft.is_used(start):
            _new_start(draft, start)
    _wrap_terminals(draft)
    _binarise(draft)
    remove_empty(draft)
    remove_units(draft)
    remove_useless(draft)


def _wrap_terminals(draft: Draft) -> None:
    wrappers: dict[int, int] = {}

    def wrapped(symbol: int, user: int) -> int:
        if draft.bnf.is_terminal(symbol) and symbol not in wrappers:
            wrappers[symbol] = draft.add(user, "")
            draft.define(wrappers[symbol], [Body((symbol,))])
        return wrappers.get(symbol, symbol)

    for left in list(draft.rules):
        rights = [
            tuple(wrapped(symbol, left) for symbol in right) if len(right) > 1 else right
            for right in draft.right_sides(left)
        ]
        draft.define(left, map(Body, rights))


def _binarise(draft: Draft) -> None:
    pairs: dict[Symbols, int] = {}  # Right sides that end alike share their new rules.

    def shortened(right: Symbols, user: int) -> Body:
        stack = list(right)
        while len(stack) > 2:
            pair = tuple(stack[-2:])
            if pair not in pairs:
                pairs[pair] = draft.add(user, "")
                draft.define(pairs[pair], [Body(pair)])
            stack[-2:] = [pairs[pair]]
        return Body(tuple(stack))

    for left in list(draft.rules):
        draft.define(left, [shortened(right, left) for right in draft.right_sides(left)])
