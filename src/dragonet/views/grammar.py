"""A grammar as tables: its FIRST and FOLLOW sets, its classes, and the tables of one method."""

from dragonet.grammar.analysis.sets import Sets
from dragonet.grammar.bnf import EMPTY
from dragonet.parser.ll.table import LlTable
from dragonet.parser.lr.conflicts.classes import Membership
from dragonet.parser.lr.tables.table import LrTable
from dragonet.parser.methods import TITLES
from dragonet.views.ll import prediction_table
from dragonet.views.lr import action_goto_table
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
    answers = {True: "yes", False: "no", None: "unknown"}
    rows = [(TITLES[method], answers[holds], remark) for method, holds, remark in memberships]
    return Table(("class", "member", "why"), rows)


def production_table(table: LlTable | LrTable) -> Table:
    productions = enumerate(table.bnf.productions, 1)
    rows = [(str(n), table.bnf.spell_production(p), str(p.span.line)) for n, p in productions]
    width = 2 if isinstance(table, LlTable) else 3
    return Table(("", "production", "line")[:width], [row[:width] for row in rows])


def parse_table(table: LlTable | LrTable) -> Table:
    return prediction_table(table) if isinstance(table, LlTable) else action_goto_table(table)
