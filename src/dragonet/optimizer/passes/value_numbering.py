"""Dominator-based value numbering (Briggs, Cooper and Simpson), with folding and `rules.py`.

The walk also carries what the branches and checks above a block say about pairs of values, and so
decides the checks, branches and comparisons that they imply.
"""

from collections.abc import Hashable
from typing import Any

from dragonet.optimizer.analysis.dominance import dominators
from dragonet.optimizer.analysis.relations import (
    ANY_OUTCOME,
    OUTCOMES,
    Condition,
    condition_on_entry,
    decide,
    evident_outcomes,
)
from dragonet.optimizer.analysis.scoped_table import ScopedTable
from dragonet.optimizer.editing.dead_code import only_source, skip_copies, sweep
from dragonet.optimizer.editing.rewriting import Term, instantiate
from dragonet.optimizer.editing.rules import ARITHMETIC, EQUALITIES, simpler_float
from dragonet.optimizer.ir.cfg import fold_branch, remove_unreachable
from dragonet.optimizer.ir.folding import CONSTANTS, fold
from dragonet.optimizer.ir.layout import NIL_HEADER
from dragonet.optimizer.ir.model import (
    NEGATED,
    ONE,
    SWAPPED,
    ZERO,
    Block,
    Check,
    Function,
    Kind,
    Op,
    Relation,
    Value,
    constant,
)
from dragonet.optimizer.ir.operations import COMMUTATIVE, COMPARISONS, PURE, UNCHECKED
from dragonet.text.source import Span

_NUMBERED = PURE | set(UNCHECKED)  # an overflow would have panicked the first time


def run(function: Function) -> None:
    numbering = _Numbering(function)
    for block in numbering.tree.preorder:
        numbering.visit(block)
    if numbering.decided:
        for block, holds in numbering.decided:
            fold_branch(block, holds)
        remove_unreachable(function)
    sweep(function)


class _Numbering:
    def __init__(self, function: Function) -> None:
        self.tree = dominators(function)
        # Under a pair of values, the ways in which they can compare; else the value for a key.
        self.available: ScopedTable[Hashable, Any] = ScopedTable(self.tree)
        self.decided: list[tuple[Block, bool]] = []
        self.kept: list[Value] = []  # the new values of the current block
        self.span: Span | None = None

    def visit(self, block: Block) -> None:
        self.available.enter(block)
        if condition := condition_on_entry(block, self.tree):
            self.assume(*condition)
        if block.phis:
            _merge_phis(block)
        values = block.values
        block.values = self.kept = []
        for value in values:
            skip_copies(value)
            self.span = value.span
            if value.op in _NUMBERED:
                if (equal := self.number(value)) is not value:
                    value.replace_with(equal)
            elif value.op is Op.CHECK:
                self.check(value)
            elif value.op is not Op.COPY:
                self.kept.append(value)
        if len(block.successors) == 2:
            test = block.terminator
            skip_copies(test)
            self.span = test.span
            test.aux, holds = self.test(test.relation, test.args)
            if holds is not None:
                self.decided.append((block, holds))

    def number(self, value: Value) -> Value:
        """An earlier or simpler value that equals this one; else itself, which is then kept."""
        op, args = value.op, value.args
        if op is Op.COMPARE or op is Op.SELECT:
            value.aux, holds = self.test(value.relation, args)
            if_true, if_false = args[2:] or (ONE, ZERO)
            if holds is not None or if_true is if_false:
                return if_true if holds else if_false
            if op is Op.COMPARE and value.relation == "ne" and _is_truth_test(args):
                return args[0]
            if op is Op.SELECT and {if_true, if_false} == {ONE, ZERO}:
                relation = value.relation if if_true is ONE else NEGATED[value.relation]
                return self.number(Value(Op.COMPARE, Kind.WORD, args[:2], relation, value.span))
        elif simpler := fold(op, args) or _known_type(value) or self.rewrite(op, args):
            return simpler
        commutes = op in COMMUTATIVE
        if commutes and args[0].op in CONSTANTS:
            args.reverse()
        key = (op, value.aux, *args)
        earlier: Value | None = self.available.get(key)
        if earlier is None and commutes:
            earlier = self.available.get((op, None, args[1], args[0]))
        if earlier:
            return earlier
        self.available.define(key, value)
        self.kept.append(value)
        return value

    def rewrite(self, op: Op, args: list[Value]) -> Value | None:
        if op is Op.LENGTH and args[0].op is Op.DATA:
            return constant(len(args[0].data))
        if op.row.result is Kind.FLOAT:
            return simpler_float(op, args, self.build)
        found = ARITHMETIC.match(op, args)
        return instantiate(*found, self.build) if found else None

    def build(self, op: Op, args: list[Value]) -> Value:
        return self.number(Value(op, op.row.result or Kind.WORD, args, None, self.span))

    def check(self, check: Value) -> None:
        relation, holds = self.test(check.check.relation, check.args)
        if not holds:
            if relation != check.check.relation:
                check.aux = Check(relation, check.check.message)
            self.assume(relation, *check.args)
            self.kept.append(check)

    def test(self, relation: Relation, args: list[Value]) -> tuple[Relation, bool | None]:
        """Simplify a condition on the first two of `args` in place, and decide it if possible."""
        condition: Condition | None = Condition(relation, args[0], args[1])
        while condition:
            relation, left, right = condition
            condition = self.simpler_condition(relation, left, right)
        args[0], args[1] = left, right
        possible = evident_outcomes(left, right) & self.available.get((left, right), ANY_OUTCOME)
        return relation, decide(relation, possible)

    def simpler_condition(self, relation: Relation, left: Value, right: Value) -> Condition | None:
        if left.op is Op.CONST and right.op is not Op.CONST:
            return Condition(SWAPPED[relation], right, left)
        if relation != "eq" and relation != "ne":
            return None
        if left.op is Op.COMPARE and (right is ZERO or right is ONE):
            holds = (relation == "eq") == (right is ONE)
            return Condition(left.relation if holds else NEGATED[left.relation], *left.args)
        if left.op in COMPARISONS and right is ONE:
            return Condition(NEGATED[relation], left, ZERO)
        match EQUALITIES.match(Op.COMPARE, [left, right]):
            case Term(_, sides), bindings:
                return Condition(relation, *(instantiate(s, bindings, self.build) for s in sides))
        return None

    def assume(self, relation: Relation, left: Value, right: Value) -> None:
        known = self.available
        known.define((left, right), known.get((left, right), ANY_OUTCOME) & OUTCOMES[relation])
        if right.op is not Op.CONST:
            outcomes = OUTCOMES[SWAPPED[relation]]
            known.define((right, left), known.get((right, left), ANY_OUTCOME) & outcomes)


def _is_truth_test(args: list[Value]) -> bool:
    return args[0].op in COMPARISONS and args[1] is ZERO


def _known_type(value: Value) -> Value | None:
    """The result of a type test or a cast, where the object shows its header."""
    if value.op is not Op.TYPE_OF and value.op is not Op.CAST:
        return None
    match object_ := value.args[0]:
        case Value(op=Op.NEW):
            header = object_.allocation.header
        case Value(op=Op.CAST):
            header = object_.number
        case Value(op=Op.CONST):
            header = NIL_HEADER
        case _:
            return None
    if value.op is Op.TYPE_OF:
        return constant(header)
    return object_ if header == value.number else None


def _merge_phis(block: Block) -> None:
    seen: dict[tuple[Value, ...], Value] = {}
    for phi in block.phis:
        skip_copies(phi)
        equal = only_source(phi) or seen.setdefault(tuple(phi.args), phi)
        if equal is not phi:
            phi.replace_with(equal)
    block.phis = list(seen.values())
