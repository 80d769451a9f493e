"""Relations as sets of outcomes, so that implication is a test of bits.

Two words compare in one of five ways: they are equal, or the first is less or greater with sign,
and less or greater without.
"""

from typing import NamedTuple

from dragonet.optimizer.analysis.dominance import Dominators
from dragonet.optimizer.ir.model import NEGATED, SWAPPED, Block, Op, Relation, Value

_EQUAL, _LESS_BELOW, _LESS_ABOVE, _GREATER_BELOW, _GREATER_ABOVE = 1, 2, 4, 8, 16
ANY_OUTCOME = 31

OUTCOMES: dict[Relation, int] = {
    "eq": _EQUAL,
    "lt": _LESS_BELOW | _LESS_ABOVE,
    "gt": _GREATER_BELOW | _GREATER_ABOVE,
    "ult": _LESS_BELOW | _GREATER_BELOW,
    "ugt": _LESS_ABOVE | _GREATER_ABOVE,
}
OUTCOMES |= {NEGATED[relation]: ANY_OUTCOME & ~bits for relation, bits in OUTCOMES.items()}

_NEVER_NIL = frozenset({Op.NEW, Op.NEW_ARRAY, Op.CAST, Op.DATA, Op.FUNCTION, Op.EXTERN})
_ADDRESSES = frozenset({Op.DATA, Op.FUNCTION})


class Condition(NamedTuple):
    relation: Relation
    left: Value
    right: Value

    def swapped(self) -> "Condition":
        return Condition(SWAPPED[self.relation], self.right, self.left)


def condition_on_edge(source: Block, target: Block) -> Condition | None:
    """What is known to hold when control passes from `source` to `target`."""
    test = source.terminator
    if test.op is not Op.BRANCH:
        return None
    return Condition(
        test.relation if target is source.successors[0] else NEGATED[test.relation], *test.args
    )


def condition_on_entry(block: Block, tree: Dominators) -> Condition | None:
    """What holds in all that a block dominates, if one edge enters it, back edges aside."""
    parent = tree.parent.get(block)
    if parent is None or len(parent.successors) != 2:
        return None
    for source in block.predecessors:
        if source is not parent and not tree.dominates(block, source):
            return None
    return condition_on_edge(parent, block)


def outcome(left: int, right: int) -> int:
    if left == right:
        return _EQUAL
    if (left < 0) == (right < 0):
        return _LESS_BELOW if left < right else _GREATER_ABOVE
    return _LESS_ABOVE if left < right else _GREATER_BELOW


def evident_outcomes(left: Value, right: Value) -> int:
    """The ways in which two values can compare, judging by their operations alone."""
    if left is right:
        return _EQUAL
    if right.op is Op.CONST:
        if left.op is Op.CONST:
            return outcome(left.number, right.number)
        if right.number == 0:
            return OUTCOMES["ugt" if left.op in _NEVER_NIL else "uge"]
    elif left.op in _ADDRESSES and right.op in _ADDRESSES:
        return OUTCOMES["ne"]
    return ANY_OUTCOME


def decide(relation: Relation, possible: int) -> bool | None:
    """Whether a relation holds, if all the `possible` outcomes agree."""
    favourable = possible & OUTCOMES[relation]
    if favourable == possible:
        return True
    return None if favourable else False
