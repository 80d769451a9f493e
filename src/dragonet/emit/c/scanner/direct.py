"""A direct-coded DFA: each state is a label, and each move a `goto`.

The code takes only the common case. At a NUL, which may be the sentinel that ends the buffer, it
gives the token to the table-driven matcher. A state that differs little from a successor tests the
difference, and then jumps into that state's tests, as in Grosch's tunnel automata. So a prefix of
a keyword costs one comparison, and not a copy of the identifier's `switch`.

Many keywords would still make a large trie, with a branch at each letter that is hard to predict.
So a word that may be one of them is read by a single loop, which takes its states from the table.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable

from dragonet.emit.c.scanner.automaton import DEAD, Automaton
from dragonet.emit.c.scanner.words import Trie, find_tries
from dragonet.support.graphs import breadth_first

MAX_DIRECT_STATES = 2000  # The time that a C compiler takes grows faster than the function.
_FEW = 4  # bytes that are quicker to compare than to look up
_MAX_DIFFERENCE = 52
_CASES_IN_LINE = 8
_BYTE = "(unsigned char) *yy_cp"


def direct_code(automaton: Automaton) -> "DirectCode | None":
    """None if there would be too much of it."""
    tries = find_tries(automaton)
    successors = [{s for s in set(row) if s != DEAD and s not in tries} for row in automaton.rows]
    states = breadth_first(successors, automaton.starts)
    return DirectCode(automaton, states, tries) if len(states) <= MAX_DIRECT_STATES else None


class DirectCode:
    def __init__(self, automaton: Automaton, states: Iterable[int], tries: dict[int, Trie]) -> None:
        self._automaton = automaton
        self._rows = {s: [automaton.rows[s][c] for c in automaton.classes] for s in states}
        self._tries = tries
        self._words: dict[str, Trie] = {}  # by the label of its loop
        self._sets: dict[tuple[int, ...], int] = {}
        self.labels: set[str] = set()  # those that are jumped to
        self._entry = self._choose_start()
        self._tests = {state: self._test(state) for state in self._rows}
        self._loops = [line for each in self._words.items() for line in self._read_word(*each)]

    def text(self) -> str:
        lines = [f"    {line}" for line in self._entry]
        for state, tests in self._tests.items():
            if f"yy_state_{state}" in self.labels:
                lines += f"  yy_state_{state}:", "    ++yy_cp;"
            if f"yy_test_{state}" in self.labels:
                lines.append(f"  yy_test_{state}:")
            lines += (f"    {line}" for line in tests)
        return "\n".join(lines + self._loops)

    def bitmaps(self) -> list[int]:
        """Each 256 entries hold eight sets of bytes, one in each bit."""
        table = [0] * (256 * ((len(self._sets) + 7) // 8))
        for members, number in self._sets.items():
            for byte in members:
                table[number // 8 * 256 + byte] |= 1 << number % 8
        return table

    def _goto(self, label: str) -> str:
        self.labels.add(label)
        return f"goto {label};"

    def _is_in(self, members: list[int]) -> str:
        number = self._sets.setdefault(tuple(members), len(self._sets))
        return f"yy_sets[{number // 8 * 256} + {_BYTE}] & {1 << number % 8}"

    def _choose_start(self) -> list[str]:
        starts = self._automaton.starts
        jumps = []
        for within, first in zip(starts[::2], starts[1::2], strict=True):
            jump = self._goto(f"yy_test_{within}")
            if first != within:
                jump = f"if (YY_AT_BOL()) {{ {self._goto(f'yy_test_{first}')} }} {jump}"
            jumps.append(jump)
        cases = [f"case {n}: {jump}" for n, jump in enumerate(jumps) if jump != jumps[0]]
        return ["switch (YY_START) {", *cases, f"default: {jumps[0]}", "}"] if cases else jumps[:1]

    def _test(self, state: int) -> list[str]:
        """The code that looks at the next byte in `state`, and leaves."""
        row, accepts = self._rows[state], self._automaton.accepts
        stop = f"yy_rule_{accepts[state][0]}" if accepts[state] else "yy_back_up"
        if not any(row):
            return [self._goto(stop)]
        lines = []
        if loop := [byte for byte in range(1, 256) if row[byte] == state]:
            lines.append(f"while ({self._is_in(loop)}) ++yy_cp;")
        if accepts[state] and any(not accepts[target] for target in set(row) - {DEAD}):
            lines.append(f"yy_act = {accepts[state][0]}, yy_marker = yy_cp;")

        if any(target in self._tries for target in row[1:]):
            lines.append(f"yy_state = {state};")

        model, tested = self._tunnel(state) or (DEAD, range(1, 256))
        exits: dict[str, list[int]] = defaultdict(list)
        for byte in tested:
            if row[byte] != state:
                exits[self._label(row[byte]) if row[byte] else stop].append(byte)
        if model:
            return [*lines, *self._switch(exits), self._goto(f"yy_test_{model}")]
        exits["yy_match_by_table"] = [0]
        default, *others = sorted(exits, key=lambda label: -len(exits[label]))
        del exits[default]
        look_up = []
        if 0 < len(others) <= _FEW and len(exits[others[0]]) > _FEW:
            look_up = [f"if ({self._is_in(exits.pop(others[0]))}) {self._goto(others[0])}"]
        return [*lines, *self._switch(exits), *look_up, self._goto(default)]

    def _label(self, target: int) -> str:
        if (trie := self._tries.get(target)) is None:
            return f"yy_state_{target}"
        self._words[label := f"yy_word_{trie.identifier}"] = trie
        return label

    def _read_word(self, label: str, trie: Trie) -> list[str]:
        """`yy_state` is the state before the byte at `yy_cp`, whose move enters the trie."""
        unusual = "!*yy_cp || YY_MOVE(yy_state, *yy_cp)" if trie.goes_on else "!*yy_cp"
        rule = self._automaton.accepts[trie.identifier][0]
        return [
            f"  {label}:",
            "    do yy_state = YY_MOVE(yy_state, *yy_cp++);",
            f"    while ({self._is_in(trie.letters)});",
            f"    if ({unusual}) {self._goto('yy_match_by_table')}",
            "    yy_act = yy_accepts[yy_state];",
            f"    if (yy_act == {rule}) {self._goto(f'yy_rule_{rule}')}",
            "    goto yy_run_action;",
        ]

    def _tunnel(self, state: int) -> tuple[int, list[int]] | None:
        """A successor with a loop and nearly the same moves, and the bytes on which they differ."""
        row, accepts = self._rows[state], self._automaton.accepts
        [(model, count)] = Counter(filter(None, row)).most_common(1)
        other = self._rows.get(model, [])
        if state in row or model not in other or accepts[model] != accepts[state]:
            return None
        different = [byte for byte in range(1, 256) if row[byte] != other[byte]]
        return (model, different) if len(different) < min(count, _MAX_DIFFERENCE) else None

    def _switch(self, exits: dict[str, list[int]]) -> list[str]:
        lines = []
        for label, members in exits.items():
            cases = [f"case {_literal(byte)}:" for byte in members]
            for start in range(0, len(cases), _CASES_IN_LINE):
                lines.append(" ".join(cases[start : start + _CASES_IN_LINE]))
            lines[-1] += f" {self._goto(label)}"
        return [f"switch ({_BYTE}) {{", *lines, "default: break;", "}"] if lines else []


def _literal(byte: int) -> str:
    return f"'{chr(byte)}'" if 32 <= byte < 127 and chr(byte) not in "'\\" else str(byte)
