"""A grammar as tables: its FIRST and FOLLOW sets, its classes, and the tables of one method."""

from dragonet.grammar.analysis.sets import Sets
from dragonet.grammar.bnf import EMPTY
from dragonet.parser.lr.builder import TITLES
from dragonet.parser.lr.conflicts.classes import Membership
from dragonet.parser.report import Report
from dragonet.views import ll, lr
from dragonet.views.table import Table


def set_table(sets: Sets) -> Table:
    """Nullable, FIRST and FOLLOW of the user's own rules."""
    rows = []
    for symbol in sets.bnf.nonterminals:
        if symbol not in sets.bnf.helpers:
            nullable = sets.nullable[symbol]
            first = " ".join(sets.names(sets.first[symbol]) + [EMPTY] * nullable)
            follow = " ".join(sets.names(sets.follow[symbol]))
            rows.append((sets.bnf.names[symbol], "yes" if nullable else "no", first, follow))
    return Table(("rule", "nullable", "FIRST", "FOLLOW"), rows)


def class_table(memberships: list[Membership]) -> Table:
    titles, answers = {"ll1": "LL(1)", **TITLES}, {True: "yes", False: "no", None: "unknown"}
    rows = [(titles[method], answers[holds], remark) for method, holds, remark in memberships]
    return Table(("class", "member", "why"), rows)


def production_table(report: Report) -> Table:
    is_ll = report.method == "ll1"
    return ll.production_table(report.ll) if is_ll else lr.production_table(report.lr)


def parse_table(report: Report) -> Table:
    is_ll = report.method == "ll1"
    return ll.prediction_table(report.ll) if is_ll else lr.action_goto_table(report.lr)
