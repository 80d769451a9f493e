"""The minimal DFA, by Hopcroft's partition refinement.

States from which nothing is accepted go first. The rest need no dead state, provided that every
block of the first partition serves as a splitter.
"""

from collections import defaultdict

from dragonet.regex.automata.dfa import Dfa
from dragonet.support.graphs import breadth_first

# For each state, the class and source of each move to it.
_Predecessors = list[list[tuple[int, int]]]


def minimise(dfa: Dfa) -> Dfa:
    """The smallest DFA that accepts the same rules, numbered breadth first from its starts."""
    predecessors: _Predecessors = [[] for _ in dfa.rows]
    for source, row in enumerate(dfa.rows):
        for c, target in row.items():
            predecessors[target].append((c, source))
    sources = [[source for _, source in moves] for moves in predecessors]
    live = set(breadth_first(sources, filter(dfa.is_final, range(len(dfa)))))
    by_rule = defaultdict(set)
    for state in live:
        by_rule[dfa.accepts[state]].add(state)
    blocks = _refine(list(by_rule.values()), predecessors)
    # A start must stay, even if its language is empty.
    return _quotient(dfa, [*blocks, set(dfa.starts) - live], live)


def _refine(blocks: list[set[int]], predecessors: _Predecessors) -> list[set[int]]:
    block_of = {state: number for number, block in enumerate(blocks) for state in block}
    splitters = list(range(len(blocks)))
    while splitters:
        sources = defaultdict(list)
        for state in blocks[splitters.pop()]:
            for c, source in predecessors[state]:
                sources[c].append(source)
        for entering in sources.values():
            touched = defaultdict(set)
            for state in entering:
                touched[block_of[state]].add(state)
            for number, part in touched.items():
                block = blocks[number]
                if len(part) < len(block):
                    # Only the smaller half is renumbered and queued: hence n log n.
                    smaller = part if 2 * len(part) <= len(block) else block - part
                    block -= smaller
                    block_of.update(dict.fromkeys(smaller, len(blocks)))
                    splitters.append(len(blocks))
                    blocks.append(smaller)
    return blocks


def _quotient(dfa: Dfa, blocks: list[set[int]], live: set[int]) -> Dfa:
    block_of = {state: block for block in blocks for state in block}
    members: list[tuple[int, ...]] = []
    numbers: dict[int, int] = {}

    def number(state: int) -> int:
        if state not in numbers:
            numbers.update(dict.fromkeys(block_of[state], len(members)))
            members.append(tuple(sorted(block_of[state])))
        return numbers[state]

    starts = [number(start) for start in dfa.starts]
    rows = [
        {c: number(target) for c, target in dfa.rows[block[0]].items() if target in live}
        for block in members  # which grows meanwhile
    ]
    return Dfa(dfa.alphabet, rows, [dfa.accepts[block[0]] for block in members], starts, members)
