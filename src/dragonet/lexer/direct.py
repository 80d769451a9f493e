"""Direct-coded scanners: each state of the DFA is a function, and each move a comparison."""

from __future__ import annotations

import textwrap
from bisect import bisect_right
from collections.abc import Callable, Sequence
from typing import Any

from dragonet.lexer.scanner import Automaton, Lexeme
from dragonet.lexer.tables.model import DEAD, NO_RULE, SKIP, ScannerTables
from dragonet.regex.syntax.charset import ASCII, LAST_CODE_POINT, CharSet, classes_of

# It reads on while its state loops, and returns the next state, or DEAD, and the position then.
StateFunction = Callable[[Sequence[str], int], tuple[int, int]]

_MAX_COMPARISONS = 6
_LINE = 96


class DirectAutomaton(Automaton):
    def __init__(self, tables: ScannerTables, states: Sequence[StateFunction]) -> None:
        super().__init__(tables)
        self._states = states

    def encode(self, text: str) -> Sequence[str]:
        """The characters, then the empty string, which fails every test."""
        return [*text, ""]

    def move(self, state: int, symbol: str) -> int:
        following, read = self._states[state]((symbol, ""), 0)
        return state if read and following == DEAD else following

    def fast_token(self, symbols: Sequence[str], position: int, start: int) -> Lexeme:
        states = self._states
        while True:
            state, following, end = start, start, position
            while following != DEAD:
                state = following
                following, end = states[state](symbols, end)
            if self.outcomes[state] != SKIP:
                return self.outcomes[state], position, end
            position = end


def within(c: str, bounds: str) -> bool:
    """Whether `c` is in a large set. `bounds` has each character at which that changes."""
    return bisect_right(bounds, c) % 2 == 1


def state_functions(tables: ScannerTables) -> str:
    """Python for each state, and for the list `STATES` of them."""
    coder = _Coder(tables, classes_of(tables.bounds, tables.classes, tables.class_count))
    functions = [coder.function(state) for state in range(len(tables.accepts))]
    sets = [f"{name} = {_bounds(members)!a}" for members, name in coder.large_sets.items()]
    names = ", ".join(f"state_{state}" for state in range(len(functions)))
    listed = textwrap.fill(names, _LINE, initial_indent="    ", subsequent_indent="    ")
    return "\n\n\n".join([*sets, *functions, f"STATES = [\n{listed}\n]"])


def direct_automaton(tables: ScannerTables) -> DirectAutomaton:
    """Run the code that a generated scanner would hold."""
    namespace: dict[str, Any] = {"DEAD": DEAD, "within": within}
    exec(state_functions(tables), namespace)
    return DirectAutomaton(tables, namespace["STATES"])


class _Coder:
    def __init__(self, tables: ScannerTables, classes: list[CharSet]) -> None:
        self.tables = tables
        self.classes = classes
        self.large_sets: dict[CharSet, str] = {}

    def function(self, state: int) -> str:
        width, rule = self.tables.class_count, self.tables.accepts[state]
        moves: dict[int, list[CharSet]] = {}
        for c, target in enumerate(self.tables.transitions[state * width : (state + 1) * width]):
            if target != DEAD:
                moves.setdefault(target, []).append(self.classes[c])
        tests = {target: self._test(CharSet.union(sets)) for target, sets in moves.items()}

        lines = [f"def state_{state}(text, i):"]
        if rule != NO_RULE:
            lines.append(f"    # accepts {self.tables.rule_names[rule]!a}")
        if tests:
            lines.append("    c = text[i]")
        if state in tests:
            lines += f"    while {tests.pop(state)}:", "        i += 1", "        c = text[i]"
        for target, test in tests.items():
            lines += f"    if {test}:", f"        return {target}, i + 1"
        return "\n".join([*lines, "    return DEAD, i"])

    def _test(self, members: CharSet) -> str:
        if len(members.ranges) <= _MAX_COMPARISONS:
            return " or ".join(_comparison(low, high) for low, high in members.ranges)
        common = members & ASCII
        if common == members or len(common.ranges) > _MAX_COMPARISONS or not common:
            name = self.large_sets.setdefault(members, f"SET_{len(self.large_sets)}")
            return f"within(c, {name})"
        return f"{self._test(common)} or {self._test(members - ASCII)}"


def _comparison(low: int, high: int) -> str:
    first, last = ascii(chr(low)), ascii(chr(high))
    if low == high:
        return f"c == {first}"
    return f"c >= {first}" if high == LAST_CODE_POINT else f"{first} <= c <= {last}"


def _bounds(members: CharSet) -> str:
    codes = (code for low, high in members.ranges for code in (low, high + 1))
    return "".join(chr(code) for code in codes if code <= LAST_CODE_POINT)
