"""A parse as steps for a page: the stack, the input, the table's cell and the tree, at each.

The nodes of the tree are also the entries of the stack. Each knows the one below it, so a step
needs only its top, and the data stays linear in the length of the parse.
"""

from collections.abc import Iterator, Sequence

from dragonet.explorer.data import Data, diagnostic_data, or_refusal, shown, table_data
from dragonet.explorer.graphs import drawing
from dragonet.grammar.bnf import EMPTY, END, END_NAME, Bnf
from dragonet.parser.api import Parser
from dragonet.parser.derivation import Stuck
from dragonet.parser.ll.stack import LlParser
from dragonet.parser.ll.table import LlTable
from dragonet.parser.lr import trace
from dragonet.parser.lr.tables.table import Action, LrTable
from dragonet.parser.methods import GENERAL_METHODS
from dragonet.parser.report import Report
from dragonet.support.wording import shortened
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import ParseError
from dragonet.text.source import Source
from dragonet.views import lr as views
from dragonet.views.ll import describe_move, prediction_table
from dragonet.views.parses import TracedParse
from dragonet.views.picture import Picture

MAX_NODES = 950  # of the tree; Graphviz complains of more than 1,000

_MAX_LEXEME = 24


def parse_data(report: Report, text: Source, lexer: Source | None) -> Data:
    """A syntax error is shown as the last step. Text that is no token raises `ParseError`."""
    grammar, method = report.grammar.source, report.method
    # A table with conflicts makes no parser, but can still be followed. Earley's has its tokens.
    parser = Parser(grammar, method if report.is_as_declared else "earley", lexer=lexer)
    traced = TracedParse(parser, grammar, text)
    tokens = traced.tokens[:MAX_NODES]
    bnf = report.ll.bnf if method == "ll1" else report.bnf
    kinds = [bnf.numbers[token.kind] for token in traced.tokens]
    recording = _Recording(bnf, kinds, [_lexeme(token.text) for token in tokens])
    if method == "ll1":
        steps = recording.top_down(report.ll)
    elif method in GENERAL_METHODS:
        steps = recording.replay(traced)
    else:
        steps = recording.bottom_up(report.lr)
    remarks = list(_notes(report, parser, text))
    for step in steps:
        recording.steps.append(step)
        if len(recording.nodes) > MAX_NODES:
            cut = f"only the first {len(recording.steps):,} steps are shown"
            remarks.insert(0, Diagnostic(cut, severity="note"))
            break
    data: Data = {
        "input": [*recording.words, END_NAME if len(tokens) == len(kinds) else "…"],
        "nodes": recording.nodes,
        "steps": recording.steps,
        "svg": drawing(recording.picture()),
        "remarks": [diagnostic_data(remark) for remark in remarks],
    }
    if method in GENERAL_METHODS:
        data["chart"] = or_refusal(lambda: table_data(traced.trace()))
        if method != "cyk":
            _follow_chart(recording.steps, data["chart"].get("rows", []))
    return data


def _follow_chart(steps: list[Data], rows: Sequence[Sequence[str]]) -> None:
    """Each step marks the row that begins the work at its position."""
    firsts = {row[0]: number for number, row in enumerate(rows)}
    for step in steps:
        if (row := firsts.get(str(step["position"]))) is not None:
            step["cells"] = [(row, 0)]


def _lexeme(text: str) -> str:
    return shown(shortened(text, _MAX_LEXEME).replace("\n", "↵"))


def _notes(report: Report, parser: Parser, text: Source) -> Iterator[Diagnostic]:
    if not report.is_as_declared:
        message = "the table has conflicts; where a cell has several actions, the first is taken"
        yield Diagnostic(message, severity="warning")
    if report.method in GENERAL_METHODS:
        yield Diagnostic("the steps build the first tree that was found", severity="note")
    try:
        if parser.method not in GENERAL_METHODS:
            parser.parse(text)
        elif ambiguity := parser.forest(text).ambiguity():
            yield ambiguity
    except ParseError as error:
        yield from error.diagnostics


class _Recording:
    """A step shows the parser before its action. A node is in the tree from the step `born`."""

    def __init__(self, bnf: Bnf, kinds: Sequence[int], words: Sequence[str]) -> None:
        self.words = words
        self.nodes: list[Data] = []
        self.steps: list[Data] = []
        self._bnf = bnf
        self._start = bnf.starts[0]
        self._kinds = kinds
        self._top: int | None = None

    def bottom_up(self, table: LrTable) -> Iterator[Data]:
        columns = {symbol: number for number, symbol in enumerate(views.columns(table), 1)}
        self._push(None, state=0)
        for stack, _, position, action, goto in trace.steps(table, self._kinds, self._start):
            cell = stack[-1], columns.get(self._lookahead(position))
            step = self._step(views.describe_action(table, action, goto), position, cells=[cell])
            match action:
                case Action("shift", state):
                    self._shift(position, state=state)
                case Action("reduce", number):
                    node = self._reduce(number, state=goto)
                    left = self._bnf.productions[number].left
                    step["cells"].append((self.nodes[node["below"]]["state"], columns[left]))
                    step["taken"] = len(self._bnf.productions[number].right)
            yield step

    def replay(self, traced: TracedParse) -> Iterator[Data]:
        """A general parser has no one stack, so its first tree is built as an LR parser would."""
        try:
            derivation = traced.steps()
        except Stuck as stuck:
            yield self._step("error", stuck.position)
            return
        position = 0
        for entry in derivation:
            if entry >= 0:
                step = self._step("shift", position)
                self._shift(entry)
                position = entry + 1
            else:
                production = self._bnf.productions[~entry]
                told = f"reduce {~entry + 1}: {self._bnf.spell_production(production)}"
                step = self._step(told, position, taken=len(production.right))
                self._reduce(~entry)
            yield step
        yield self._step("accept", position)

    def top_down(self, table: LlTable) -> Iterator[Data]:
        bnf = self._bnf
        columns = {name: n for n, name in enumerate(prediction_table(table).columns)}
        self._push(None, label=END_NAME)
        self._push(self._start, born=0)
        unfinished: list[tuple[int, int]] = []  # each a predicted symbol and where it begins
        for move in LlParser(table.packed, self._kinds, self._start).moves():
            if move.kind == "reduce":
                unfinished.pop()
                continue
            assert self._top is not None
            node = self.nodes[self._top]
            step = self._step(describe_move(table, move), move.position, taken=1)
            if (row := (node["symbol"] or END) - bnf.terminal_count) >= 0:
                step["cells"] = [(row, columns.get(bnf.names[self._lookahead(move.position)]))]
            if (node["symbol"], move.position) in unfinished:
                loop = f"error: {node['label']} is left-recursive, and would be predicted for ever"
                yield step | {"action": loop}
                return
            if move.kind in ("match", "predict"):
                self._top = node["below"]
            if move.kind == "match":
                node["word"] = move.position
            if move.kind == "predict":
                unfinished.append((node["symbol"], move.position))
                right = bnf.productions[move.subject].right
                for symbol in reversed(right):
                    self._push(symbol)
                self._set_children(node, [len(self.nodes) - 1 - n for n in range(len(right))])
            yield step

    def picture(self) -> Picture:
        picture = Picture(directed=False, ordering="out", ranksep="0.25", splines="line")
        orphans = {n: None for n, node in enumerate(self.nodes) if "born" in node}
        for number in list(orphans):
            node = self.nodes[number]
            is_leaf = node["symbol"] is not None and self._bnf.is_terminal(node["symbol"])
            label = self._word(node["word"]) if "word" in node else node["label"]
            size = {"height": "0.28", "width": "0.3", "margin": "0.08,0.02"}
            picture.node(number, label, shape="box", style="rounded" * is_leaf, **size)
            for child in node.get("children", ()):
                picture.edge(number, child)
                del orphans[child]
        if len(orphans) > 1:  # An unseen root keeps the trees of a failed parse in their order.
            picture.node("root", "", shape="point", style="invis")
            for number in orphans:
                picture.edge("root", number, style="invis")
        return picture

    def _lookahead(self, position: int) -> int:
        return self._kinds[position] if position < len(self._kinds) else END

    def _word(self, position: int) -> str:
        return self.words[position] if position < len(self.words) else END_NAME

    def _step(self, action: str, position: int, **more: object) -> Data:
        """`taken` counts the entries that the action pops, and `cells` are those that it reads."""
        return {"action": shown(action), "position": position, "top": self._top, **more}

    def _push(self, symbol: int | None, **more: object) -> Data:
        node: Data = {"symbol": symbol, "below": self._top, "label": ""}
        if symbol is not None:
            node |= {"label": shown(self._bnf.names[symbol]), "born": len(self.steps) + 1}
        self._top = len(self.nodes)
        self.nodes.append(node | more)
        return self.nodes[-1]

    def _shift(self, position: int, **more: object) -> None:
        self._push(self._lookahead(position), word=position, **more)

    def _reduce(self, number: int, **more: object) -> Data:
        production, children = self._bnf.productions[number], []
        for _ in production.right:
            assert self._top is not None
            children.append(self._top)
            self._top = self.nodes[self._top]["below"]
        node = self._push(production.left, **more)
        self._set_children(node, children[::-1])
        return node

    def _set_children(self, parent: Data, children: list[int]) -> None:
        parent["children"] = children or [len(self.nodes)]
        if not children:
            self.nodes.append({"symbol": None, "label": EMPTY, "born": len(self.steps) + 1})
