"""What to do about a conflict, from its cause and the shape of the rules that meet in it."""

from collections.abc import Sequence

from dragonet.grammar.bnf import END, Bnf, Production
from dragonet.parser.lr.conflicts.explanation import Explanation
from dragonet.parser.lr.conflicts.wording import is_repetition, production_of
from dragonet.parser.lr.items import Items
from dragonet.parser.lr.table import LrTable
from dragonet.support.wording import listing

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
    terminals = list(dict.fromkeys(c.terminal for c in (explanation.conflict, *explanation.group)))
    is_open = len(reduced.right) > 1 and not bnf.is_terminal(reduced.right[-1])
    if is_open and not _in_repetition(bnf, shifted, reduced):
        if items.before(first) == reduced.right:
            return _for_dangling(bnf, reduced, terminals[0])
        if items.before(first) == reduced.right[-1:]:
            return _for_operators(bnf, reduced, terminals)
    advice = "put a token between the two parts, or after the first, to show where it ends"
    if bnf.grammar.notation == "bnf" or END in terminals:
        return advice
    if reduced.left not in bnf.helpers:
        return f"{advice}; or for the longer match, {_favouring_shift(bnf, reduced, terminals)}"
    if len(explanation.group) == table.shift_reduce and not table.reduce_reduce:
        expect = _line(bnf, "%expect", [str(table.shift_reduce)])
        return f"{advice}; or for the longer match, declare {expect}"
    return advice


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
    return (
        f"to give each {token} to the nearest {rule}, {_favouring_shift(bnf, reduced, [terminal])}"
    )


def _favouring_shift(bnf: Bnf, reduced: Production, terminals: Sequence[int]) -> str:
    """The declarations that put a production below some terminals."""
    tokens = [bnf.names[terminal] for terminal in terminals]
    name, how = _precedence_name(bnf, reduced)
    users = {p.rule.name for p in bnf.productions if bnf.numbers.get(name) in p.right}
    if name in tokens or users - {reduced.rule.name}:  # A token's precedence would reach further.
        name, how = _own_level(bnf, reduced)
    if any(terminal in bnf.precedence for terminal in terminals):
        return f"{how}declare {_line(bnf, '%precedence', [name])} before the level of {tokens[0]}"
    lower, higher = _line(bnf, "%precedence", [name]), _line(bnf, "%precedence", tokens)
    return f"{how}declare {lower} and then {higher}"


def _for_operators(bnf: Bnf, reduced: Production, terminals: Sequence[int]) -> str:
    rule = reduced.rule.name
    if bnf.grammar.notation == "bnf":
        return (
            f"give each level of precedence a rule of its own, in which {rule} recurs on one side "
            "only: on the left to group to the left"
        )
    name, how = _precedence_name(bnf, reduced)
    wanted = dict.fromkeys([name, *(bnf.names[t] for t in terminals)])
    declared = {symbol.name for level in bnf.grammar.levels for symbol in level.symbols}
    missing = [name for name in wanted if name not in declared]
    if not missing and not how:
        return f"`%precedence` does not say how {name} groups; make it `%left` or `%right`"
    line = _line(bnf, "%left", missing or [name])
    if len(missing) > 1:
        return f"{how}declare {line} or `%right`, with a line for each level, the loosest first"
    return f"{how}declare how {(missing or [name])[0]} groups: {line} or `%right`"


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


def _line(bnf: Bnf, directive: str, words: Sequence[str]) -> str:
    if directive == "%precedence" and bnf.grammar.notation == "mly":
        directive = "%nonassoc"
    return f"`{directive} {' '.join(words)}{' ;' * (bnf.grammar.notation == 'ebnf')}`"
