"""Switches: chains of tests, `if x == 1 … else if x == 2 …`, that a search can replace.

The cases are sorted, and cut into clusters: jump tables where they are dense, and single cases
elsewhere. A binary search finds the cluster.
"""

from bisect import bisect_left
from itertools import accumulate
from typing import NamedTuple

from dragonet.codegen.machine import code as machine
from dragonet.codegen.selection.reducer import Reducer
from dragonet.codegen.selection.trees import Forest, Tree
from dragonet.optimizer.ir.cfg import reverse_postorder
from dragonet.optimizer.ir.model import Block, Function, Op, Relation, Value, constant
from dragonet.optimizer.ir.operations import SPECULATABLE

_FEWEST_CASES = 8  # of a switch, and of a table
_ENTRIES_PER_CASE = 4
_MOST_BETWEEN = 8  # values, which then come before the search
_LINEAR = 3  # so many clusters are tried one by one


class Edge(NamedTuple):
    source: Block
    number: int  # among its successors


class Test(NamedTuple):
    subject: Value
    case: int
    equal: Edge
    unequal: Edge


def find_switches(function: Function) -> list[list[Test]]:
    switches = []
    chained: set[Block] = set()
    for block in reverse_postorder(function):
        if block not in chained and (test := _test(block)):
            chain = _chain(test)
            chained.update(link.equal.source for link in chain)
            if len(chain) >= _FEWEST_CASES:
                switches.append(chain)
    return switches


def _test(block: Block) -> Test | None:
    branch = block.terminator
    if branch.op is not Op.BRANCH or branch.relation not in ("eq", "ne"):
        return None
    subject, case = branch.args
    if case.op is not Op.CONST or subject.op is Op.CONST:
        return None
    equal = int(branch.relation == "ne")
    return Test(subject, case.number, Edge(block, equal), Edge(block, 1 - equal))


def _chain(first: Test) -> list[Test]:
    """The tests of the same subject that follow. Between them lie only a few harmless values, such
    as the optimiser sinks towards their uses."""
    chain, between = [first], 0
    while True:
        block = chain[-1].unequal.source.successors[chain[-1].unequal.number]
        test = None if block.phis or len(block.predecessors) > 1 else _test(block)
        if test is None or test.subject is not first.subject:
            return chain
        between += len(block.values)
        if between > _MOST_BETWEEN or any(v.op not in SPECULATABLE for v in block.values):
            return chain
        chain.append(test)


def clusters(cases: list[int]) -> list[list[int]]:
    """Cut sorted cases from the left: each time the longest dense run, or else one case."""
    # The run from i to j is dense if excess[j] < excess[i] + _ENTRIES_PER_CASE.
    excess = [case - number * _ENTRIES_PER_CASE for number, case in enumerate(cases)]
    least_from = list(accumulate(reversed(excess), min))[::-1]
    found, start = [], 0
    while start < len(cases):
        end = bisect_left(least_from, excess[start] + _ENTRIES_PER_CASE)
        if end - start < _FEWEST_CASES:
            end = start + 1
        found.append(cases[start:end])
        start = end
    return found


class Search:
    """Writes the machine code of a switch. The edges of its tests have their moves already."""

    def __init__(
        self,
        chain: list[Test],
        blocks: dict[Block, machine.Block],
        forest: Forest,
        reducer: Reducer,
    ) -> None:
        def end_of(edge: Edge) -> machine.Block:
            return blocks[edge.source].successors[edge.number]

        self._forest = forest
        self._reducer = reducer
        self._subject = forest.leaf(chain[0].subject)
        self._targets = {test.case: end_of(test.equal) for test in reversed(chain)}
        self._default = end_of(chain[-1].unequal)
        self._head, *self._replaced = [blocks[test.equal.source] for test in chain]
        self._blocks: list[machine.Block] = []

    def write(self) -> list[machine.Block]:
        """Replace the last instruction of the first test's block. Returns the new blocks."""
        self._reducer.span, self._reducer.hoisted = self._head.instructions.pop().span, None
        for block in self._replaced:
            self._head.instructions += block.instructions[:-1]
        self._search(self._head, clusters(sorted(self._targets)))
        return self._blocks

    def _search(self, block: machine.Block, among: list[list[int]]) -> None:
        self._reducer.instructions = block.instructions
        if len(among) > _LINEAR:
            middle = len(among) // 2
            low, high = self._new_block(block, 0.5), self._new_block(block, 0.5)
            self._branch(block, "lt", self._subject, among[middle][0], [low, high], 0.5)
            self._search(low, among[:middle])
            self._search(high, among[middle:])
            return
        cases, *rest = sorted(among, key=len, reverse=True)
        chance = len(cases) / (1 + sum(map(len, among)))
        other = self._new_block(block, 1 - chance) if rest else self._default
        if len(cases) == 1:
            successors = [self._targets[cases[0]], other]
            self._branch(block, "eq", self._subject, cases[0], successors, chance)
        else:
            self._jump_by_table(block, cases, other, chance)
        if rest:
            self._search(other, rest)

    def _jump_by_table(
        self, block: machine.Block, cases: list[int], other: machine.Block, chance: float
    ) -> None:
        forest, reducer = self._forest, self._reducer
        first = 0 if 0 <= cases[0] < _ENTRIES_PER_CASE else cases[0]  # saves a subtraction
        entries = [self._targets.get(case, self._default) for case in range(first, cases[-1] + 1)]
        table = self._new_block(block, 1)
        table.successors, table.probabilities = entries, [1 / len(entries)] * len(entries)
        index = self._subject
        if first:
            index = forest.node("SUB", None, index, forest.leaf(constant(first)))
        index = forest.temporary(reducer.operand(index))
        self._branch(block, "ult", index, len(entries), [table, other], chance)
        reducer.instructions = table.instructions
        reducer.reduce(forest.node("SWITCH", None, index))

    def _branch(
        self,
        block: machine.Block,
        relation: Relation,
        subject: Tree,
        number: int,
        successors: list[machine.Block],
        chance: float,
    ) -> None:
        forest = self._forest
        test = forest.node("TEST", relation, subject, forest.leaf(constant(number)))
        self._reducer.reduce(forest.node("BRANCH", None, test))
        block.successors, block.probabilities = successors, [chance, 1 - chance]

    def _new_block(self, source: machine.Block, chance: float) -> machine.Block:
        self._blocks.append(machine.Block(source.frequency * chance, source.loop))
        return self._blocks[-1]
