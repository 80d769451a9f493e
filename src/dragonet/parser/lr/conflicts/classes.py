"""Which of LR(0), SLR(1), LALR(1) and LR(1) a grammar is in, and why not the others."""

from typing import NamedTuple

from dragonet.parser.lr.builder import CLASSES, Builder
from dragonet.parser.lr.conflicts.budget import Budget, Exhausted
from dragonet.parser.lr.conflicts.explanation import SEARCH_STEPS, Explainer
from dragonet.parser.lr.conflicts.wording import describe
from dragonet.parser.lr.tables.table import Conflict, LrTable

_BY_PRECEDENCE = "with its precedence declarations"


class Membership(NamedTuple):
    method: str
    holds: bool | None  # None if the search ran out
    remark: str = ""  # why not, or on what condition


def weakest_method(builder: Builder) -> str | None:
    """The first LR method that has no conflict."""
    return next((method for method in CLASSES if lr_membership(builder, method).holds), None)


def lr_membership(builder: Builder, method: str) -> Membership:
    # Canonical LR(1) can be vast, but its conflicts are those of LALR that one stack truly has.
    table = builder.table("lalr" if method == "lr1" else method)
    try:
        conflict = _true_conflict(table) if method == "lr1" else next(table.conflicts(), None)
    except Exhausted:
        return Membership(method, None, "the search reached its limit; the method ielr will tell")
    if conflict is None:
        return Membership(method, True, _BY_PRECEDENCE if table.resolved else "")
    return Membership(method, False, _why_not(table, conflict))


def _true_conflict(table: LrTable) -> Conflict | None:
    if not table.has_conflicts:
        return None
    explainer, budget = Explainer(table), Budget(10 * SEARCH_STEPS)
    likeliest_first = sorted(table.conflicts(), key=lambda conflict: not conflict.shifts)
    return next((c for c in likeliest_first if explainer.clash(c, budget)), None)


def _why_not(table: LrTable, conflict: Conflict) -> str:
    first, second = (table.items_of(conflict, a)[0] for a in table.actions_of(conflict)[:2])
    line = table.bnf.productions[conflict.reductions[0]].span.line
    token = table.bnf.spell_token(conflict.terminal)
    choice = f"{describe(table.items, first)}; or {describe(table.items, second)}"
    return f"line {line}: on {token}, {choice}"
