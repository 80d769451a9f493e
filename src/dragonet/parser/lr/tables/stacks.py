"""The LR automaton on persistent stacks of states, on which trying a token costs no undoing."""

from typing import TypeAlias

from dragonet.parser.lr.tables.packed import ERROR_ACTION, PackedTables

# The top state and the stack below it. Never hash or compare one: that would recurse.
Stack: TypeAlias = "tuple[int, Stack]"

BOTTOM: Stack = ()  # type: ignore[assignment]  # below the start state, and never looked into
ACCEPTED: Stack = (-1, BOTTOM)


def reduce_by(tables: PackedTables, stack: Stack, production: int) -> Stack:
    for _ in range(tables.length[production]):
        stack = stack[1]
    return tables.goto(stack[0], tables.left[production]), stack


def advance(
    tables: PackedTables, stack: Stack, terminal: int, reductions: list[int] | None = None
) -> "Stack | None":
    """The stack once `terminal` is shifted, or ACCEPTED; None if it cannot come next."""
    if not 0 <= terminal < tables.terminal_count:
        return None
    while (action := tables.action(stack[0], terminal)) < 0:
        stack = reduce_by(tables, stack, ~action)
        if reductions is not None:
            reductions.append(~action)
    if action == ERROR_ACTION:
        return None
    return ACCEPTED if action == tables.accept else (action, stack)


def reduce_by_default(tables: PackedTables, stack: Stack, reductions: list[int]) -> Stack:
    """Make the reductions that no lookahead could change."""
    while not tables.needs_lookahead(stack[0]):
        production = ~tables.default_action[stack[0]]
        reductions.append(production)
        stack = reduce_by(tables, stack, production)
    return stack


def height(stack: Stack) -> int:
    count = 0
    while stack is not BOTTOM:
        stack, count = stack[1], count + 1
    return count
