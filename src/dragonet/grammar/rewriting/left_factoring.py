"""Left factoring: A → α β | α γ becomes A → α A', and A' → β | γ."""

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
            prefix = _common_prefix(min(group), max(group))
            rest = grammar.add(symbol, "rest")
            rests = [Body(right[len(prefix) :]) for right in group]
            grammar.define(rest, sorted(rests, key=lambda body: not body.symbols))
            pending.append(rest)
            bodies.append(Body((*prefix, rest)))
        grammar.define(symbol, bodies)


def _common_prefix(least: Symbols, greatest: Symbols) -> Symbols:
    """What the ends of a sorted list begin with, all between them do."""
    differences = (i for i, (a, b) in enumerate(zip(least, greatest, strict=False)) if a != b)
    return least[: next(differences, len(least))]
