"""The declarations of precedence that would settle a group of shift/reduce conflicts.

Only what the grammar lacks is asked for: a second declaration of a name would be an error.
"""

from collections.abc import Sequence
from itertools import count

from dragonet.grammar.bnf import Bnf, Production
from dragonet.support.wording import listing


def favouring_shift(bnf: Bnf, reduced: Sequence[Production], terminals: Sequence[int]) -> str:
    """What puts the productions, which come from one alternative, below the terminals."""
    tokens, levels = [bnf.names[terminal] for terminal in terminals], _levels(bnf)
    lowest = min((t for t in tokens if t in levels), key=levels.__getitem__, default=None)
    (name, *others), how = _precedence_names(bnf, reduced)
    users = {p.rule.name for p in bnf.productions if bnf.numbers.get(name) in p.right}
    if name in levels:
        serves = lowest is None or levels[name] < levels[lowest]
    else:  # A token's precedence would reach other rules.
        serves = name not in tokens and not users - {reduced[0].rule.name}
    if others or not serves:
        [name], how = _own_level(bnf, reduced[0])
    missing = [token for token in tokens if token not in levels]
    lower, higher = line(bnf, "%precedence", [name]), line(bnf, "%precedence", missing)
    if name in levels:
        return f"declare {higher} after the level of {name}"
    place = f" before the level of {lowest}" if lowest else ""
    return f"{how}declare {lower}{f' and then {higher}' if missing else ''}{place}"


def grouping(bnf: Bnf, reduced: Sequence[Production], terminals: Sequence[int]) -> str:
    """What gives the productions and the terminals a precedence and an associativity."""
    tokens, levels = [bnf.names[terminal] for terminal in terminals], _levels(bnf)
    names, how = _precedence_names(bnf, reduced)
    missing = [name for name in dict.fromkeys([*names, *tokens]) if name not in levels]
    shared = {levels[token] for token in tokens if token in levels}
    ungrouped = {
        levels[name]: name
        for name in names
        if levels.get(name) in shared
        and bnf.grammar.levels[levels[name]].associativity == "precedence"
    }
    steps = [
        f"`%precedence` does not say how {name} groups; make it `%left` or `%right`"
        for name in ungrouped.values()
    ]
    left = line(bnf, "%left", missing)
    if len(missing) > 1:
        steps.append(f"declare {left} or `%right`, with a line for each level, the loosest first")
    elif missing:
        steps.append(f"declare how {listing(missing)} groups: {left} or `%right`")
    return how + "; and ".join(steps)


def line(bnf: Bnf, directive: str, words: Sequence[str]) -> str:
    if directive == "%precedence" and bnf.grammar.notation == "mly":
        directive = "%nonassoc"
    return f"`{directive} {' '.join(words)}{' ;' * (bnf.grammar.notation == 'ebnf')}`"


def _levels(bnf: Bnf) -> dict[str, int]:
    return {s.name: n for n, level in enumerate(bnf.grammar.levels) for s in level.symbols}


def _precedence_names(bnf: Bnf, productions: Sequence[Production]) -> tuple[list[str], str]:
    """The names whose precedence the productions take, and what must be written to make it so."""
    if marked := productions[0].alternative.precedence:
        return [marked.name], ""
    terminals = [list(filter(bnf.is_terminal, production.right)) for production in productions]
    if all(terminals) and bnf.grammar.default_precedence:
        return list(dict.fromkeys(bnf.names[each[-1]] for each in terminals)), ""
    return _own_level(bnf, productions[0])


def _own_level(bnf: Bnf, production: Production) -> tuple[list[str], str]:
    marks = (p.alternative.precedence for p in bnf.productions)
    taken = {*bnf.names, *_levels(bnf), *(mark.name for mark in marks if mark)}
    name = next(name for n in count(1) if (name := f"LEVEL{n if n > 1 else ''}") not in taken)
    old = production.alternative.precedence
    instead = f" in place of `%prec {old.name}`" if old else ""
    return [name], f"end {bnf.spell_production(production)} with `%prec {name}`{instead}, and "
