"""Running a table that has conflicts, by trying every action of each cell on a stack of its own."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from dragonet.grammar.bnf import END, members
from dragonet.parser.derivation import Derivation
from dragonet.parser.lr.conflicts.budget import Budget
from dragonet.parser.lr.tables.table import Action, Conflict, LrTable

MAX_LOOKAHEAD = 4

Stack: TypeAlias = tuple[int, ...]  # of states; empty once the input is accepted


class Example(NamedTuple):
    """Terminals, before the conflict and after it."""

    start: int  # the state
    before: Sequence[int]
    after: Sequence[int]


def allows(table: LrTable, start: int, terminals: Sequence[int], derivation: Derivation) -> bool:
    """Whether precedence has left the table each action of a derivation."""
    ahead, position = [*terminals, END], 0
    stack = [start]
    for step in derivation:
        row = table.rows[stack[-1]]
        if step >= 0 and ahead[position] in row.shifts:
            stack.append(row.shifts[ahead[position]])
            position += 1
        elif step < 0 and ~step in row.reductions_on(ahead[position]):
            production = table.bnf.productions[~step]
            del stack[len(stack) - len(production.right) :]
            stack.append(table.rows[stack[-1]].gotos[production.left])
        else:
            return False
    return True


class Simulator:
    def __init__(self, table: LrTable, budget: Budget) -> None:
        self._table = table
        self._budget = budget

    def input_reaching(self, conflict: Conflict) -> Example | None:
        """A shortest input after which the parser meets the conflict, found breadth first."""
        starts = range(len(self._table.bnf.starts))
        inputs: dict[Stack, list[int]] = {(start,): [] for start in starts}
        queue = list(inputs)
        for stack in queue:
            self._budget.spend(len(inputs[stack]))
            if any(s[-1] == conflict.state for s in self._reduce([stack], conflict.terminal)):
                return Example(stack[0], inputs[stack], [conflict.terminal])
            for terminal in members(self._table.rows[stack[-1]].terminals):
                for longer in self._read([stack], terminal):
                    if longer and longer not in inputs:
                        inputs[longer] = [*inputs[stack], terminal]
                        queue.append(longer)
        return None

    def lookahead_needed(
        self, stack: Stack, terminal: int, actions: Sequence[Action]
    ) -> int | None:
        """How many tokens tell two actions on a stack apart; None if `MAX_LOOKAHEAD` do not."""
        first, second = (self._begin(stack, terminal, action) for action in actions)
        candidates = [(first, second)]
        for tokens in range(2, MAX_LOOKAHEAD + 1):
            if any(() in first and () in second for first, second in candidates):
                break
            candidates = [further for pair in candidates for further in self._read_together(*pair)]
            if not candidates:
                return tokens
        return None

    def _begin(self, stack: Stack, terminal: int, action: Action) -> list[Stack]:
        stacks = [self._apply(stack, action)]
        return self._read(stacks, terminal) if action.kind == "reduce" else stacks

    def _read_together(
        self, first: list[Stack], second: list[Stack]
    ) -> Iterator[tuple[list[Stack], list[Stack]]]:
        for terminal in members(self._terminals(first) & self._terminals(second)):
            pair = self._read(first, terminal), self._read(second, terminal)
            if all(pair):
                yield pair

    def _terminals(self, stacks: Iterable[Stack]) -> int:
        terminals = 0
        for stack in filter(None, stacks):
            terminals |= self._table.rows[stack[-1]].terminals
        return terminals

    def _read(self, stacks: Iterable[Stack], terminal: int) -> list[Stack]:
        return [
            self._apply(stack, action)
            for stack in self._reduce(stacks, terminal)
            for action in self._table.rows[stack[-1]].actions(terminal)
            if action.kind != "reduce"
        ]

    def _reduce(self, stacks: Iterable[Stack], terminal: int) -> Iterator[Stack]:
        """The stacks, and all that reductions make of them."""
        queue = list(dict.fromkeys(filter(None, stacks)))
        seen = set(queue)
        for stack in queue:
            yield stack
            for production in self._table.rows[stack[-1]].reductions_on(terminal):
                reduced = self._apply(stack, Action("reduce", production))
                if reduced not in seen:
                    seen.add(reduced)
                    queue.append(reduced)

    def _apply(self, stack: Stack, action: Action) -> Stack:
        self._budget.spend(1 + len(stack) // 16)
        if action.kind != "reduce":
            return (*stack, action.target) if action.kind == "shift" else ()
        production = self._table.bnf.productions[action.target]
        stack = stack[: len(stack) - len(production.right)]
        return (*stack, self._table.rows[stack[-1]].gotos[production.left])
