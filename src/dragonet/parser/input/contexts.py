"""Context-aware scanning (Van Wyk and Schwerdfeger): only tokens that the parser can take compete.

Each LR state has a context, a start of the scanner's DFA for the terminals on which it acts. That
may be too many: states are merged, and precedence can make an error after a reduction. So the
winner is tried on the stack. If it does not fit, each terminal is matched in a context of its own,
and the best match that fits wins. Lark's terminals get no such second try, since Lark gives none.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from dragonet.lexer.scanner import Automaton, Modes, Scanner
from dragonet.lexer.tables.model import DEAD, ERROR, NO_RULE, SKIP
from dragonet.parser.lr.tables.packed import PackedTables
from dragonet.parser.lr.tables.stacks import Stack, advance


class Contexts(NamedTuple):
    """Context 0 has every terminal, and context `1 + t` has only the terminal `t`."""

    lr: PackedTables
    by_state: Sequence[int]


class ContextScanner(Scanner):
    def __init__(self, automaton: Automaton, text: str, contexts: Contexts) -> None:
        super().__init__(automaton, text)
        self._lr, self._by_state = contexts
        self._beginning_with: dict[tuple[int, Any], list[int]] = {}

    def step_for(self, position: int, modes: Modes, stack: Stack) -> tuple[int, int, int, Modes]:
        """As `step`, for a parser with this stack. If no token fits, all of them compete."""
        while True:
            kind, end, after = self._read(position, modes, self._by_state[stack[0]])
            if kind >= 0 and not advance(self._lr, stack, kind):
                kind, end, after = self._read(position, modes, self._best(position, modes, stack))
            if kind == ERROR:
                self.modes = modes
            if kind != SKIP:
                return kind, position, end, after
            position, modes = end, after

    def _best(self, position: int, modes: Modes, stack: Stack) -> int:
        """The context of the longest match that fits, or else 0."""
        matches = []
        for context in self._candidates(position, modes):
            rule, end = self._longest(self._start(position, modes, context), position)
            if rule != NO_RULE:
                matches.append((-end, rule, context))
        for _, rule, context in sorted(matches):
            kind = self.tables.kinds[rule]
            if kind < 0 or advance(self._lr, stack, kind):
                return context
        return 0

    def _candidates(self, position: int, modes: Modes) -> list[int]:
        """The contexts of single terminals that have a move on the character at `position`."""
        if position == len(self.text):
            return []
        symbol = self._symbols[position]
        key = self._start(position, modes, 0), symbol
        if key not in self._beginning_with:
            self._beginning_with[key] = [
                context
                for context in range(1, 1 + self._lr.terminal_count)
                if self.automaton.move(self._start(position, modes, context), symbol) != DEAD
            ]
        return self._beginning_with[key]
