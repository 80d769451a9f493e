"""The tables that a parser runs, from a grammar whose conflicts are declared or left to yacc."""

from collections.abc import Callable

from dragonet.grammar.bnf import Bnf
from dragonet.parser.lr.automata.lr0 import Progress, quietly
from dragonet.parser.lr.builder import Builder, method_for
from dragonet.parser.lr.tables.packed import PackedTables
from dragonet.parser.lr.tables.packing import pack
from dragonet.parser.lr.tables.table import LrTable
from dragonet.parser.lr.tables.termination import require_termination
from dragonet.text.diagnostics import Diagnostic, Note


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
    if not (table.is_as_declared or table.is_left_to_lark):
        from dragonet.parser.lr.conflicts.messages import refusal, settled_by_default

        if not table.is_left_to_yacc:
            raise refusal(builder, table.method, progress)
        warnings += settled_by_default(builder, table.method, progress)
    progress("Compressing the tables")
    require_termination(table)
    for warning in warnings:
        warn(warning)
    return pack(table)


def directive_warnings(table: LrTable) -> list[Diagnostic]:
    """Warnings about directives that this table does not bear out."""
    grammar, warnings = table.bnf.grammar, []
    declared = grammar.expectation
    is_bisons = grammar.notation == "y" and table.method == grammar.lr_type
    if is_bisons and declared and declared.shift_reduce and not table.has_conflicts:
        message = "the grammar has no conflict, so Bison would refuse this %expect"
        warnings.append(Diagnostic(message, declared.span, severity="warning"))
    if grammar.lr_type != "lalr" and table.method in ("lr0", "slr"):
        message = f"%define lr.type is not followed by the method {table.method}"
        warnings.append(Diagnostic(message, severity="warning"))
    if grammar.glr and table.has_conflicts:
        message = f"%glr-parser is not followed by the method {table.method}"
        advice = Note("it takes one action of each conflict; to try them all, use the method glr")
        warnings.append(Diagnostic(message, notes=(advice,), severity="warning"))
    return warnings
