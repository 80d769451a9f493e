"""Equations between intervals, solved by widening and then narrowing (Cousot and Cousot).

Every cell starts empty, and grows until nothing changes. Widening makes that quick, but overshoots.
Narrowing then works the cells out again from their inputs, and so wins back a loop's bound.

Widening stops only when each cell holds what its rule gives, and so all that can arise in a run.
A rule gives a sound interval from sound inputs, so each step of narrowing keeps that true.
"""

from __future__ import annotations

from functools import reduce
from heapq import heappop, heappush

from dragonet.optimizer.analysis.intervals import EMPTY, TRANSFERS, Interval, hull, refined, widened
from dragonet.optimizer.ir.model import Op, Relation, Value

# How often a cell may grow before it is widened.
_JOIN_WIDENING_DELAY = 2
_WIDENING_DELAY = 12
_NARROWING_ROUNDS = 3


class Cell:
    """`rule` makes its interval from its inputs: an operation, a relation, or None for a join."""

    __slots__ = (
        "given",
        "inputs",
        "interval",
        "number",
        "pending",
        "rule",
        "updates",
        "users",
        "value",
    )  # fmt: skip

    def __init__(
        self, number: int, value: Value | None, rule: Op | Relation | None, inputs: list[Cell]
    ) -> None:
        self.number = number  # in the order of the code
        self.value = value
        self.rule = rule
        self.inputs = inputs
        self.users: list[Cell] = []
        self.given = EMPTY  # what a join holds besides its inputs
        self.interval = self.pending = EMPTY  # a join gathers what arrives in `pending`
        self.updates = 0
        for each in inputs:
            each.users.append(self)

    def include(self, interval: Interval) -> None:
        self.given = self.pending = interval

    def join(self, source: Cell) -> None:
        self.inputs.append(source)
        source.users.append(self)

    def evaluate(self) -> Interval:
        rule, inputs = self.rule, [each.interval for each in self.inputs]
        if rule is None:
            return reduce(hull, inputs, self.given)
        if EMPTY in (inputs[:1] if rule is Op.TYPE_OF else inputs):  # nil needs no object
            return EMPTY
        if isinstance(rule, str):
            return refined(inputs[0], rule, inputs[1])
        return TRANSFERS[rule](*inputs)


def solve(cells: list[Cell]) -> None:
    _widen(cells)
    _narrow(cells)


def _widen(cells: list[Cell]) -> None:
    """Take cells in the order of the code, so that a loop settles before what follows it."""
    queued = [True] * len(cells)
    this_round = list(range(len(cells)))
    while this_round:
        next_round: list[int] = []
        while this_round:
            cell = cells[heappop(this_round)]
            queued[cell.number] = False
            if not _grow(cell):
                continue
            for user in cell.users:
                if user.rule is None:
                    pending = hull(user.pending, cell.interval)
                    if pending == user.pending:
                        continue
                    user.pending = pending
                if not queued[user.number]:
                    queued[user.number] = True
                    waits = user.value is None and user.number < cell.number
                    heappush(next_round if waits else this_round, user.number)
        this_round = next_round


def _grow(cell: Cell) -> bool:
    old, new = cell.interval, cell.pending if cell.rule is None else cell.evaluate()
    if new[0] >= old[0] and new[1] <= old[1]:
        return False
    new = hull(old, new)
    cell.updates += 1
    closes_cycle = cell.rule is None and (cell.value is None or cell.value.op is Op.PHI)
    if cell.updates > (_JOIN_WIDENING_DELAY if closes_cycle else _WIDENING_DELAY):
        new = widened(old, new)
    cell.interval = new
    return True


def _narrow(cells: list[Cell]) -> None:
    """Each step is sound by itself, so this may stop at any time."""
    stale = [cell.updates > _JOIN_WIDENING_DELAY for cell in cells]
    for _ in range(_NARROWING_ROUNDS):
        for cell in cells:
            if stale[cell.number]:
                stale[cell.number] = False
                old, new = cell.interval, cell.evaluate()
                if new != old and hull(old, new) == old:
                    cell.interval = new
                    for user in cell.users:
                        stale[user.number] = True
