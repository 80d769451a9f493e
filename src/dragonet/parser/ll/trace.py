"""The derivation that a predictive parse finds."""

from collections.abc import Sequence

from dragonet.grammar.bnf import members
from dragonet.parser.derivation import Derivation
from dragonet.parser.general.chart import Stuck
from dragonet.parser.ll.stack import LlParser
from dragonet.parser.ll.table import LlTable


def derivation(table: LlTable, terminals: Sequence[int], start: int) -> Derivation:
    """Raises `Stuck`."""
    steps = []
    for kind, subject, position in LlParser(table.packed, terminals, start).moves():
        if kind == "error":
            raise Stuck(position, list(members(subject)))
        if kind in ("match", "reduce"):
            steps.append(position if kind == "match" else ~subject)
    return steps
