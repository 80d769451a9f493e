"""The LL(1) table, and a predictive parse as textbooks print it. Productions count from 1."""

from collections.abc import Iterator, Sequence

from dragonet.grammar.bnf import END, END_NAME
from dragonet.parser.ll.stack import LlParser, Move
from dragonet.parser.ll.table import LlTable
from dragonet.support.wording import abridged
from dragonet.views.table import Table, bounded_trace

_MAX_SYMBOLS = 20  # shown of the stack, and of the input


def prediction_table(table: LlTable) -> Table:
    names, rows = table.bnf.names, []
    used = sorted({t for row in table.cells for t in row}, key=lambda t: (t == END, t))
    for symbol in table.bnf.nonterminals:
        cells = ("/".join(str(n + 1) for n in table.cells[symbol].get(t, ())) for t in used)
        rows.append([names[symbol], *cells])
    return Table(["", *(names[t] for t in used)], rows, "LL(1) table")


def trace_table(table: LlTable, kinds: Sequence[int], start: int) -> Table:
    return bounded_trace(("stack", "input", "action"), _trace_rows(table, kinds, start))


def _trace_rows(table: LlTable, kinds: Sequence[int], start: int) -> Iterator[Sequence[str]]:
    names, parser = table.bnf.names, LlParser(table.packed, kinds, start)
    words = [*(names[kind] for kind in kinds), END_NAME]
    for move in parser.moves():
        if move.kind != "reduce":
            symbols = (names[symbol] for symbol in reversed(parser.stack) if symbol >= 0)
            stack = abridged(symbols, _MAX_SYMBOLS)
            rest = abridged(words[move.position : move.position + _MAX_SYMBOLS + 1], _MAX_SYMBOLS)
            yield " ".join(reversed(stack)), " ".join(rest), describe_move(table, move)


def describe_move(table: LlTable, move: Move) -> str:
    bnf = table.bnf
    match move.kind:
        case "predict":
            production = bnf.productions[move.subject]
            return f"predict {move.subject + 1}: {bnf.spell_production(production)}"
        case "error":
            return f"error: expected {' '.join(table.sets.names(move.subject))}"
        case "accept":
            return "accept"
    return f"{move.kind} {bnf.names[move.subject]}"
