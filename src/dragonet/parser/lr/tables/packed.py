"""LR tables as the engines run them: flat arrays of ints, compressed by row displacement.

Symbols and productions have the numbers of the `Bnf` that the tables were built from.

An action is an int. `ERROR_ACTION` is 0, and `accept` is one past the last state. Any other
positive action shifts and goes to that state. A negative one reduces by the production `~action`.

Each state has a row of actions and a row of gotos. All rows overlap in `entry`, each from its own
base, and `check` says for which symbol a slot is filled. Any base plus any symbol is a valid slot.
A row leaves out the state's commonest reduction, and each nonterminal's commonest goto.
"""

from collections.abc import Sequence
from typing import NamedTuple

ERROR_ACTION = 0
EMPTY_ROW = 0  # the base of every row with no entries


class PackedTables(NamedTuple):
    terminal_count: int
    # By start symbol, in the grammar's order.
    start_state: Sequence[int]
    # By production.
    left: Sequence[int]
    length: Sequence[int]
    # By state.
    action_base: Sequence[int]
    goto_base: Sequence[int]
    default_action: Sequence[int]  # a reduction, or ERROR_ACTION
    accessing_symbol: Sequence[int]  # the symbol that leads to the state; -1 for a start
    token_set: Sequence[int]  # the number of the set of terminals on which the state can act
    # By symbol.
    default_goto: Sequence[int]
    # By slot.
    check: Sequence[int]
    entry: Sequence[int]
    # The distinct sets, one after another, as `terminal_count` flags each.
    token_sets: bytes

    @property
    def accept(self) -> int:
        return len(self.action_base)

    def action(self, state: int, terminal: int) -> int:
        """The cell of the ACTION table, exactly.

        An engine may skip the test of the token set, as yacc does. It then reduces further before
        it meets an error, but shifts no wrong token: `%nonassoc`'s errors stand in the rows.
        """
        slot = self.action_base[state] + terminal
        if self.check[slot] == terminal:
            return self.entry[slot]
        if self.token_sets[self.token_set[state] * self.terminal_count + terminal]:
            return self.default_action[state]
        return ERROR_ACTION

    def goto(self, state: int, nonterminal: int) -> int:
        slot = self.goto_base[state] + nonterminal
        if self.check[slot] == nonterminal:
            return self.entry[slot]
        return self.default_goto[nonterminal]

    def needs_lookahead(self, state: int) -> bool:
        """False if all that the state ever does is its default reduction."""
        return self.action_base[state] != EMPTY_ROW or self.default_action[state] == ERROR_ACTION

    def terminals(self, state: int) -> list[int]:
        """Those on which the state has an action. Except in LR(1), a reduction may yet fail."""
        first = self.token_set[state] * self.terminal_count
        flags = self.token_sets[first : first + self.terminal_count]
        return [terminal for terminal, flag in enumerate(flags) if flag]
