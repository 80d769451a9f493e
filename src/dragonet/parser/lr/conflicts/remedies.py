"""What to do about a conflict, from its cause and the shape of the rules that meet in it."""

from collections.abc import Sequence

from dragonet.grammar.bnf import END, Bnf, Production
from dragonet.parser.lr.automata.items import Items
from dragonet.parser.lr.builder import Builder, advised_method
from dragonet.parser.lr.conflicts.explanation import Explanation
from dragonet.parser.lr.conflicts.precedence import favouring_shift, grouping, line
from dragonet.parser.lr.conflicts.wording import is_repetition, production_of
from dragonet.parser.lr.tables.table import LrTable
from dragonet.parser.lr.tables.termination import or_glr
from dragonet.parser.methods import TITLES
from dragonet.support.wording import listing

_WITHOUT_PRECEDENCE = ("bnf", "lark")  # notations


def remedy(builder: Builder, table: LrTable, explanation: Explanation) -> str:
    match explanation.cause:
        case "ambiguous":
            return _for_ambiguity(table, explanation)
        case "lookahead" | "unknown":
            return _for_lookahead(table.items, explanation) + or_glr(table.bnf)
        case weakest:
            if method := advised_method(builder, weakest):
                return f"use the method {method}"
            return f"settle the conflicts that {TITLES[weakest]} has too" + or_glr(table.bnf)


def _for_ambiguity(table: LrTable, explanation: Explanation) -> str:
    items, bnf = table.items, table.bnf
    first, second = (reading.item for reading in explanation.readings[:2])
    shifted, reduced = production_of(items, first), production_of(items, second)
    if shifted is None or reduced is None:
        return "the start rule derives itself; remove the alternative that reads nothing more"
    if not items.rest(first):
        return _for_overlap(bnf, shifted, reduced)
    if len(explanation.conflict.reductions) > 1:  # Precedence does not choose between reductions.
        candidates = (bnf.productions[number] for number in explanation.conflict.reductions[:2])
        return _for_overlap(bnf, *candidates)
    terminals = list(dict.fromkeys(c.terminal for c in (explanation.conflict, *explanation.group)))
    # Brackets make several productions of one alternative.
    numbers = dict.fromkeys(n for conflict in explanation.group for n in conflict.reductions)
    forms = [reduced, *(p for n in numbers if (p := bnf.productions[n]).span == reduced.span)]
    is_open = len(reduced.right) > 1 and not bnf.is_terminal(reduced.right[-1])
    if is_open and not _in_repetition(bnf, shifted, reduced):
        if items.before(first) == reduced.right:
            return _for_dangling(bnf, forms, terminals)
        if items.before(first) == reduced.right[-1:]:
            return _for_operators(bnf, forms, terminals)
    advice = "put a token between the two parts, or after the first, to show where it ends"
    if bnf.grammar.notation in _WITHOUT_PRECEDENCE or END in terminals:
        return advice
    if reduced.left not in bnf.helpers:
        return f"{advice}; or for the longer match, {favouring_shift(bnf, forms, terminals)}"
    if len(explanation.group) == table.shift_reduce and not table.reduce_reduce:
        expect = line(bnf, "%expect", [str(table.shift_reduce)])
        instead = " in place of what is expected now" if bnf.grammar.expectation else ""
        return f"{advice}; or for the longer match, declare {expect}{instead}"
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


def _for_dangling(bnf: Bnf, reduced: Sequence[Production], terminals: Sequence[int]) -> str:
    token, rule = bnf.names[terminals[0]], reduced[0].rule.name
    if bnf.grammar.notation in _WITHOUT_PRECEDENCE or END in terminals:
        return (
            f"split {rule} into a closed form, in which each has its {token}, and an open form; "
            f"allow only the closed form before {token}"
        )
    return f"to give each {token} to the nearest {rule}, {favouring_shift(bnf, reduced, terminals)}"


def _for_operators(bnf: Bnf, reduced: Sequence[Production], terminals: Sequence[int]) -> str:
    if bnf.grammar.notation in _WITHOUT_PRECEDENCE or END in terminals:
        return (
            f"give each level of precedence a rule of its own, in which {reduced[0].rule.name} "
            "recurs on one side only: on the left to group to the left"
        )
    return grouping(bnf, reduced, terminals)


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
