"""`dragonet grammar`: the classes of a grammar, its sets, tables and states, and its conflicts."""

import json
import sys
from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

import click

from dragonet.cli import automata
from dragonet.cli.file_types import Command
from dragonet.cli.output import emit, print_table, progress, refuse_overwrite, report, wants_colour
from dragonet.grammar.analysis.sets import Sets
from dragonet.grammar.reading import read_grammar
from dragonet.parser.lr.conflicts.explanation import MAX_EXPLANATIONS
from dragonet.parser.report import Report
from dragonet.support.terminal import visible
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.source import Source
from dragonet.views import lr as views
from dragonet.views.grammar import class_table, parse_table, production_table, set_table
from dragonet.views.table import Table

_PARTS = ("sets", "table", "states", "conflicts")
_MAX_PRODUCTIONS_WITH_CLOSURE = 100

_EPILOG = """\b
Examples:
  dragonet grammar parser.y
  dragonet grammar expr.bnf --method slr --show table
  dragonet grammar expr.bnf --show states -o automaton.svg"""

# What is printed, with a blank line between each and the next.
_Blocks = Sequence[str | Table | Diagnostic]


class _Request(NamedTuple):
    report: Report
    chosen_states: Sequence[int]
    limit: int

    @property
    def states(self) -> Sequence[int]:
        count = len(self.report.lr.rows)
        if any(state >= count for state in self.chosen_states):
            raise click.BadParameter(f"the states are 0 to {count - 1}", param_hint="--state")
        return self.chosen_states or range(count)

    @property
    def closure(self) -> bool:
        is_small = len(self.report.bnf.productions) <= _MAX_PRODUCTIONS_WITH_CLOSURE
        return is_small or bool(self.chosen_states)


def _overview(request: _Request) -> _Blocks:
    found = request.report
    conflicts = [] if found.is_as_declared else found.conflicts(request.limit)
    return ["\n".join(found.summary()), class_table(found.classes), *conflicts]


def _text(request: _Request, part: str) -> _Blocks:
    found = request.report
    if part == "sets":
        return [set_table(found.sets)]
    if part == "table":
        return [production_table(found.table), parse_table(found.table)]
    if part == "states":
        return [views.state_text(found.lr, n, closure=request.closure) for n in request.states]
    return [*found.conflicts(request.limit), found.summary()[-1]]


@click.command("grammar", cls=Command, epilog=_EPILOG)
@click.argument("path", metavar="GRAMMAR")
@automata.method_option
@click.option(
    "--show", type=click.Choice(_PARTS), multiple=True, help="Print this, not the overview."
)
@click.option(
    "--state",
    "states",
    metavar="N",
    type=click.IntRange(0),
    multiple=True,
    help="Show this state, with its whole closure.",
)
@automata.format_option
@automata.output_option
@click.option(
    "--max-conflicts",
    "limit",
    metavar="N",
    type=click.IntRange(0),
    default=MAX_EXPLANATIONS,
    show_default=True,
    help="Explain at most N groups of conflicts.",
)
@click.option("--sample", metavar="N", type=click.IntRange(1, 10_000), help="Print N sentences.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def command(
    path: str,
    method: str,
    show: tuple[str, ...],
    states: tuple[int, ...],
    form: str | None,
    output: str | None,
    limit: int,
    sample: int | None,
    as_json: bool,
) -> None:
    """Analyse a grammar, and explain its conflicts.

    GRAMMAR is a file in one of the notations {grammars}.
    """
    picture = automata.picture_format(form, output)
    show = tuple(dict.fromkeys([*show, *["states"] * bool(states or picture)]))
    if method == "ll1" and "states" in show:
        raise click.UsageError("ll1 has no states; try --show table")
    if picture and (as_json or sample or len(show) > 1):
        raise click.UsageError("only the states can be drawn")
    refuse_overwrite(output, path)
    with progress() as tell:
        tell(f"Reading {visible(path)}")
        request = _Request(Report(read_grammar(Source.read(path)), method, tell), states, limit)
        if picture:
            table, advice = request.report.lr, "choose some states with --state"
            drawn = views.automaton_picture(table, request.states, closure=request.closure)
            write = partial(automata.emit_picture, drawn, picture, output, advice)
        elif as_json:
            document = _document(request, show, sample)
            write = partial(emit, json.dumps(document, ensure_ascii=False, indent=2))
        else:
            write = partial(_print, _blocks(request, show, sample))
    report(request.report.warnings())
    write()


def _blocks(request: _Request, show: Sequence[str], sample: int | None) -> _Blocks:
    blocks = [block for part in show for block in _text(request, part)]
    if sample:
        blocks.append("\n".join(request.report.samples(sample)))
    return blocks or _overview(request)


def _print(blocks: _Blocks) -> None:
    for number, block in enumerate(blocks):
        if number:
            print()
        if isinstance(block, Table):
            print_table(block)
        elif isinstance(block, Diagnostic):
            print(block.render(colour=wants_colour(sys.stdout)))
        else:
            print("\n".join(map(visible, block.split("\n"))))


def _document(request: _Request, show: Sequence[str], sample: int | None) -> dict[str, object]:
    found = request.report
    table = None if found.method == "ll1" else found.lr
    document: dict[str, object] = {
        "method": found.method,
        **found.sizes,
        "states": table and table.state_count,
        "shift_reduce": table and table.shift_reduce,
        "reduce_reduce": table and table.reduce_reduce,
        "resolved": table and table.resolved,
        "classes": {membership.method: membership.holds for membership in found.classes},
    }
    for part in show:
        if part == "sets":
            document["sets"] = _sets_data(found.sets)
        elif part == "table":
            cells = parse_table(found.table)
            document["productions"] = [row[1] for row in production_table(found.table).rows]
            document["table"] = {"columns": cells.columns, "rows": cells.rows}
        elif part == "states":
            document["item_sets"] = _states_data(request)
        else:
            document["conflicts"] = _conflicts_data(found.conflicts(request.limit))
    if sample:
        document["samples"] = found.samples(sample)
    return document


def _sets_data(sets: Sets) -> object:
    return {
        sets.bnf.names[symbol]: {
            "nullable": sets.nullable[symbol],
            "first": sets.names(sets.first[symbol]),
            "follow": sets.names(sets.follow[symbol]),
        }
        for symbol in sets.bnf.nonterminals
        if symbol not in sets.bnf.helpers
    }


def _states_data(request: _Request) -> object:
    table = request.report.lr
    return [
        {
            "state": state,
            "items": views.item_lines(table, state, closure=request.closure),
            "actions": views.action_lines(table, state),
        }
        for state in request.states
    ]


def _conflicts_data(conflicts: Iterable[Diagnostic]) -> object:
    return [
        {"message": message, "line": span.line, "notes": [note.message for note in notes]}
        for message, span, notes, _ in conflicts
        if span and notes
    ]
