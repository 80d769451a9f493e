"""Finding the chains of tests, `if x == 1 … else if x == 2 …`, that a jump table can replace."""

from typing import NamedTuple

from dragonet.optimizer.ir.cfg import reverse_postorder
from dragonet.optimizer.ir.model import Block, Function, Op, Value

_FEWEST_CASES = 8
_ENTRIES_PER_CASE = 4


class Edge(NamedTuple):
    source: Block
    number: int  # among its successors


class Switch(NamedTuple):
    head: Block  # it ends in the first test
    subject: Value
    first: int
    entries: list[Edge]  # where the subject leads, from `first` up
    default: Edge


class _Test(NamedTuple):
    subject: Value
    case: int
    equal: Edge
    unequal: Edge


def find_switches(function: Function) -> list[Switch]:
    switches = []
    chained: set[Block] = set()
    for block in reverse_postorder(function):
        if block not in chained and (test := _test(block)):
            chain = _chain(test)
            chained.update(link.equal.source for link in chain)
            if switch := _dense_start(chain):
                switches.append(switch)
    return switches


def _test(block: Block) -> _Test | None:
    branch = block.terminator
    if branch.op is not Op.BRANCH or branch.relation not in ("eq", "ne"):
        return None
    subject, case = branch.args
    if case.op is not Op.CONST or subject.op is Op.CONST:
        return None
    equal = int(branch.relation == "ne")
    return _Test(subject, case.number, Edge(block, equal), Edge(block, 1 - equal))


def _chain(first: _Test) -> list[_Test]:
    """The tests of the same subject that follow, with nothing between them."""
    chain = [first]
    while True:
        block = chain[-1].unequal.source.successors[chain[-1].unequal.number]
        test = None if block.values or block.phis or len(block.predecessors) > 1 else _test(block)
        if test is None or test.subject is not first.subject:
            return chain
        chain.append(test)


def _dense_start(chain: list[_Test]) -> Switch | None:
    """A table for as many of the first tests as lie close together."""
    low = high = chain[0].case
    length = 0
    for count, test in enumerate(chain, 1):
        low, high = min(low, test.case), max(high, test.case)
        if high - low < count * _ENTRIES_PER_CASE:
            length = count
    if length < _FEWEST_CASES:
        return None
    cases = {test.case: test.equal for test in reversed(chain[:length])}
    first = 0 if 0 <= min(cases) < _ENTRIES_PER_CASE else min(cases)  # saves a subtraction
    default = chain[length - 1].unequal
    entries = [cases.get(case, default) for case in range(first, max(cases) + 1)]
    return Switch(chain[0].equal.source, chain[0].subject, first, entries, default)
