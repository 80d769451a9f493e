"""All that an engine needs to know of a grammar to build its trees, as plain data."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

END = 0  # the terminal that ends the input
ABSENT = -1  # the position of a child whose optional part is missing


class Recipe(NamedTuple):
    """A production, with its `grammar.bnf.Shape`."""

    left: int
    length: int
    node: str | None  # None for a production whose children are spliced into their parent
    collapses: bool
    positions: Sequence[int]  # of the children, on the right side
    names: Sequence[str | None]  # of the children
    splices: bool  # whether the value of some child may be a run of children


class Blueprint(NamedTuple):
    kinds: Sequence[str]  # by terminal
    texts: Sequence[str | None]  # by terminal: its spelling, if that is fixed
    kept: Sequence[bool]  # by terminal: whether any production keeps it
    error: int | None  # yacc's `error` terminal
    starts: Sequence[str]
    recipes: Sequence[Recipe]
    # For the name of a node, the names of its children, and whether each is a list.
    fields: Mapping[str, Mapping[str, bool]]
