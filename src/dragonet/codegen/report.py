"""What each stage made of one function, as plain data with source spans. `views.py` formats it."""

from __future__ import annotations

from typing import NamedTuple

from dragonet.codegen.allocation.interference import build_graph
from dragonet.codegen.allocation.liveness import Liveness
from dragonet.codegen.emission.emitter import Texts
from dragonet.codegen.machine.code import JUMP, MOVE, PANIC, Block, Code, Instruction
from dragonet.codegen.machine.patterns import OUT_OF_LINE, Float
from dragonet.codegen.machine.target import Target
from dragonet.codegen.selection.reducer import Tile
from dragonet.codegen.selection.trees import Tree
from dragonet.optimizer.ir.layout import Element
from dragonet.optimizer.ir.model import Access, Allocation, Function
from dragonet.optimizer.ir.printer import Line
from dragonet.text.source import Span


class Node(NamedTuple):
    """A node of an expression tree. One that a tile starts at has its rule and its code."""

    label: str
    need: int  # the Sethi-Ullman number
    rule: str
    cost: int
    code: list[str]
    children: list[Node]


class Statement(NamedTuple):
    tree: Node
    code: list[str]  # in its order, with the moves that no tile stands for
    span: Span | None


class LiveRow(NamedTuple):
    block: str
    code: list[str]
    live_in: list[str]
    live_out: list[str]
    span: Span | None


class Temporary(NamedTuple):
    name: str
    register: str | None  # None if it is spilled
    is_reference: bool
    neighbours: list[str]  # the temporaries and registers that it interferes with
    partners: list[str]  # those that a move joins it to


class Round(NamedTuple):
    """One attempt at colouring. Each but the last ends in spilling."""

    liveness: list[LiveRow]
    temporaries: list[Temporary]


class Report(NamedTuple):
    name: str
    span: Span | None
    statements: list[Statement]
    rounds: list[Round]
    assembly: list[Line]


class _OperandName(str):
    """An operand before allocation, which reads the same in all its spellings."""

    def __getattr__(self, spelling: str) -> str:
        return self


class Recorder:
    """Fills a report while the stages run, since each rewrites the work of the last."""

    def __init__(self, function: Function, target: Target) -> None:
        self.report = Report(function.name, function.span, [], [], [])
        self._target = target
        self._labels: dict[Block, str] = {}

    def selected(self, tree: Tree, tiles: list[Tile], instructions: list[Instruction]) -> None:
        code = [line for instruction in instructions for line in self._spell(instruction)]
        starts = {tile.tree: tile for tile in tiles}
        if tiles and tiles[-1].tree.op == tree.op:
            starts[tree] = tiles[-1]  # a call or a return is tiled without its arguments
        node = self._node(tree, starts)
        span = tree.value.span if tree.value else None
        self.report.statements.append(Statement(node, code, span))

    def coloured(self, code: Code, liveness: Liveness, colours: list[int | None]) -> None:
        self._labels = {block: f"B{number}" for number, block in enumerate(code.blocks)}
        rows = [row for block in code.blocks for row in self._live_rows(block, liveness)]
        self.report.rounds.append(Round(rows, self._temporaries(code, liveness, colours)))

    def emitted(self, texts: Texts) -> Report:
        lines = [Line(line, span) for text, span in texts for line in text.split("\n")]
        self.report.assembly.extend(line for line in lines if "\t.cfi_" not in line.text)
        return self.report

    def _name(self, operand: int) -> str:
        registers = self._target.registers
        if operand < 0:
            return f"[t{~operand - len(registers)}]"
        return registers[operand] if operand < len(registers) else f"t{operand - len(registers)}"

    def _names(self, operands: set[int]) -> list[str]:
        return [self._name(operand) for operand in sorted(operands)]

    def _spell(self, instruction: Instruction, block: Block | None = None) -> list[str]:
        form = instruction.form
        operands = [instruction.result or 0, *instruction.uses]
        result, *uses = [_OperandName(self._name(operand)) for operand in operands]
        onward = [self._labels[successor] for successor in block.successors] if block else []
        if form is MOVE:
            return [f"{result} ← {uses[0]}"]
        if form is JUMP:
            return [" ".join(["jump", *onward])]
        if form is PANIC or not instruction.text:
            return ["panic" if form is PANIC else "(the frame begins)"]
        text = instruction.text.partition(OUT_OF_LINE)[0].format(
            result,
            *uses,
            cc=self._target.conditions.get(instruction.relation),
            label="panic" if instruction.aux is not None else " else ".join(onward) or "…",
            here="",
            position="position",
            anchor="anchor",
        )
        lines = [line.strip() for line in text.split("\n")]
        targets = {f"{line.split()[-1]}:" for line in lines}
        lines = [line for line in lines if not line.startswith(".") or line in targets]
        return [f"{result} ← {uses[0]}", *lines] if form.tied else lines

    def _node(self, tree: Tree, tiles: dict[Tree, Tile]) -> Node:
        label = self._name(tree.aux) if tree.op == "TEMP" else f"{tree.op} {_detail(tree.aux)}"
        children = [self._node(child, tiles) for child in tree.children]
        tile = tiles.get(tree)
        covering = (
            (str(tile.rule), tile.cost, self._spell(tile.instruction)) if tile else ("", 0, [])
        )
        return Node(label.strip(), tree.need(), *covering, children)

    def _live_rows(self, block: Block, liveness: Liveness) -> list[LiveRow]:
        rows = []
        live = liveness.live_out(block)
        after = self._names(live)
        for instruction in reversed(block.instructions):
            live.discard(instruction.result)
            live.update(operand for operand in instruction.uses if operand >= 0)
            before, code = self._names(live), self._spell(instruction, block)
            rows.append(LiveRow(self._labels[block], code, before, after, instruction.span))
            after = before
        return rows[::-1]

    def _temporaries(
        self, code: Code, liveness: Liveness, colours: list[int | None]
    ) -> list[Temporary]:
        results = {instruction.result or 0 for instruction in code.instructions()}
        partners: dict[int, set[int]] = {t: set() for t in results if t >= code.first_temporary}
        neighbours: dict[int, set[int]] = {}
        for name in code.classes_in_use():
            graph = build_graph(code, liveness, name, None)  # the colouring took its own apart
            assert graph is not None
            neighbours |= {t: graph.neighbours[t] for t in graph.temporaries}
            for _, first, second in graph.affinities:
                partners.get(first, set()).add(second)
                partners.get(second, set()).add(first)
        return [
            Temporary(
                self._name(temporary),
                None if (colour := colours[temporary]) is None else self._name(colour),
                code.holds_reference(temporary),
                self._names(neighbours[temporary]),
                self._names(partners[temporary] - neighbours[temporary]),
            )
            for temporary in sorted(partners)
        ]


def _detail(aux: object) -> str:
    match aux:
        case Access():
            return f"{aux.offset:+}"
        case Allocation():
            return f"{aux.words} words"
        case Float():
            return str(aux.number)
        case Element():
            return aux.name.lower()
        case int() | str():
            return str(aux)
    return ""
