"""Explanations of conflicts as diagnostics, and the error that refuses a grammar for them."""

from collections.abc import Iterator, Sequence
from textwrap import indent
from typing import Literal

from dragonet.parser.lr.automata.lr0 import Progress
from dragonet.parser.lr.builder import Builder, advised_method
from dragonet.parser.lr.conflicts.classes import weakest_method
from dragonet.parser.lr.conflicts.explanation import Explanation, Reading, explain, groups
from dragonet.parser.lr.conflicts.remedies import remedy
from dragonet.parser.lr.conflicts.simulation import MAX_LOOKAHEAD
from dragonet.parser.lr.conflicts.wording import (
    count_conflicts,
    describe,
    production_of,
    spell_example,
)
from dragonet.parser.lr.tables.table import LrTable
from dragonet.parser.methods import TITLES
from dragonet.support.wording import listing, plural
from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.errors import GrammarError
from dragonet.text.source import Span

_EXPLAINED_IN_REFUSAL = 10
_EXPLAINED_IN_WARNING = 3
_MAX_ACTIONS = 5  # told of one conflict


def refusal(builder: Builder, method: str, progress: Progress) -> GrammarError:
    table, limit, advice = builder.table(method), _EXPLAINED_IN_REFUSAL, []
    if table.bnf.grammar.notation == "lark" and table.reduce_reduce:
        limit = min(limit, sum(len(group[0].reductions) > 1 for group in groups(table)))
        message = "the method earley takes any grammar, and is Lark's default"
        advice.append(Diagnostic(message, severity="note"))
    explanations = explain(table, limit, progress)
    return GrammarError([*diagnostics(builder, method, explanations, "error"), *advice])


def settled_by_default(builder: Builder, method: str, progress: Progress) -> list[Diagnostic]:
    """Warnings for a yacc grammar that is used with its conflicts. Each run shows them."""
    table = builder.table(method)
    whole = (diagnostic(builder, table, e) for e in explain(table, _EXPLAINED_IN_WARNING, progress))
    brief = [each._replace(notes=each.notes[-1:], severity="warning") for each in whole]
    counts = count_conflicts(table.shift_reduce, table.reduce_reduce)
    message = f"{counts} settled as by yacc: for a shift, or else for the earliest rule"
    notes = [Note("`dragonet grammar FILE` explains each conflict")]
    if table.bnf.grammar.notation == "y":  # ocamlyacc has no `%expect`.
        lines = [f"`%expect {table.shift_reduce}`"] * bool(table.shift_reduce)
        lines += [f"`%expect-rr {table.reduce_reduce}`"] * bool(table.reduce_reduce)
        notes.append(Note(f"to accept the grammar as it is, declare {listing(lines)}"))
    return [*brief, Diagnostic(message, None, tuple(notes), "warning")]


def diagnostics(
    builder: Builder,
    method: str,
    explanations: Sequence[Explanation],
    severity: Literal["error", "warning"],
) -> list[Diagnostic]:
    """One for each explanation, and then what holds for them all."""
    table = builder.table(method)
    found = [diagnostic(builder, table, e)._replace(severity=severity) for e in explanations]
    if declared := table.bnf.grammar.expectation:
        expected = count_conflicts(declared.shift_reduce, declared.reduce_reduce)
        actual = count_conflicts(table.shift_reduce, table.reduce_reduce)
        if expected != actual:
            message = f"the grammar declares {expected}, but has {actual}"
            found.append(Diagnostic(message, declared.span, severity=severity))
    remarks = []
    if untold := sum(1 for _ in table.conflicts()) - sum(len(e.group) for e in explanations):
        remarks.append(f"not explained here: {plural(untold, 'more conflict')}")
    weakest = weakest_method(builder) if table.has_conflicts else None
    if weakest and (better := advised_method(builder, weakest)):
        remarks.append(f"the grammar is {TITLES[weakest]}: the method {better} has no conflict")
    return found + [Diagnostic(remark, severity="note") for remark in remarks]


def diagnostic(builder: Builder, table: LrTable, explanation: Explanation) -> Diagnostic:
    bnf, conflict = table.bnf, explanation.conflict
    span = bnf.productions[conflict.reductions[0]].span
    notes = [Note(text) for text in _situation(table, explanation)]
    notes += (Note(_tell(table, reading, span)) for reading in explanation.readings[:_MAX_ACTIONS])
    if untold := explanation.readings[_MAX_ACTIONS:]:
        notes.append(Note(f"and {plural(len(untold), 'more reduction')}"))
    notes.append(Note(f"remedy: {remedy(builder, table, explanation)}"))
    kind = "shift/reduce" if conflict.shifts else "reduce/reduce"
    terminals = dict.fromkeys(c.terminal for c in (conflict, *explanation.group))
    tokens = listing([bnf.spell_token(terminal) for terminal in terminals], "or")
    productions = (production_of(table.items, reading.item) for reading in explanation.readings)
    rules = listing(list(dict.fromkeys(p.rule.name for p in productions if p)))
    heading = f"{kind} conflict on {tokens} in {rules}: {_verdict(table, explanation)}"
    return Diagnostic(heading, span, tuple(notes))


def _verdict(table: LrTable, explanation: Explanation) -> str:
    match explanation.cause:
        case "ambiguous":
            return "the grammar is ambiguous"
        case "lookahead" if explanation.lookahead:
            return "the parser needs more lookahead than one token"
        case "lookahead":
            return "the parser needs more lookahead than one token, or the grammar is ambiguous"
        case "unknown":
            return "the search for its cause reached its limit"
        case method:
            return f"{TITLES[method]} would have no conflict here"


def _situation(table: LrTable, explanation: Explanation) -> Iterator[str]:
    bnf, conflict = table.bnf, explanation.conflict
    if explanation.example:
        start = bnf.names[bnf.starts[explanation.example.start]]
        origin = f", from {start}" if len(bnf.starts) > 1 else ""
        example = spell_example(bnf, explanation.example)
        yield f"shortest example{origin}, in state {conflict.state}: {example}"
    if bnf.grammar.notation == "lark" and len(conflict.reductions) > 1:
        yield "Lark's LALR refuses this, unless one rule has a higher priority, as in `rule.2:`"
    elif bnf.grammar.notation == "lark":
        yield "Lark's LALR shifts here without a word, and so does Dragonet's"
    token, sentence = bnf.spell_token(conflict.terminal), explanation.readings[0].sentence
    match explanation.cause:
        case "ambiguous" if sentence:
            yield f"this input has two trees: {spell_example(bnf, sentence, dot=False)}"
        case "lookahead" if explanation.lookahead:
            yield f"in this example, {explanation.lookahead} tokens of lookahead would decide"
        case "lookahead":
            yield (
                f"a bounded search found no ambiguity, nor that {MAX_LOOKAHEAD} tokens of "
                "lookahead would decide"
            )
        case "slr":
            yield f"LR(0) reduces whatever comes next, even {token} where FOLLOW does not have it"
        case "lalr":
            yield f"{TITLES[table.method]} reduces on {token}, which follows only elsewhere"
        case "lr1":
            yield f"no input needs both actions, but {TITLES[table.method]} merges their states"


def _tell(table: LrTable, reading: Reading, shown: Span) -> str:
    """The action and its place, over its tree or its sentence."""
    action = describe(table.items, reading.item)
    production = production_of(table.items, reading.item)
    if production and production.span.line != shown.line:
        action += f" (line {production.span.line})"
    if reading.tree:
        return f"{action}\n{indent(reading.tree.text(), '    ')}"
    if reading.sentence:
        return f"{action}\n    as in: {spell_example(table.bnf, reading.sentence)}"
    return action
