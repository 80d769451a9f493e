"""The automaton that runs a scanner's tables: the table-driven DFA, or else Lark's patterns."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from dragonet.lexer.scanner import SLOW_PATH, Automaton, Lexeme, TableAutomaton
from dragonet.lexer.tables.model import DEAD, NO_RULE, SKIP, ScannerTables

if TYPE_CHECKING:
    from dragonet.regex.ordered.matcher import Matcher


def automaton_for(tables: ScannerTables) -> Automaton:
    return OrderedAutomaton(tables) if tables.patterns else TableAutomaton(tables)


def matcher_of(tables: ScannerTables) -> "Matcher":
    from dragonet.regex.ordered.matcher import Context, Matcher  # Few scanners need them.

    matcher = Matcher((pattern, 0) for pattern in tables.patterns)
    matcher.contexts += (Context(*context) for context in tables.pattern_contexts)
    return matcher


class OrderedAutomaton(Automaton):
    """It has no moves. A start is a context of the matcher, which finds each token whole."""

    def __init__(self, tables: ScannerTables) -> None:
        super().__init__(tables)
        self._match = matcher_of(tables).match

    def move(self, state: int, symbol: str) -> int:
        return DEAD

    def first_match(self, symbols: Any, position: int, start: int) -> tuple[int, int]:
        found = self._match(start, symbols, position, len(symbols))
        if found is None:
            return NO_RULE, position
        terminal, end, kind = found
        return terminal if kind == terminal else len(self.tables.patterns) + kind, end

    def fast_token(self, symbols: Sequence[str], position: int, start: int) -> Lexeme:
        while True:
            rule, end = self.first_match(symbols, position, start)
            if rule == NO_RULE:
                return SLOW_PATH, position, position
            if (kind := self.tables.kinds[rule]) != SKIP:
                return kind, position, end
            position = end
