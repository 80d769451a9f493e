"""Left factoring: A → α β | α γ becomes A → α A', and A' → β | γ."""

from itertools import takewhile

from dragonet.grammar.rewriting.mutable_grammar import Body, MutableGrammar, Symbols


def left_factor(grammar: MutableGrammar) -> None:
    pending = list(grammar.rules)
    for symbol in pending:
        groups: dict[Symbols, dict[Symbols, Body]] = {}
        for body in grammar.rules[symbol]:
            groups.setdefault(body.symbols[:1], {}).setdefault(body.symbols, body)
        bodies: list[Body] = []
        for group in groups.values():
            if len(group) == 1:
                bodies += group.values()
                continue
            columns = takewhile(lambda column: len(set(column)) == 1, zip(*group, strict=False))
            prefix = [column[0] for column in columns]
            rest = grammar.add(symbol, "rest")
            rests = [Body(right[len(prefix) :]) for right in group]
            grammar.define(rest, sorted(rests, key=lambda body: not body.symbols))
            pending.append(rest)
            bodies.append(Body((*prefix, rest)))
        grammar.define(symbol, bodies)
