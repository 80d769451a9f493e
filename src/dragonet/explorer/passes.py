"""Each function in SSA form after every pass that changed it, with the difference and its graph.

A value keeps its number from pass to pass, so a line that reads the same is the same. The
difference is then that of patience sorting: a longest rising run of the lines in common.
"""

from bisect import bisect_left
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from dragonet.explorer.data import Data, line_of
from dragonet.explorer.graphs import Node, drawing, edge_count, is_readable
from dragonet.optimizer.ir.model import Block, Function, Module, Op, Value
from dragonet.optimizer.ir.printer import Printer
from dragonet.support.wording import shortened
from dragonet.views.picture import Picture

T = TypeVar("T", bound=Hashable)

_MAX_ROW = 60  # characters in a drawing
_MAX_DRAWN_ROWS = 1_000  # in one graph
_DRAWING_BUDGET = 30_000  # rows and edges in all the graphs of a page


class _StablePrinter(Printer):
    """Numbers blocks and values in the order that they first appeared, in any pass."""

    def __init__(self, function: Function, numbers: dict[Value, int], labels: dict[Block, str]):
        super().__init__(function)
        self.labels = {b: labels.setdefault(b, f"b{len(labels)}") for b in function.blocks}
        self._steady = numbers

    def name(self, value: Value) -> str:
        name = super().name(value)
        if name[0] not in "%&":
            return name
        return f"{name[0]}{self._steady.setdefault(value, len(self._steady))}"


class _Row(NamedTuple):
    text: str
    line: int
    owner: object  # what tells it from another row with the same text


class _Version(NamedTuple):
    step: int
    rows: list[_Row]  # none, if the function is gone
    blocks: list[Node]


class _FunctionHistory:
    def __init__(self) -> None:
        self.versions: list[_Version] = []
        self._numbers: dict[Value, int] = {}
        self._labels: dict[Block, str] = {}

    def record(self, step: int, function: Function | None) -> None:
        version = self._version(step, function) if function else _Version(step, [], [])
        if not self.versions or self.versions[-1].rows != version.rows:
            self.versions.append(version)

    def _version(self, step: int, function: Function) -> _Version:
        printer = _StablePrinter(function, self._numbers, self._labels)
        lines = iter(printer.lines())
        rows = [_Row(next(lines).text, line_of(function.span), None)]
        places = {block: number for number, block in enumerate(function.blocks)}
        blocks = []
        for block, label in printer.labels.items():
            owned = zip([block, *block.contents()], lines, strict=False)
            own = [_Row(text, line_of(span), owner) for owner, (text, span) in owned]
            words = ("true", "false") if block.terminator.op is Op.BRANCH else ("",)
            links = [(word, places[to]) for word, to in zip(words, block.successors, strict=False)]
            blocks.append(Node(label, own[0].text, [(r.text, r.line) for r in own[1:]], links))
            rows += own
        return _Version(step, rows, blocks)


class PassHistory:
    """Give `observe` to the optimizer."""

    def __init__(self) -> None:
        self._steps: list[str] = []
        self._functions: dict[str, _FunctionHistory] = {}

    def observe(self, step: str, module: Module) -> None:
        for name in module.functions:
            self._functions.setdefault(name, _FunctionHistory())
        for name, history in self._functions.items():
            history.record(len(self._steps), module.functions.get(name))
        self._steps.append(step)

    def data(self) -> Data:
        """A version has the numbers of its rows in `rows`, and a mark for each: +, - or a space.

        Its `blocks` give the links of each block, whose rows begin at a label.
        """
        pool: dict[tuple[str, int], int] = {}
        drawings = dict(self._drawings())
        functions = []
        for name, history in self._functions.items():
            versions, before = [], history.versions[0].rows if history.versions[0].step == 0 else []
            for step, rows, blocks in history.versions:
                merged = list(difference(before, rows))
                versions.append({
                    "step": step,
                    "rows": [pool.setdefault((row.text, row.line), len(pool)) for _, row in merged],
                    "marks": "".join(mark for mark, _ in merged),
                    "blocks": [(block.name, len(block.rows), block.links) for block in blocks],
                    "svg": drawings.get((name, step)),
                })  # fmt: skip
                before = rows
            functions.append({"name": name, "versions": versions})
        return {"steps": self._steps, "rows": list(pool), "functions": functions}

    def _drawings(self) -> Iterator[tuple[tuple[str, int], str]]:
        """As far as the budget goes: the first version of each function, its last, the others."""
        ranked = [
            (number > 0, number + 1 < len(history.versions), name, version)
            for name, history in self._functions.items()
            for number, version in enumerate(history.versions)
            if 0 < len(version.rows) <= _MAX_DRAWN_ROWS and is_readable(version.blocks)
        ]
        budget = _DRAWING_BUDGET
        for *_, name, version in sorted(ranked, key=lambda entry: entry[:2]):
            budget -= len(version.rows) + edge_count(version.blocks)
            if budget < 0:
                return
            yield (name, version.step), drawing(_flow_picture(version.blocks))


def _flow_picture(blocks: Sequence[Node]) -> Picture:
    picture = Picture(nodesep="0.3", ranksep="0.3")
    for name, title, rows, links in blocks:
        # A check's message would make its block twice as wide.
        texts = (shortened(text.partition(' else "')[0].strip(), _MAX_ROW) for text, _ in rows)
        picture.node(name, "\n".join([title, *texts]), shape="box", margin="0.12,0.06")
        for word, target in links:
            picture.edge(name, blocks[target].name, word and f" {word}")
    return picture


def difference(old: Sequence[T], new: Sequence[T]) -> Iterator[tuple[str, T]]:
    """Both sequences in one, with each item marked. Neither may hold an item twice."""
    places = {item: place for place, item in enumerate(old)}
    common = [(places[item], place) for place, item in enumerate(new) if item in places]
    done_old = done_new = 0
    for at_old, at_new in [*_longest_increasing_subsequence(common), (len(old), len(new))]:
        yield from (("-", item) for item in old[done_old:at_old])
        yield from (("+", item) for item in new[done_new:at_new])
        yield from ((" ", item) for item in new[at_new : at_new + 1])
        done_old, done_new = at_old + 1, at_new + 1


def _longest_increasing_subsequence(pairs: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    tops: list[tuple[int, int]] = []
    previous: dict[tuple[int, int], tuple[int, int] | None] = {}
    for pair in pairs:
        pile = bisect_left(tops, pair)
        previous[pair] = tops[pile - 1] if pile else None
        tops[pile : pile + 1] = [pair]
    run = []
    last = tops[-1] if tops else None
    while last:
        run.append(last)
        last = previous[last]
    return run[::-1]
