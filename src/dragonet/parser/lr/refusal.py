"""The error with which a grammar's undeclared conflicts are refused."""

from dragonet.parser.lr.table import LrTable
from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.errors import GrammarError


def refusal(table: LrTable) -> GrammarError:
    bnf, diagnostics = table.bnf, []
    for conflict in table.conflicts[:10]:
        kind = "shift/reduce" if conflict.shifts else "reduce/reduce"
        span = bnf.productions[conflict.reductions[0]].span
        state = "\n".join(map(table.items.spell, table.rows[conflict.state].kernel))
        message = f"{kind} conflict on {bnf.names[conflict.terminal]}"
        diagnostics.append(Diagnostic(message, span, (Note(state),)))
    return GrammarError(diagnostics)
