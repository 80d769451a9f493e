"""Replacing each use of an `%inline` rule by each of its alternatives in turn."""

from collections.abc import Collection, Mapping
from itertools import chain, product
from math import prod

from dragonet.grammar.model import Alternative, Rule, Symbol, walk_symbols
from dragonet.grammar.notations.menhir.instantiation import require_small
from dragonet.support.walk import Walk, walk
from dragonet.text.diagnostics import Note
from dragonet.text.errors import GrammarError


def inline_rules(rules: Mapping[str, Rule], inline: Collection[str]) -> list[Rule]:
    """The rules that are left."""
    done: dict[str, tuple[Alternative, ...]] = {}
    begun: set[str] = set()
    size = 0

    def expand(name: str) -> Walk[tuple[Alternative, ...]]:
        nonlocal size
        if name in done:
            return done[name]
        if name in begun:
            raise GrammarError(f"{name} is inline, so it cannot use itself", rules[name].span)
        begun.add(name)
        expanded: list[Alternative] = []
        for host in rules[name].alternatives:
            choices = []
            for symbol in walk_symbols([host]):
                if symbol.name in inline:
                    choices.append([_at(symbol, each) for each in (yield expand(symbol.name))])
                else:
                    choices.append([Alternative((symbol,), symbol.span)])
            require_small(prod(map(len, choices)), host.span)
            for parts in product(*choices):
                expanded.append(_joined(host, parts))
                size += len(expanded[-1].items) + 1
                require_small(size, host.span)
        done[name] = tuple(expanded)
        return done[name]

    kept = (rule for name, rule in rules.items() if name not in inline)
    return [rule._replace(alternatives=walk(expand(rule.name))) for rule in kept]


def _at(use: Symbol, inlined: Alternative) -> Alternative:
    """The names of its values are its own affair. A lone symbol takes the name of the use."""
    field = use.field if len(inlined.items) == 1 else None
    items = tuple(symbol._replace(field=field) for symbol in walk_symbols([inlined]))
    return inlined._replace(items=items)


def _joined(host: Alternative, parts: tuple[Alternative, ...]) -> Alternative:
    precedence = host.precedence
    for index, part in enumerate(parts):
        if part.precedence is None:
            continue
        if precedence or any(later.items for later in parts[index + 1 :]):
            why = "that has a %prec of its own" if precedence else "before its end"
            message = f"a rule with %prec cannot be inlined into an alternative {why}"
            raise GrammarError(message, host.span, Note("it is given here", part.precedence.span))
        precedence = part.precedence
    items = tuple(chain.from_iterable(part.items for part in parts))
    return host._replace(items=items, precedence=precedence)
