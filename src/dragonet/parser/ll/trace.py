"""A predictive parse as textbooks print it: a table of stack, input and action, or a derivation."""

from collections.abc import Iterator, Sequence
from itertools import islice

from dragonet.grammar.bnf import END_NAME, members
from dragonet.parser.general.chart import Stuck
from dragonet.parser.ll.stack import LlParser, Move
from dragonet.parser.ll.table import LlTable
from dragonet.parser.lr.derivation import Derivation
from dragonet.support.wording import abridged
from dragonet.views.lr import cut_short
from dragonet.views.table import Table

_MAX_SYMBOLS = 20  # shown of the stack, and of the input


def trace(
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
    return cut_short(("stack", "input", "action"), rows)


def derivation(table: LlTable, terminals: Sequence[int], start: int) -> Derivation:
    """Raises `Stuck`."""
    steps = []
    for kind, subject, position in LlParser(table.packed, terminals, start).moves():
        if kind == "error":
            raise Stuck(position, list(members(subject)))
        if kind in ("match", "reduce"):
            steps.append(position if kind == "match" else ~subject)
    return steps


def _rows(table: LlTable, parser: LlParser, words: list[str]) -> Iterator[tuple[str, str, str]]:
    names = table.bnf.names
    for move in parser.moves():
        if move.kind != "reduce":
            symbols = (names[symbol] for symbol in reversed(parser.stack) if symbol >= 0)
            stack = abridged(list(islice(symbols, _MAX_SYMBOLS + 1)), _MAX_SYMBOLS)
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
