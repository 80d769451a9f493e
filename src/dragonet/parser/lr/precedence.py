"""Where actions conflict, and how precedence settles a shift/reduce conflict, as in Bison."""

from collections.abc import Iterable
from typing import Literal, TypeAlias

from dragonet.grammar.bnf import Bnf

Outcome: TypeAlias = Literal["shift", "reduce", "error"]

_AT_EQUAL_PRECEDENCE: dict[str, Outcome | None] = {
    "left": "reduce",
    "right": "shift",
    "nonassoc": "error",
    "precedence": None,
}


def contested(shifted: int, lookahead_sets: Iterable[int]) -> int:
    """The set of terminals on which a state has more than one action."""
    taken, twice = shifted, 0
    for lookaheads in lookahead_sets:
        twice |= taken & lookaheads
        taken |= lookaheads
    return twice


def resolve(bnf: Bnf, production: int, terminal: int) -> Outcome | None:
    """What precedence makes of a shift/reduce conflict, if it settles it."""
    reduced, shifted = bnf.productions[production].precedence, bnf.precedence.get(terminal)
    if reduced is None or shifted is None:
        return None
    if reduced.level == shifted.level:
        return _AT_EQUAL_PRECEDENCE[shifted.associativity]
    return "reduce" if reduced.level > shifted.level else "shift"
