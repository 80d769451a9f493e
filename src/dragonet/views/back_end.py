"""A report of the back end as tables and pictures."""

from collections.abc import Iterator

from dragonet.codegen.report import Node, Report, Round
from dragonet.views.picture import Picture
from dragonet.views.table import Table

_GOLDEN_ANGLE = 0.381966  # of a turn: hues that stay apart, however many are taken
_MOST_CURVED_EDGES = 60  # routing more around the nodes takes long


def tiles_table(report: Report) -> Table:
    """Each tree with its register needs. A tile covers its node, and those below with no tile."""
    rows = []
    for statement in report.statements:
        outline = list(_outline(statement.tree, "", ""))
        tiled = sum(node.cost for _, node in outline)
        rows.append([
            str(statement.span.line) if statement.span else "",
            "\n".join(branch + node.label for branch, node in outline),
            "\n".join(str(node.need or "") for _, node in outline),
            "\n".join(node.rule for _, node in outline),
            "\n".join(str(node.cost) if node.rule else "" for _, node in outline),
            str(tiled),
            "\n".join(statement.code),
        ])  # fmt: skip
    columns = ["line", "tree", "need", "tile", "cost", "total", "code"]
    return Table(columns, rows, f"Tiles of {report.name}")


def _outline(node: Node, branch: str, indent: str) -> Iterator[tuple[str, Node]]:
    yield branch, node
    for number, child in enumerate(node.children, 1):
        fork, stem = ("└ ", "  ") if number == len(node.children) else ("├ ", "│ ")
        yield from _outline(child, indent + fork, indent + stem)


def liveness_table(report: Report, number: int = 0) -> Table:
    """What is live around each instruction, in one round of the allocator."""
    rows = []
    block = None
    for row in report.rounds[number].liveness:
        label, block = row.block if row.block != block else "", row.block
        rows.append([label, "\n".join(row.code), " ".join(row.live_in), " ".join(row.live_out)])
    title = _title("Liveness", report, number)
    return Table(["block", "instruction", "live in", "live out"], rows, title)


def interference_table(report: Report, number: int = 0) -> Table:
    rows = [
        [t.name, t.register or "spilled", " ".join(t.neighbours), " ".join(t.partners)]
        for t in report.rounds[number].temporaries
    ]
    columns = ["temporary", "colour", "interferes with", "moves with"]
    return Table(columns, rows, _title("Interference", report, number))


def interference_picture(report: Report, number: int = 0) -> Picture:
    """The temporaries, filled by register. Moves are dashed, and a spilled node is a bare box."""
    attempt = report.rounds[number]
    edges = _edges(attempt)
    picture = Picture(
        directed=False,
        layout="neato",
        overlap="false",
        sep="+14",
        splines="true" if len(edges) <= _MOST_CURVED_EDGES else "line",
        outputorder="edgesfirst",
    )
    hues: dict[str, float] = {}
    for name, register, *_ in attempt.temporaries:
        if register is None:
            picture.node(name, f"{name}\nspilled", shape="box")
        else:
            hue = hues.setdefault(register, len(hues) * _GOLDEN_ANGLE % 1)
            label, fill = f"{name}\n{register}", f"{hue:.3f} 0.4 1.0"
            picture.node(name, label, shape="circle", margin="0", style="filled", fillcolor=fill)
    for first, second, style in edges:
        picture.edge(first, second, style=style, len="1.7")
    return picture


def _edges(attempt: Round) -> list[tuple[str, str, str]]:
    """Each pair of temporaries that interfere or have a move, once, with its style."""
    rank = {temporary.name: place for place, temporary in enumerate(attempt.temporaries)}
    return [
        (temporary.name, other, style)
        for temporary in attempt.temporaries
        for style, others in (("solid", temporary.neighbours), ("dashed", temporary.partners))
        for other in others
        if rank.get(other, -1) > rank[temporary.name]
    ]


def _title(subject: str, report: Report, number: int) -> str:
    rounds = len(report.rounds)
    which = f", round {number % rounds + 1} of {rounds}" if rounds > 1 else ""
    return f"{subject} in {report.name}{which}"
