"""Removal of useless, empty and unit rules, and Chomsky normal form."""

from collections.abc import Iterator
from itertools import chain, product

from dragonet.grammar.analysis.sets import deriving
from dragonet.grammar.rewriting.mutable_grammar import Body, MutableGrammar, Symbols
from dragonet.support.graphs import strong_components

_MAX_OMITTED = 4  # nullable symbols in one right side, which give 2⁴ of them


def remove_unproductive(grammar: MutableGrammar) -> None:
    productive = deriving(grammar.snapshot(), grammar.bnf.terminals)
    grammar.keep({symbol for symbol in grammar.rules if productive[symbol]})


def remove_useless(grammar: MutableGrammar) -> None:
    remove_unproductive(grammar)
    grammar.keep(grammar.reachable(grammar.starts))


def remove_empty(grammar: MutableGrammar) -> None:
    """Write each right side with and without its nullable symbols. Only a start may keep ε."""
    nullable = grammar.nullable()
    for start in grammar.starts:
        if start in nullable and grammar.is_used(start):
            nullable.add(_new_start(grammar, start))
    pending = list(grammar.rules)
    for symbol in pending:
        bodies: list[Body] = []
        for body in grammar.rules[symbol]:
            places = [i for i, part in enumerate(body.symbols) if part in nullable]
            if len(places) > _MAX_OMITTED:
                cut = places[_MAX_OMITTED - 1]
                rest = grammar.add(symbol, "rest")
                grammar.define(rest, [Body(body.symbols[cut:])])
                pending.append(rest)
                if nullable.issuperset(body.symbols[cut:]):
                    nullable.add(rest)
                body = Body((*body.symbols[:cut], rest))
            bodies += _omissions(body, nullable)
        is_start = symbol in grammar.starts
        non_empty = [b for b in bodies if b.symbols and b.symbols != (symbol,)]
        empty = [Body(())] if is_start and symbol in nullable else []
        grammar.define(symbol, non_empty + empty)
    remove_unproductive(grammar)  # A rule that was only ever empty is now nothing.


def _omissions(body: Body, nullable: set[int]) -> Iterator[Body]:
    choices: list[list[Symbols]] = [[(s,), ()] if s in nullable else [(s,)] for s in body.symbols]
    for parts in product(*choices):
        symbols = tuple(chain.from_iterable(parts))
        yield body if symbols == body.symbols else Body(symbols)


def _new_start(grammar: MutableGrammar, start: int) -> int:
    symbol = grammar.add(start, "start")
    grammar.define(symbol, [Body((start,))])
    grammar.starts[grammar.starts.index(start)] = symbol
    return symbol


def remove_units(grammar: MutableGrammar) -> None:
    """Put the right sides of B in the place of each A → B. Rules on a cycle get the same ones."""
    rights = map(grammar.right_sides, range(len(grammar.names)))
    units = [[right[0] for right in each if _is_unit(grammar, right)] for each in rights]
    for component in strong_components(range(len(units)), units.__getitem__):
        members = [symbol for symbol in sorted(component) if symbol in grammar.rules]
        on_cycle = set(members)
        bodies: list[Body] = []
        for body in chain.from_iterable(grammar.rules[member] for member in members):
            if not _is_unit(grammar, body.symbols):
                bodies.append(body)
            elif body.symbols[0] not in on_cycle:
                bodies += grammar.rules[body.symbols[0]]
        for member in members:
            grammar.define(member, bodies)
            bodies = list(grammar.rules[member])  # now without repeats
    remove_unproductive(grammar)


def _is_unit(grammar: MutableGrammar, right: Symbols) -> bool:
    return len(right) == 1 and not grammar.bnf.is_terminal(right[0])


def chomsky_normal_form(grammar: MutableGrammar) -> None:
    """Leave only A → B C and A → a, and ε for a start, which no right side uses.

    Right sides are cut to two symbols before ε goes, which keeps the result small.
    """
    remove_useless(grammar)
    for start in grammar.starts:
        if grammar.is_used(start):
            _new_start(grammar, start)
    _wrap_terminals(grammar)
    _binarise(grammar)
    remove_empty(grammar)
    remove_units(grammar)
    remove_useless(grammar)


def _wrap_terminals(grammar: MutableGrammar) -> None:
    wrappers: dict[int, int] = {}

    def wrapped(symbol: int, user: int) -> int:
        if grammar.bnf.is_terminal(symbol) and symbol not in wrappers:
            wrappers[symbol] = grammar.add(user, "")
            grammar.define(wrappers[symbol], [Body((symbol,))])
        return wrappers.get(symbol, symbol)

    for left in list(grammar.rules):
        rights = [
            tuple(wrapped(symbol, left) for symbol in right) if len(right) > 1 else right
            for right in grammar.right_sides(left)
        ]
        grammar.define(left, map(Body, rights))


def _binarise(grammar: MutableGrammar) -> None:
    pairs: dict[Symbols, int] = {}  # Right sides that end alike share their new rules.

    def shortened(right: Symbols, user: int) -> Body:
        stack = list(right)
        while len(stack) > 2:
            pair = tuple(stack[-2:])
            if pair not in pairs:
                pairs[pair] = grammar.add(user, "")
                grammar.define(pairs[pair], [Body(pair)])
            stack[-2:] = [pairs[pair]]
        return Body(tuple(stack))

    for left in list(grammar.rules):
        grammar.define(left, [shortened(right, left) for right in grammar.right_sides(left)])
