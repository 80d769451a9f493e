"""The tables that a parser runs, from a grammar whose conflicts are all declared."""

from dragonet.grammar.bnf import Bnf
from dragonet.parser.lr.automaton import Progress, quietly
from dragonet.parser.lr.methods import Builder
from dragonet.parser.lr.packed import PackedTables
from dragonet.parser.lr.packing import pack
from dragonet.parser.lr.termination import require_termination


def build_tables(bnf: Bnf, method: str = "lalr", *, progress: Progress = quietly) -> PackedTables:
    """Raises `GrammarError`, with explanations, unless `%expect` declares the conflicts."""
    builder = Builder(bnf, progress)
    table = builder.table(method)
    if not table.is_as_declared:
        from dragonet.parser.lr.conflicts.messages import refusal

        raise refusal(builder, method, progress)
    progress("Compressing the tables")
    packed = pack(table)
    require_termination(table, packed)
    return packed
