"""Left factoring: A → α β | α γ becomes A → α A', and A' → β | γ."""

from dragonet.grammar.rewriting.draft import Body, Draft, Symbols


def left_factor(draft: Draft) -> None:
    pending = list(draft.rules)
    for symbol in pending:
        groups: dict[Symbols, dict[Symbols, Body]] = {}
        for body in draft.rules[symbol]:
            groups.setdefault(body.symbols[:1], {}).setdefault(body.symbols, body)
        bodies: list[Body] = []
        for group in groups.values():
            if len(group) == 1:
                bodies += group.values()
                continue
            prefix = _common_prefix(min(group), max(group))
            rest = draft.add(symbol, "rest")
            rests = [Body(right[len(prefix) :]) for right in group]
            draft.define(rest, sorted(rests, key=lambda body: not body.symbols))
            pending.append(rest)
            bodies.append(Body((*prefix, rest)))
        draft.define(symbol, bodies)


def _common_prefix(least: Symbols, greatest: Symbols) -> Symbols:
    """What the ends of a sorted list begin with, all between them do."""
    differences = (i for i, (a, b) in enumerate(zip(least, greatest, strict=False)) if a != b)
    return least[: next(differences, len(least))]
