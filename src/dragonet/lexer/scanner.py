"""The longest-match scanner, with a stack of modes. Generated scanners are cut from this module.

Most tokens end where the automaton stops, and the fast path reads those with no bookkeeping.
The others take the slow path: the scanner remembers each state and position from which it had to
back up, and never goes on from there again, so time stays linear (Reps, "Maximal-munch
tokenization in linear time").
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Generator, Iterator, Sequence
from typing import Any, NamedTuple

from dragonet.lexer.tables.model import (
    DEAD,
    END,
    ERROR,
    NO_RULE,
    POP,
    PUSH,
    SKIP,
    STAY,
    SWITCH,
    ScannerTables,
)
from dragonet.lexer.trailing import TrailingContexts
from dragonet.support.wording import shortened
from dragonet.text.spelling import describe_character

Lexeme = tuple[int, int, int]  # kind, start, end

# In place of a kind: the token needs more than the fast path does.
SLOW_PATH = -4
_RUN = -5
_MOST_OF_ASCII = 96
_LONG_RUN = 16


class Modes(NamedTuple):
    """An immutable stack of modes, each with the place of the token that pushed it."""

    mode: int = 0
    below: Modes | None = None
    start: int = 0
    end: int = 0


# The modes after a token that stands for the end of the input.
_FINISHED = Modes(end=-1)


class LexicalError(NamedTuple):
    message: str
    start: int
    end: int


class Automaton:
    """A way to run the DFA of some tables. It serves any number of texts."""

    def __init__(self, tables: ScannerTables) -> None:
        self.tables = tables
        self.accepts = tables.accepts
        self.viable_rules = tables.viable_rules
        heads = tables.heads or [DEAD] * len(tables.kinds)
        ordinary = [
            SLOW_PATH if kind == ERROR or change != STAY or head != DEAD else kind
            for kind, change, head in zip(tables.kinds, tables.changes, heads, strict=True)
        ]
        # For each state, the kind of a token that ends there.
        self.outcomes = [SLOW_PATH if rule == NO_RULE else ordinary[rule] for rule in self.accepts]

    def encode(self, text: str) -> Sequence[Any]:
        """The symbols that the automaton moves on, one for each character."""
        return text

    def move(self, state: int, symbol: Any) -> int:
        raise NotImplementedError

    def first_match(self, symbols: Any, position: int, start: int) -> tuple[int, int]:
        """For tables with `patterns`: the rule that wins, or NO_RULE, and the end of its match."""
        raise NotImplementedError

    def fast_tokens(
        self, symbols: Sequence[Any], position: int, start: int
    ) -> Generator[Lexeme, None, int]:
        """Yield tokens while they are ordinary, and return the position of the first other one."""
        while (token := self.fast_token(symbols, position, start))[0] != SLOW_PATH:
            yield token
            position = token[2]
        return token[1]

    def fast_token(self, symbols: Sequence[Any], position: int, start: int) -> Lexeme:
        """The next token if it is ordinary, or else SLOW_PATH and its position."""
        return SLOW_PATH, position, position


class TableAutomaton(Automaton):
    """Each state is a row: a list of the next row for each class, and then its outcome."""

    def __init__(self, tables: ScannerTables) -> None:
        super().__init__(tables)
        self._width = width = tables.class_count
        self._transitions = tables.transitions
        self._ascii = [self._class_of(code) for code in range(128)]
        beyond_ascii = tables.classes[bisect_right(tables.bounds, 128) - 1 :]
        # Then Python may put a "?" for each character beyond ASCII, which is far quicker.
        self._can_replace = set(beyond_ascii) == {self._ascii[ord("?")]}
        self._rows: list[list[Any]] = [[] for _ in self.outcomes]
        linked = [None, *self._rows[1:]]
        for state, row in enumerate(self._rows):
            targets = tables.transitions[state * width : (state + 1) * width]
            row += *map(linked.__getitem__, targets), None, self.outcomes[state]
            if state != DEAD and state in targets and width < 256:
                looping = bytes(c for c, target in enumerate(targets) if target == state)
                self._accelerate(row, looping)

    def _accelerate(self, row: list[Any], looping: bytes) -> None:
        """Let a state that loops on most characters, as in a comment, pass a long run in one call.

        The call pays only for a long run, so the loop is unrolled into copies of the row. After
        them comes a row with no moves and the outcome _RUN, which holds the call.
        """
        if sum(c in looping for c in self._ascii) > _MOST_OF_ASCII:
            run = re.compile(b"[%b]*" % re.escape(looping))
            following = [None] * (self._width + 1) + [_RUN, run.match, row]
            for unrolled in [*(row.copy() for _ in range(_LONG_RUN)), row]:
                for c in looping:
                    unrolled[c] = following
                following = unrolled

    def _class_of(self, code: int) -> int:
        return self.tables.classes[bisect_right(self.tables.bounds, code) - 1]

    def encode(self, text: str) -> Sequence[int]:
        """The classes of the characters, then one more that has no move, to stop every loop."""
        classes: Sequence[int] | dict[int, int] = self._ascii
        if self._can_replace:
            text = text.encode("ascii", "replace").decode()
        if not text.isascii():
            classes = {code: self._class_of(code) for code in map(ord, set(text))}
        encoded = text.translate(classes) + chr(self._width)
        return encoded.encode("latin-1") if self._width < 256 else list(map(ord, encoded))

    def move(self, state: int, symbol: int) -> int:
        return self._transitions[state * self._width + symbol]

    def fast_tokens(
        self, symbols: Sequence[int], position: int, start: int
    ) -> Generator[Lexeme, None, int]:
        """The loop of `fast_token` again, to save a call for each token."""
        first = row = self._rows[start]
        outcome, end = self._width + 1, position
        while True:
            while (following := row[symbols[end]]) is not None:
                row = following
                end += 1
            kind = row[outcome]
            if kind >= 0:
                yield kind, position, end
            elif kind == _RUN:
                row, end = row[-1], row[-2](symbols, end).end()
                continue
            elif kind == SLOW_PATH:
                return position
            row, position = first, end

    def fast_token(self, symbols: Sequence[int], position: int, start: int) -> Lexeme:
        row, end = self._rows[start], position
        while True:
            while (following := row[symbols[end]]) is not None:
                row = following
                end += 1
            kind = row[self._width + 1]
            if kind == SKIP:
                row, position = self._rows[start], end
            elif kind == _RUN:
                row, end = row[-1], row[-2](symbols, end).end()
            else:
                return kind, position, end


class Scanner:
    """The tokens of one text. Text that no rule matches becomes a token of the kind ERROR."""

    def __init__(self, automaton: Automaton, text: str) -> None:
        self.automaton = automaton
        self.tables = automaton.tables
        self.text = text
        self.first = 1 if text.startswith("\ufeff") else 0  # after any byte-order mark
        self.modes = Modes()  # those in which the last token of `tokens`, or last ERROR, was found
        self._symbols = automaton.encode(text)
        self._failed: set[int] = set()  # each is state * (len(text) + 1) + position
        self._trailing = TrailingContexts(self.tables, automaton.move, self._symbols)
        # Every token before this position takes the slow path, which alone sees line starts.
        self._slow_until = len(text) + 1 if self.tables.line_starts else 0

    def tokens(self, position: int = 0, modes: Modes | None = None) -> Iterator[Lexeme]:
        """The tokens from a position on, without those that are skipped and without END."""
        position = max(position, self.first)
        self.modes = modes or Modes()
        while True:
            if position >= self._slow_until:
                start = self.tables.starts[self.modes.mode]
                position = yield from self.automaton.fast_tokens(self._symbols, position, start)
            kind, end, after = self._read(position, self.modes, 0)
            if kind == END:
                return
            if kind != SKIP:
                yield kind, position, end
            position, self.modes = end, after

    def step(self, position: int, modes: Modes, context: int = 0) -> tuple[int, int, int, Modes]:
        """The next token that is not skipped, or END, and the modes after it.

        The result depends on the arguments alone, so a parser may go back and try again.
        """
        position = position or self.first
        while True:
            if position >= self._slow_until:
                start = self.tables.starts[context * len(self.tables.mode_names) + modes.mode]
                kind, position, end = self.automaton.fast_token(self._symbols, position, start)
                if kind >= 0:
                    return kind, position, end, modes
            kind, end, after = self._read(position, modes, context)
            if kind == ERROR:
                self.modes = modes
            if kind != SKIP:
                return kind, position, end, after
            position, modes = end, after

    def explain(self, start: int) -> LexicalError:
        """What is wrong with the ERROR token that `tokens` or `step` has just given."""
        text = self.text
        if start == len(text):
            opener = text[self.modes.start : self.modes.end]
            message = f"unclosed {_brief(opener)}: the input ends inside it"
            return LexicalError(message, self.modes.start, self.modes.end)
        first = self._start(start, self.modes, 0)
        rule, end = self._longest(first, start)
        if rule != NO_RULE and self._is_endless(start, self.modes, 0):
            return LexicalError(f"yyless gives {_brief(text[start:end])} back for ever", start, end)
        if rule != NO_RULE and end > start + 1:  # It is a rule for mistakes.
            return LexicalError(f"unexpected {_brief(text[start:end])}", start, end)
        states = self._run(first, start) if rule == NO_RULE else [first]
        end = start + len(states) - 1
        if end == start:
            message = f"unexpected character {describe_character(text[start])}"
            return LexicalError(message, start, end + 1)
        name = self.tables.rule_names[self.automaton.viable_rules[states[-1]]]
        if name.startswith(("'", '"')):
            message = f"unexpected {_brief(text[start:end])}; did you mean {name}?"
        elif end == len(text) or text[end] in "\r\n":
            what = "line" if end < len(text) else "input"
            message = f"unclosed {name}: the {what} ends inside it"
        else:
            message = f"malformed {name}: unexpected character {describe_character(text[end])}"
        return LexicalError(message, start, end)

    def _read(
        self, position: int, modes: Modes, context: int, checked: bool = True
    ) -> tuple[int, int, Modes]:
        """The kind and the end of the token at `position`, and the modes after it."""
        tables = self.tables
        if position >= len(self.text):
            kind, modes = self._at_end(modes)
            return kind, position, modes
        start = self._start(position, modes, context)
        rule, end = self._longest(start, position)
        if rule == NO_RULE and context:
            return self._read(position, modes, 0, checked)
        if rule == NO_RULE:
            states = self._run(start, position)
            return ERROR, position + max(len(states) - 1, 1), modes
        if tables.heads and tables.heads[rule]:
            self._slow_until = max(self._slow_until, end)
            end = self._trailing.split(rule, start, position, end)
            if end == position and checked and self._is_endless(position, modes, context):
                return ERROR, position + 1, modes
        change = tables.changes[rule]
        if change == PUSH:
            modes = Modes(tables.targets[rule], modes, position, end)
        elif change == POP:
            modes = modes.below or modes
        elif change == SWITCH:
            modes = Modes(tables.targets[rule], *modes[1:])
        return tables.kinds[rule], end, modes

    def _is_endless(self, position: int, modes: Modes, context: int) -> bool:
        """Whether `yyless` gives all text back for ever, and never leaves the present mode."""
        below = modes.below
        for _ in range(4 * len(self.tables.mode_names)):
            _, end, modes = self._read(position, modes, context, checked=False)
            if end > position or modes is below:
                return False
        return True

    def _at_end(self, modes: Modes) -> tuple[int, Modes]:
        """An ERROR for a mode that is still pushed, or the token of an end rule; then END."""
        if modes is _FINISHED:
            return END, modes
        rule = self.tables.end_rules[modes.mode] if self.tables.end_rules else NO_RULE
        if modes.below and (rule == NO_RULE or self.tables.changes[rule] != POP):
            return ERROR, _FINISHED
        if rule == NO_RULE:
            return END, modes
        kind = self.tables.kinds[rule]
        return kind, modes.below if modes.below and kind == SKIP else _FINISHED

    def _start(self, position: int, modes: Modes, context: int) -> int:
        starts = self.tables.starts
        if self.tables.line_starts and (position == self.first or self.text[position - 1] == "\n"):
            starts = self.tables.line_starts
        return starts[context * len(self.tables.mode_names) + modes.mode]

    def _longest(self, state: int, position: int) -> tuple[int, int]:
        """The rule and the end of the longest match, or in Lark's notation of the first."""
        if self.tables.patterns:
            return self.automaton.first_match(self._symbols, position, state)
        move, accepts, symbols = self.automaton.move, self.automaton.accepts, self._symbols
        failed, matches, size = self._failed, self._trailing.matches, len(self.text)
        if position >= self._slow_until:
            failed.clear()
            self._trailing.forget()
        rule, end = NO_RULE, position
        beyond: list[int] = []
        while position < size and (state := move(state, symbols[position])) != DEAD:
            position += 1
            if matches and (state, position) in matches:
                return matches[state, position]
            if accepts[state] != NO_RULE:
                rule, end = accepts[state], position
                beyond.clear()
            elif (pair := state * (size + 1) + position) in failed:
                break
            else:
                beyond.append(pair)
        if beyond:
            failed.update(beyond)
            self._slow_until = max(self._slow_until, position)
        return rule, end

    def _run(self, state: int, position: int) -> list[int]:
        """The states that the text from `position` leads through, while there is a move."""
        states = [state]
        for index in range(position, len(self.text)):
            state = self.automaton.move(state, self._symbols[index])
            if state == DEAD:
                break
            states.append(state)
        return states


def _brief(text: str) -> str:
    return repr(shortened(text, 30))
