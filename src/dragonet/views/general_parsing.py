"""The work of GLR, Earley and CYK on one input, as tables. Each ends where the input goes wrong."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from dragonet.grammar.bnf import END, Bnf
from dragonet.parser.derivation import Stuck
from dragonet.parser.general.cyk import Cyk
from dragonet.parser.general.earley import Earley
from dragonet.parser.general.glr import Glr
from dragonet.parser.general.parsing import GeneralParser
from dragonet.views.lr import describe_action
from dragonet.views.table import Table, bounded_trace

_MAX_CYK_TOKENS = 40


def trace_table(parser: GeneralParser, kinds: Sequence[int], start: int) -> Table:
    match recogniser := parser.recogniser:
        case Glr():
            rows = _glr_rows(recogniser, kinds, start)
            return bounded_trace(("at", "next", "state", "rests on", "actions"), rows)
        case Earley():
            rows = _earley_rows(recogniser, kinds, start)
            return bounded_trace(("set", "next", "item", "origins"), rows)
        case Cyk():
            table = _cyk_table(parser.bnf, recogniser, kinds[:_MAX_CYK_TOKENS], start)
            is_cut = len(kinds) > _MAX_CYK_TOKENS
            return table._replace(title=f"The first {_MAX_CYK_TOKENS} tokens" if is_cut else "")


def _glr_rows(glr: Glr, kinds: Sequence[int], start: int) -> Iterator[Sequence[str]]:
    """A row for each vertex of the stack. `3@1` is the vertex of state 3 at position 1."""
    table, ahead = glr.table, [*kinds, END, END]
    with suppress(Stuck):
        for position, level in enumerate(glr.levels(kinds, start)):
            heading = (str(position), table.bnf.names[ahead[position]])
            for state, vertex in sorted(level.tops.items()):
                below = sorted((under.position, under.state) for under in vertex.below)
                actions = table.rows[state].actions(ahead[position])
                text = "; ".join(describe_action(table, a) for a in actions) or "this stack ends"
                yield *heading, str(state), " ".join(f"{s}@{at}" for at, s in below), text
                heading = ("", "")


def _earley_rows(earley: Earley, kinds: Sequence[int], start: int) -> Iterator[Sequence[str]]:
    items, ahead = earley.items, [*kinds, END, END]
    with suppress(Stuck):
        for position, earley_set in enumerate(earley.sets(kinds, start, peek=False)):
            heading = (str(position), items.bnf.names[ahead[position]])
            for item, origins in earley_set.origins.items():
                yield *heading, items.spell(item), " ".join(map(str, sorted(origins)))
                heading = ("", "")


def _cyk_table(bnf: Bnf, cyk: Cyk, kinds: Sequence[int], start: int) -> Table:
    """The triangle: what derives the substring that begins at a column's token, by its length."""
    chart = cyk.chart(kinds, start)

    def cell(begin: int, end: int) -> str:
        completed = chart[end] if end <= len(kinds) else {}
        return " ".join(bnf.names[s] for s in sorted(completed) if begin in completed[s])

    rows = [
        [str(length), *(cell(begin, begin + length) for begin in range(len(kinds)))]
        for length in range(1, len(kinds) + 1)
    ]
    return Table(["length", *(bnf.names[kind] for kind in kinds)], rows)
