"""Which LR method to advise for a grammar. Its tables are built first, so the advice is true."""

from contextlib import suppress

from dragonet.parser.lr.builder import CLASSES, Builder, method_for
from dragonet.parser.lr.tables.termination import require_termination
from dragonet.text.errors import GrammarError

_MAX_STATES_FOR_LR1 = 100  # of LALR(1); canonical tables have many times more


def advised_method(builder: Builder, weakest: str = "lalr") -> str | None:
    """The first method from `weakest` on that takes the grammar as it is."""
    methods = list(CLASSES[CLASSES.index(weakest) :])
    if len(builder.table("lalr").rows) > _MAX_STATES_FOR_LR1:
        methods[-1] = "ielr"
    return next((method for method in methods if _takes(builder, method)), None)


def _takes(builder: Builder, method: str) -> bool:
    with suppress(GrammarError):
        table = builder.table(method_for(builder.bnf.grammar, method))
        if table.is_as_declared:
            require_termination(table)
            return True
    return False
