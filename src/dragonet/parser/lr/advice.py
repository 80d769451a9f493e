"""Which LR method to advise for a grammar. Its tables are built first, so the advice is true."""

from contextlib import suppress

from dragonet.parser.lr.methods import TITLES, Builder, method_for
from dragonet.parser.lr.termination import require_termination
from dragonet.text.errors import GrammarError


def advised_method(builder: Builder, weakest: str = "lalr") -> str | None:
    """The first method from `weakest` on that takes the grammar as it is."""
    methods = list(TITLES)
    return next((m for m in methods[methods.index(weakest) :] if _takes(builder, m)), None)


def _takes(builder: Builder, method: str) -> bool:
    with suppress(GrammarError):
        if method == "lr1" and len(builder.table("lalr").rows) > 200:
            return False
        table = builder.table(method_for(builder.bnf.grammar, method))
        if table.is_as_declared:
            require_termination(table)
            return True
    return False
