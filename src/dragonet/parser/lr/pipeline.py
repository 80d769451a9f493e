"""The tables that a parser runs, from a grammar whose conflicts are declared or left to yacc."""

from collections.abc import Callable

from dragonet.grammar.bnf import Bnf
from dragonet.parser.lr.automata.lr0 import Progress, quietly
from dragonet.parser.lr.builder import Builder, directive_warnings, method_for
from dragonet.parser.lr.tables.packed import PackedTables
from dragonet.parser.lr.tables.packing import pack
from dragonet.parser.lr.tables.termination import require_termination
from dragonet.text.diagnostics import Diagnostic


def build_tables(
    bnf: Bnf,
    method: str = "lalr",
    *,
    progress: Progress = quietly,
    warn: Callable[[Diagnostic], None] = lambda warning: None,
) -> PackedTables:
    """Raises `GrammarError`, with explanations, for conflicts that nothing settles."""
    builder = Builder(bnf, progress)
    table = builder.table(method_for(bnf.grammar, method))
    warnings = directive_warnings(table)
    if not table.is_as_declared:
        from dragonet.parser.lr.conflicts.messages import refusal, settled_by_default

        if not table.is_left_to_yacc:
            raise refusal(builder, table.method, progress)
        warnings += settled_by_default(builder, table.method, progress)
    progress("Compressing the tables")
    require_termination(table)
    for warning in warnings:
        warn(warning)
    return pack(table)
