"""What to do about a conflict, from its cause and the shape of the rules that meet in it."""

from collections.abc import Sequence

from dragonet.grammar.bnf import END, Bnf, Production
from dragonet.parser.lr.conflicts.explanation import Explanation
from dragonet.parser.lr.conflicts.wording import is_repetition, listing, production_of
from dragonet.parser.lr.items import Items
from dragonet.parser.lr.table import LrTable

_FRESH_NAME = "LEVEL"


def remedy(table: LrTable, explanation: Explanation) -> str:
    match explanation.cause:
        case "ambiguous":
            return _for_ambiguity(table, explanation)
        case "lookahead" | "unknown":
            return _for_lookahead(table.items, explanation) + "; or use the method glr"
        case method:
            return f"use the method {method}"


def _for_ambiguity(table: LrTable, explanation: Explanation) -> str:
    items, bnf = table.items, table.bnf
    first, second = (reading.item for reading in explanation.readings[:2])
    shifted, reduced = production_of(items, first), production_of(items, second)
    if shifted is None or reduced is None:
        return "the start rule derives itself; remove the alternative that reads nothing more"
    if not items.rest(first):
        return _for_overlap(bnf, shifted, reduced)
    is_open = bool(reduced.right) and not bnf.is_terminal(reduced.right[-1])
    if is_open and not _in_repetition(bnf, shifted, reduced):
        if items.before(first) == reduced.right and items.dot[first] > 1:
            return _for_dangling(bnf, reduced, explanation.conflict.terminal)
        if items.before(first) == reduced.right[-1:]:
            return _for_operators(bnf, reduced, [c.terminal for c in explanation.group])
    advice = "put a token between the two parts, or after the first, to show where it ends"
    if bnf.grammar.notation == "bnf":
        return advice
    return f"{advice}; if the longer match is always meant, {_expect(table)}"


def _in_repetition(bnf: Bnf, *productions: Production) -> bool:
    return any(is_repetition(bnf, production.left) for production in productions)


def _for_overlap(bnf: Bnf, first: Production, second: Production) -> str:
    if _in_repetition(bnf, first, second):
        return "a repetition can divide the same tokens in two ways; repeat them in one place only"
    if first.alternative is second.alternative:
        return "two of its brackets can take the same tokens; nest them, as in [ a [ a ] ]"
    if first.rule.name == second.rule.name:
        return f"{first.rule.name} matches the same tokens in two ways; keep one of them"
    return (
        f"{first.rule.name} and {second.rule.name} match the same tokens here; take them out of "
        "one, or parse both with one rule and tell them apart afterwards"
    )


def _for_dangling(bnf: Bnf, reduced: Production, terminal: int) -> str:
    token, rule = bnf.names[terminal], reduced.rule.name
    if bnf.grammar.notation == "bnf" or terminal == END:
        return (
            f"split {rule} into a closed form, in which each has its {token}, and an open form; "
            f"allow only the closed form before {token}"
        )
    name, how = _precedence_name(bnf, reduced)
    if any(p.rule.name != rule and bnf.numbers.get(name) in p.right for p in bnf.productions):
        name, how = _own_level(bnf, reduced)  # That token's precedence would reach other rules.
    if name == token:
        return (
            f"to give each {token} to the nearest {rule}, declare {_line(bnf, '%right', [token])}"
        )
    levels = f"{_line(bnf, '%precedence', [name])} and then {_line(bnf, '%precedence', [token])}"
    return f"to give each {token} to the nearest {rule}, {how}declare {levels}"


def _for_operators(bnf: Bnf, reduced: Production, terminals: Sequence[int]) -> str:
    rule = reduced.rule.name
    if bnf.grammar.notation == "bnf":
        return (
            f"give each level of precedence a rule of its own, in which {rule} recurs on one side "
            "only: on the left to group to the left"
        )
    if len(reduced.right) == 1:
        return f"{bnf.spell_production(reduced)} lets one rule stand for the other; merge the two"
    name, how = _precedence_name(bnf, reduced)
    wanted = dict.fromkeys([name, *(bnf.names[t] for t in terminals)])
    declared = {symbol.name for level in bnf.grammar.levels for symbol in level.symbols}
    missing = [name for name in wanted if name not in declared]
    if not missing and not how:
        return f"`%precedence` does not say how {name} groups; make it `%left` or `%right`"
    advice = f"{how}declare how {listing(missing or [name])} group{'s' * (len(missing) < 2)}"
    return (
        f"{advice}: {_line(bnf, '%left', missing or [name])}, or `%right`; later lines bind tighter"
    )


def _precedence_name(bnf: Bnf, production: Production) -> tuple[str, str]:
    """The name whose precedence a production takes, and what must be written to make it so."""
    if production.alternative.precedence is not None:
        return production.alternative.precedence.name, ""
    terminals = [symbol for symbol in production.right if bnf.is_terminal(symbol)]
    if terminals and bnf.grammar.default_precedence:
        return bnf.names[terminals[-1]], ""
    return _own_level(bnf, production)


def _own_level(bnf: Bnf, production: Production) -> tuple[str, str]:
    return _FRESH_NAME, f"end {bnf.spell_production(production)} with `%prec {_FRESH_NAME}`, and "


def _for_lookahead(items: Items, explanation: Explanation) -> str:
    bnf = items.bnf
    reductions = (r.action.target for r in explanation.readings[:2] if r.action.kind == "reduce")
    productions = [bnf.productions[number] for number in reductions]
    for production in productions:
        name = bnf.names[production.left]
        if is_repetition(bnf, production.left):
            return f"end each round of {name} with a token of its own"
        if production.left in bnf.helpers and not production.right:
            return "move the mid-rule action to after the tokens that decide"
        if not production.right:
            return f"write the rules that use {name} once with it and once without, never empty"
    names = listing(list(dict.fromkeys(production.rule.name for production in productions)))
    return f"put the choice off: write out the alternatives of {names} where they are used"


def _expect(table: LrTable) -> str:
    return f"declare {_line(table.bnf, '%expect', [str(table.shift_reduce)])}"


def _line(bnf: Bnf, directive: str, words: Sequence[str]) -> str:
    if directive == "%precedence" and bnf.grammar.notation == "mly":
        directive = "%nonassoc"
    return f"`{directive} {' '.join(words)}{' ;' * (bnf.grammar.notation == 'ebnf')}`"
