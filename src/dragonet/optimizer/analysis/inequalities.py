"""Proofs of inequalities between values, on demand, after ABCD (Bodík, Gupta and Sarkar).

Intervals cannot say that `i < n`. But the cells of `value_ranges.py` record where each bound came
from, so a search from `i` through its upper bounds can arrive at `n`.

A step through a sum is taken only if its interval shows that it cannot wrap. A phi is bounded by
induction over its inputs. That needs a bound that stays the same as the phi changes, so the bound
must be defined above the phi's block.
"""

from collections.abc import Iterator

from dragonet.lir.model import MAX_INT, MIN_INT
from dragonet.optimizer.analysis.intervals import EMPTY, refined
from dragonet.optimizer.analysis.value_ranges import ValueRanges
from dragonet.optimizer.analysis.widening import Cell
from dragonet.optimizer.ir.model import NEGATED, SWAPPED, Op, Relation

MOST_STEPS = 30  # of one proof; this also bounds its recursion

_AT_MOST: dict[object, int] = {"lt": -1, "ult": -1, "le": 0, "ule": 0, "eq": 0}


def decide(ranges: ValueRanges, relation: Relation, left: Cell, right: Cell) -> bool | None:
    """Whether a relation holds. In code that never runs, the cells are empty and it is open."""
    if EMPTY in (left.interval, right.interval):
        return None
    if _holds(ranges, relation, left, right):
        return True
    return False if _holds(ranges, NEGATED[relation], left, right) else None


def _holds(ranges: ValueRanges, relation: Relation, left: Cell, right: Cell) -> bool:
    if refined(left.interval, NEGATED[relation], right.interval) == EMPTY:
        return True
    if relation in ("gt", "ge", "ugt", "uge"):
        relation, left, right = SWAPPED[relation], right, left
    if relation in ("eq", "ne") or (relation in ("ult", "ule") and left.interval[0] < 0):
        return False
    return _Proof(ranges, right).at_most(left, _AT_MOST[relation])


class _Proof:
    def __init__(self, ranges: ValueRanges, bound: Cell) -> None:
        self.starts = ranges.starts
        self.least = bound.interval[0]
        self.steps = MOST_STEPS
        self.assumed: dict[Cell, int] = {}  # the phis of an induction that is under way
        # The values that the bound is known to exceed, and by how much.
        self.goals = {bound.value: 0}
        definition = ranges.definitions[bound.value] if bound.value else bound
        self.defined_at = definition.number
        if definition.rule is Op.ADD:
            base, (step, most) = definition.inputs[0], definition.inputs[1].interval
            fits = self.least >= MIN_INT + step if step > 0 else _cannot_wrap(definition)
            if step == most and fits:
                self.goals[base.value] = step

    def at_most(self, cell: Cell, slack: int) -> bool:
        """Whether cell <= bound + slack."""
        if cell.interval[1] <= self.least + slack:
            return True
        if cell.value in self.goals and self.goals[cell.value] + slack >= 0:
            return True
        self.steps -= 1
        if self.steps < 0:
            return False
        if cell in self.starts:
            return self.by_induction(cell, slack)
        return any(self.at_most(above, slack - excess) for above, excess in _upper_bounds(cell))

    def by_induction(self, phi: Cell, slack: int) -> bool:
        if phi in self.assumed:
            return self.assumed[phi] <= slack
        if self.defined_at >= self.starts[phi]:  # the bound may change as the phi does
            return False
        self.assumed[phi] = slack
        holds = all(self.at_most(source, slack) for source in phi.inputs)
        del self.assumed[phi]
        return holds


def _cannot_wrap(cell: Cell) -> bool:
    return cell.interval != (MIN_INT, MAX_INT)


def _upper_bounds(cell: Cell) -> Iterator[tuple[Cell, int]]:
    """Pairs such that cell <= above + excess."""
    if cell.rule is None or len(cell.inputs) != 2:
        return
    first, second = cell.inputs
    if isinstance(cell.rule, str):
        if cell.rule in _AT_MOST and (cell.rule[0] != "u" or second.interval[0] >= 0):
            yield second, _AT_MOST[cell.rule]
        yield first, 0
    elif cell.rule is Op.CHECKED_ADD or (cell.rule is Op.ADD and _cannot_wrap(cell)):
        yield first, second.interval[1]
    elif cell.rule is Op.CHECKED_SUB or (cell.rule is Op.SUB and _cannot_wrap(cell)):
        yield first, -second.interval[0]
    elif cell.rule in (Op.DIV, Op.SHR, Op.SAR) and first.interval[0] >= 0:
        yield first, 0
    elif cell.rule is Op.AND:
        yield from ((each, 0) for each in cell.inputs if each.interval[0] >= 0)
    elif cell.rule is Op.REM and second.interval[0] >= 0:
        yield second, -1
