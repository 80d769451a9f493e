"""The LL(1) table, and a predictive parse as textbooks print it. Productions count from 1."""

from collections.abc import Iterator, Sequence

from dragonet.grammar.bnf import END, END_NAME
from dragonet.parser.ll.stack import LlParser, Move
from dragonet.parser.ll.table import LlTable
from dragonet.support.wording import abridged
from dragonet.views.table import Table, bounded_trace

_MAX_SYMBOLS = 20  # shown of the stack, and of the input


def production_table(table: LlTable) -> Table:
    productions = enumerate(table.bnf.productions, 1)
    rows = [(str(number), table.bnf.spell_production(p)) for number, p in productions]
    return Table(("", "production"), rows)


def prediction_table(table: LlTable) -> Table:
    names, rows = table.bnf.names, []
    used = sorted({t for row in table.cells for t in row}, key=lambda t: (t == END, t))
    for symbol in table.bnf.nonterminals:
        cells = ("/".join(str(n + 1) for n in table.cells[symbol].get(t, ())) for t in used)
        rows.append([names[symbol], *cells])
    return Table(["", *(names[t] for t in used)], rows, "LL(1) table")


def trace_table(
    table: LlTable,
    terminals: Sequence[int],
    start: int,
    texts: Sequence[str] | None = None,
    *,
    recover: bool = False,
) -> Table:
    """The trace up to acceptance or an error. `texts` spell the input, in place of its kinds."""
    words = [*(texts or (table.bnf.names[terminal] for terminal in terminals)), END_NAME]
    rows = _rows(table, LlParser(table.packed, terminals, start, recover=recover), words)
    return bounded_trace(("stack", "input", "action"), rows)


def _rows(table: LlTable, parser: LlParser, words: list[str]) -> Iterator[tuple[str, str, str]]:
    names = table.bnf.names
    for move in parser.moves():
        if move.kind != "reduce":
            symbols = (names[symbol] for symbol in reversed(parser.stack) if symbol >= 0)
            stack = abridged(symbols, _MAX_SYMBOLS)
            rest = abridged(words[move.position : move.position + _MAX_SYMBOLS + 1], _MAX_SYMBOLS)
            yield " ".join(reversed(stack)), " ".join(rest), tell(table, move)


def tell(table: LlTable, move: Move) -> str:
    bnf = table.bnf
    match move.kind:
        case "predict":
            return (
                f"predict {move.subject + 1}: {bnf.spell_production(bnf.productions[move.subject])}"
            )
        case "error":
            return f"error: expected {' '.join(table.sets.names(move.subject))}"
        case "accept":
            return "accept"
    return f"{move.kind} {bnf.names[move.subject]}"
