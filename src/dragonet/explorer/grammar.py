"""The page of a grammar: its rules, sets, tables, automaton and conflicts, and perhaps a parse."""

import os
import re
from functools import partial
from itertools import islice
from typing import Literal

from dragonet.explorer.data import (
    Data,
    diagnostic_data,
    or_refusal,
    plain_rows,
    shown,
    table_data,
)
from dragonet.explorer.graphs import Node, drawing, graph_data, is_readable
from dragonet.explorer.page import render_page
from dragonet.explorer.railroad import railroad
from dragonet.grammar.model import Alternative, Grammar
from dragonet.parser.ll import conflicts as ll_conflicts
from dragonet.parser.lr.conflicts.explanation import MAX_EXPLANATIONS, Explanation, explain
from dragonet.parser.lr.conflicts.messages import diagnostics
from dragonet.parser.lr.conflicts.wording import describe
from dragonet.parser.lr.tables.table import LrTable
from dragonet.parser.methods import TITLES
from dragonet.parser.report import Report
from dragonet.support.wording import plural, shortened
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import DragonetError
from dragonet.views import lr as views
from dragonet.views.grammar import class_table, parse_table, production_table, set_table
from dragonet.views.picture import tree_picture

MAX_STATES = 10_000

_MAX_PRODUCTIONS_WITH_CLOSURE = 100
_MAX_DRAWN_ITEMS = 600
_MAX_ROW = 240  # characters of an item with its lookaheads
_LINK = re.compile(r": (shift|go to) \d+$")  # an action that the edges show


def grammar_page(report: Report, parse: Data | None) -> str:
    data = {
        "method": report.method,
        "classes": table_data(class_table(report.classes)),
        "warnings": [diagnostic_data(warning) for warning in report.warnings()],
        "source": plain_rows(report.grammar.source),
        "rules": _rules_data(report.grammar),
        "sets": table_data(set_table(report.sets)),
        "ll": _ll_data(report),
        "lr": _lr_data(report),
        "parse": parse,
    }
    title = os.path.basename(report.grammar.source.name)
    return render_page("grammar", title, "; ".join(report.summary()), data)


def _rules_data(grammar: Grammar) -> list[Data]:
    rules: dict[str, list[Alternative]] = {}
    for rule in grammar.rules:
        rules.setdefault(rule.name, []).extend(rule.alternatives)
    return [{"name": shown(name), "svg": railroad(each, rules)} for name, each in rules.items()]


def _ll_data(report: Report) -> Data:
    explanations = list(islice(ll_conflicts.explain(report.ll), MAX_EXPLANATIONS))
    severity: Literal["warning", "note"] = "warning" if report.method == "ll1" else "note"
    told = [each.diagnostic._replace(severity=severity) for each in explanations]
    if untold := len(report.ll.conflicts) - sum(len(each.conflicts) for each in explanations):
        remark = f"not explained here: {plural(untold, 'more conflict')}"
        told.append(Diagnostic(remark, severity="note"))
    return {
        "title": "LL(1)",
        "productions": table_data(production_table(report.ll)),
        "table": table_data(parse_table(report.ll)),
        "conflictCount": len(report.ll.conflicts),
        "conflicts": [diagnostic_data(each) for each in told],
    }


def _lr_data(report: Report) -> Data:
    table = report.lr
    explanations = explain(table)
    told = diagnostics(report.builder, table.method, explanations, "warning")
    conflicts = list(map(partial(_conflict_data, table), explanations, told))
    return {
        "title": TITLES[table.method],
        "productions": table_data(production_table(table)),
        "table": or_refusal(lambda: table_data(views.action_goto_table(table))),
        "automaton": or_refusal(partial(_automaton_data, table)),
        "conflictCount": table.shift_reduce + table.reduce_reduce,
        "conflicts": conflicts + [diagnostic_data(remark) for remark in told[len(conflicts) :]],
    }


def _conflict_data(table: LrTable, explanation: Explanation, diagnostic: Diagnostic) -> Data:
    """The notes tell the situation, then the first readings, then the remedy."""
    data = diagnostic_data(diagnostic)
    *notes, remedy = data["notes"]
    opening = shown(describe(table.items, explanation.readings[0].item))
    first = next(number for number, note in enumerate(notes) if note.startswith(opening))
    readings = []
    for reading, note in zip(explanation.readings, notes[first:], strict=False):
        action, _, outline = note.partition("\n")
        if reading.tree and outline:
            nodes = ((depth, label, "", False) for depth, label, _ in reading.tree.outline())
            readings.append({"text": action, "svg": drawing(tree_picture(nodes))})
        else:
            readings.append({"text": note})
    state = explanation.conflict.state
    return data | {"notes": notes[:first], "readings": readings, "remedy": remedy, "state": state}


def _automaton_data(table: LrTable) -> Data:
    if len(table.rows) > MAX_STATES:
        raise DragonetError(
            f"the automaton has {len(table.rows):,} states; a page takes up to {MAX_STATES:,}",
            None,
            "`dragonet grammar --state N` prints any of them",
        )
    closure = len(table.bnf.productions) <= _MAX_PRODUCTIONS_WITH_CLOSURE
    nodes = [_state_node(table, state, closure) for state in range(len(table.rows))]
    closure &= sum(len(node.rows) for node in nodes) <= _MAX_DRAWN_ITEMS
    draw = partial(views.automaton_picture, table, closure=closure)
    return graph_data(nodes, draw if is_readable(nodes) else None)


def _state_node(table: LrTable, state: int, closure: bool) -> Node:
    row = table.rows[state]
    lines = views.item_lines(table, state, closure=closure)
    if actions := [line for line in views.action_lines(table, state) if not _LINK.search(line)]:
        lines += ["", *actions]
    links = [(shown(table.bnf.names[s]), to) for s, to in (row.shifts | row.gotos).items()]
    rows = [(shortened(line, _MAX_ROW), 0) for line in lines]
    return Node(str(state), f"State {state}", rows, links)
