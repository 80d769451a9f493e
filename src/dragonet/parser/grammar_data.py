"""The productions and symbols of a grammar as plain data, which the engines need beside tables."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

END = 0  # the terminal that ends the input
MAX_ENDS = 100  # A yacc rule may name the end of the input, and so take it again and again.
ABSENT = -1  # the position of a child whose optional part is missing
ONLY_CHILD = 2  # a way to collapse, in which absent children count too


class ProductionData(NamedTuple):
    """A production, with its `grammar.bnf.Shape`."""

    left: int
    right: Sequence[int]
    node: str | None  # None for a production whose children are spliced into their parent
    collapses: int
    positions: Sequence[int]  # of the children, on the right side
    names: Sequence[str | None]  # of the children
    splices: bool  # whether the value of some child may be a run of children


class GrammarData(NamedTuple):
    starts: Mapping[str, int]
    error: int | None  # yacc's `error` terminal
    # For the name of a node, the names of its children, and whether each is a list.
    fields: Mapping[str, Mapping[str, bool]]
    action_names: Sequence[str]  # of all rules, labels and tokens
    # By production.
    productions: Sequence[ProductionData]
    # By terminal.
    kinds: Sequence[str]
    kept: Sequence[bool]  # whether any production keeps it
    samples: Sequence[str]  # a text that it matches
    # By symbol, for messages and repairs.
    titles: Sequence[str | None]  # what the user calls it; None for a helper rule
    first: Sequence[int]
    shortest_length: Sequence[int]
    shortest_production: Sequence[int | None]
