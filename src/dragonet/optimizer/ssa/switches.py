"""A switch as branches: a binary search among clusters of cases, and a chain of tests in each.

Every pass understands these, and the back end turns a long chain into a jump table.
"""

from dragonet.optimizer.ir.cfg import add_edge, branch, jump
from dragonet.optimizer.ir.model import Block, Value, constant
from dragonet.text.source import Span

_ENTRIES_PER_CASE = 3  # at most, in the table of a cluster
_LONGEST_CHAIN = 3  # of cases that lie far apart


def branch_on(
    subject: Value, head: Block, cases: dict[int, Block], default: Block, span: Span | None
) -> list[Block]:
    """End `head` with the switch, and return the blocks that this adds."""
    added: list[Block] = []

    def following(block: Block) -> Block:
        added.append(Block())
        add_edge(block, added[-1])
        return added[-1]

    pending = [(head, _clusters(sorted(cases)))]
    for block, clusters in pending:
        if len(clusters) > 1 and sum(map(len, clusters)) > _LONGEST_CHAIN:
            below, above = clusters[: len(clusters) // 2], clusters[len(clusters) // 2 :]
            block.terminator = branch("lt", subject, constant(above[0][0]), span)
            pending += [(following(block), below), (following(block), above)]
            continue
        last = block
        for number in (number for cluster in clusters for number in cluster):
            last.terminator = branch("eq", subject, constant(number), span)
            add_edge(last, cases[number])
            last = following(last)
        last.terminator = jump(span)
        add_edge(last, default)
    return added


def _clusters(numbers: list[int]) -> list[list[int]]:
    clusters: list[list[int]] = []
    for number in numbers:
        if clusters and number - clusters[-1][0] <= _ENTRIES_PER_CASE * len(clusters[-1]):
            clusters[-1].append(number)
        else:
            clusters.append([number])
    return clusters
