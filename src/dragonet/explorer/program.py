"""The page of a program: every stage from its source to its assembly, tied to source lines."""

import os
from collections.abc import Callable, Sequence
from functools import partial

from dragonet.codegen.report import Report
from dragonet.driver.options import Options
from dragonet.driver.stages import ssa_form, target_code
from dragonet.driver.toolchain import shown_target
from dragonet.driver.units import Unit
from dragonet.explorer.data import Data, Row, line_of, shown, table_data
from dragonet.explorer.front_end import front_end_data
from dragonet.explorer.graphs import Node, edge_count, graph_data
from dragonet.explorer.page import render_page
from dragonet.explorer.passes import PassHistory
from dragonet.lir.model import Program
from dragonet.lir.notations import printer
from dragonet.text.errors import DragonetError
from dragonet.views import back_end as views

MAX_INSTRUCTIONS = 80_000
MAX_FUNCTION_INSTRUCTIONS = 20_000  # liveness grows as the square of this

_MAX_TABLE_CHARACTERS = 1_000_000
_MAX_DRAWN_EDGES = 700  # of an interference graph, counted from both ends
_MAX_DRAWN_TEMPORARIES = 100
_DRAWING_BUDGET = 8_000  # nodes and edges in all the interference graphs of a page
_MAX_LISTED_EDGES = 100_000


def program_page(
    unit: Unit,
    options: Options,
    heap: Callable[[Program], Data] | None,
    progress: Callable[[str], None],
) -> str:
    """`heap` runs the program for its collections."""
    program, target = unit.program(), options.target or shown_target()
    options = options._replace(target=target)
    _check_size(program)
    data = front_end_data(unit)
    data["lir"] = [(text, line_of(span)) for text, span in printer.lines(program)]
    if heap:
        progress("Running the program")
        data["heap"] = heap(program)
    progress("Recording the passes")
    history = PassHistory()
    ssa_form(program, options, history.observe)
    data["ssa"] = history.data()
    progress("Recording the back end")
    reports: list[Report] = []
    code = target_code(program, options, reports.append)
    if target == "llvm":
        data["assembly"] = [(shown(line), 0) for line in code.splitlines()]
    else:
        data["assembly"] = [row for report in reports for row in _assembly_rows(report)]
        data["functions"] = _functions_data(reports)
    title = os.path.basename(unit.source.name)
    return render_page("program", title, f"-O{options.level} for {target}", data)


def _check_size(program: Program) -> None:
    advice = "`dragonet show` prints each stage of a program of any size"
    total = 0
    for function in program.functions.values():
        size = sum(len(block.instructions) + 1 for block in function.blocks.values())
        if size > MAX_FUNCTION_INSTRUCTIONS:
            limit = f"a page takes up to {MAX_FUNCTION_INSTRUCTIONS:,} in one function"
            message = f"{function.name} has {size:,} instructions of LIR; {limit}"
            raise DragonetError(message, function.span, advice)
        total += size
    if total > MAX_INSTRUCTIONS:
        limit = f"a page takes up to {MAX_INSTRUCTIONS:,}"
        raise DragonetError(f"the program has {total:,} instructions of LIR; {limit}", None, advice)


def _assembly_rows(report: Report) -> list[Row]:
    lines = [(f"{report.name}:", report.span), *report.assembly, ("", None)]
    return [(shown(text.replace("\t", "  ")), line_of(span)) for text, span in lines]


def _functions_data(reports: Sequence[Report]) -> list[Data]:
    budget = _DRAWING_BUDGET
    functions = []
    for report in reports:
        rounds = []
        for number in range(len(report.rounds)):
            nodes = _temporaries(report, number)
            edges = edge_count(nodes)
            is_drawn = 0 < len(nodes) <= _MAX_DRAWN_TEMPORARIES and edges <= _MAX_DRAWN_EDGES
            budget -= (len(nodes) + edges) * is_drawn
            rounds.append(_round_data(report, number, nodes, is_drawn and budget >= 0))
        tiles = table_data(views.tiles_table(report), _MAX_TABLE_CHARACTERS)
        tiles["lines"] = [line_of(statement.span) for statement in report.statements]
        functions.append({"name": report.name, "tiles": tiles, "rounds": rounds})
    return functions


def _round_data(report: Report, number: int, nodes: list[Node], is_drawn: bool) -> Data:
    liveness = table_data(views.liveness_table(report, number), _MAX_TABLE_CHARACTERS)
    liveness["lines"] = [line_of(row.span) for row in report.rounds[number].liveness]
    draw = partial(views.interference_picture, report, number) if is_drawn else None
    return {
        "liveness": liveness,
        "colours": table_data(views.interference_table(report, number), _MAX_TABLE_CHARACTERS),
        "interference": graph_data(nodes, draw) if edge_count(nodes) <= _MAX_LISTED_EDGES else None,
    }


def _temporaries(report: Report, number: int) -> list[Node]:
    """The rows of a temporary are the instructions at which it comes alive."""
    liveness, temporaries = report.rounds[number]
    places = {temporary.name: place for place, temporary in enumerate(temporaries)}
    births: dict[str, list[tuple[str, int]]] = {name: [] for name in places}
    for row in liveness:
        for name in (set(row.live_out) - set(row.live_in)) & births.keys():
            births[name] += ((text, line_of(row.span)) for text in row.code)
    nodes = []
    for name, register, _, neighbours, partners in temporaries:
        links = [
            (label, places[other])
            for label, others in (("", neighbours), ("move", partners))
            for other in others
            if other in places
        ]
        title = f"{name} in {register}" if register else f"{name} spilled"
        nodes.append(Node(name, title, births[name], links))
    return nodes
