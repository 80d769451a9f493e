"""The shift-reduce parser of the textbook, one step at a time, for reading and not for speed."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dragonet.grammar.bnf import END, members
from dragonet.parser.derivation import Derivation, Stuck
from dragonet.parser.grammar_data import MAX_ENDS
from dragonet.parser.lr.tables.table import Action, LrTable

WINDOW = 16  # the most states and tokens that a step shows, so that a trace stays linear


class Step(NamedTuple):
    """The parser before an action. Its cell is that of `stack[-1]` and the token at `position`."""

    stack: tuple[int, ...]  # the top `WINDOW` states
    depth: int  # of the whole stack
    position: int
    action: Action | None  # None is an error
    goto: int | None = None  # the state after a reduction


def steps(table: LrTable, kinds: Sequence[int], start: int) -> Iterator[Step]:
    """Parse a start symbol, up to acceptance or an error. Conflicts go as in yacc."""
    stack, position = [table.bnf.starts.index(start)], 0
    while position <= len(kinds) + MAX_ENDS:
        terminal = kinds[position] if position < len(kinds) else END
        action = next(iter(table.rows[stack[-1]].actions(terminal)), None)
        step = Step(tuple(stack[-WINDOW:]), len(stack), position, action)
        if action is None or action.kind == "accept":
            yield step
            return
        if action.kind == "shift":
            stack.append(action.target)
            position += 1
            yield step
        else:
            production = table.bnf.productions[action.target]
            del stack[len(stack) - len(production.right) :]
            stack.append(table.rows[stack[-1]].gotos[production.left])
            yield step._replace(goto=stack[-1])


def derivation(table: LrTable, kinds: Sequence[int], start: int) -> Derivation:
    """Raises `Stuck`."""
    found: Derivation = []
    for step in steps(table, kinds, start):
        match step.action:
            case Action("accept"):
                return found
            case Action(kind, target):
                found.append(step.position if kind == "shift" else ~target)
    raise Stuck(step.position, list(members(table.rows[step.stack[-1]].terminals)))
