"""The shift-reduce parser of the textbook, one step at a time, for reading and not for speed."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dragonet.grammar.bnf import END
from dragonet.parser.lr.table import Action, LrTable

WINDOW = 16  # the most states and tokens that a step shows, so that a trace stays linear


class Step(NamedTuple):
    """The parser before an action. Its cell is that of `stack[-1]` and the token at `position`."""

    stack: tuple[int, ...]  # the top `WINDOW` states
    depth: int  # of the whole stack
    position: int
    action: Action | None  # None is an error
    goto: int | None = None  # the state after a reduction


def steps(table: LrTable, kinds: Sequence[int], start: int = 0) -> Iterator[Step]:
    """Parse from the state `start`, up to acceptance or an error. Conflicts go as in yacc."""
    stack, position = [start], 0
    while True:
        terminal = kinds[position] if position < len(kinds) else END
        action = next(iter(table.rows[stack[-1]].actions(terminal)), None)
        step = Step(tuple(stack[-WINDOW:]), len(stack), position, action)
        if action is None or action.kind == "accept":
            yield step
            return
        if action.kind == "shift":
            stack.append(action.target)
            position = min(position + 1, len(kinds))
            yield step
        else:
            production = table.bnf.productions[action.target]
            del stack[len(stack) - len(production.right) :]
            stack.append(table.rows[stack[-1]].gotos[production.left])
            yield step._replace(goto=stack[-1])
