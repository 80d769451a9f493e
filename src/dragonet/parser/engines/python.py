"""The LR engine in Python: it drives the tables, and hands its steps to the builder."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from itertools import islice
from typing import Any

from dragonet.lexer.scanner import Lexeme
from dragonet.lexer.token import Token
from dragonet.parser.input.machine import FINISHED, REFUSED, SHIFTED, MachineScanner
from dragonet.parser.input.streams import Cursor, ScannerStream
from dragonet.parser.lr.tables.stacks import ACCEPTED, BOTTOM, Stack, advance, reduce_by_default
from dragonet.parser.tables import LrParserTables
from dragonet.parser.trees.builder import Builder, Step
from dragonet.parser.trees.tree import make_token
from dragonet.text.source import Source

_BATCH = 512  # tokens that are recognised before their steps are built
_LARGE_TEXT = 50_000


class PythonMachine:
    def __init__(self, tables: LrParserTables, source: Source, start: str, actions: object) -> None:
        self._lr = tables.lr
        self._contexts = tables.contexts
        self._makes_large_tree = actions is None and len(source.text) > _LARGE_TEXT
        self._builder = Builder(tables.grammar, source, actions)
        self.stack: Stack = (tables.start_state(start), BOTTOM)

    @property
    def end(self) -> int:
        return self._builder.end

    def new_scanner(self, stream: ScannerStream) -> MachineScanner:
        return _PythonScanner(self, stream)

    def parse_fast(self, stream: ScannerStream, cursor: Cursor) -> Cursor:
        with _collector_paused() if self._makes_large_tree else nullcontext():
            if stream.contexts:
                return self._parse_in_context(stream, cursor)
            refused = self._take(stream.scanner.tokens(*cursor))
        return len(stream.source.text) if refused is None else refused[1], stream.scanner.modes

    def _parse_in_context(self, stream: ScannerStream, cursor: Cursor) -> Cursor:
        def lexemes() -> Iterator[Lexeme]:
            nonlocal cursor
            step, contexts = stream.scanner.step, self._contexts
            while True:
                kind, start, end, modes = step(cursor[0], cursor[1], contexts[self.stack[0]])
                yield kind, start, end
                cursor = end, modes

        self._take(lexemes())
        return cursor

    def _take(self, lexemes: Iterator[Lexeme]) -> Lexeme | None:
        """Take lexemes until they end, or until one is refused, which is returned."""
        while True:
            steps: list[Step] = []
            refused = self._recognise(islice(lexemes, _BATCH), steps)
            self._builder.replay(steps)
            if refused or not steps:
                return refused

    def _recognise(self, lexemes: Iterator[Lexeme], steps: list[Step]) -> Lexeme | None:
        """The LR algorithm: `stacks.advance` for many tokens, with the look-ups written out."""
        lr, stack = self._lr, self.stack
        terminal_count, left, length = lr.terminal_count, lr.left, lr.length
        action_base, default_action = lr.action_base, lr.default_action
        goto_base, default_goto, check, entry = lr.goto_base, lr.default_goto, lr.check, lr.entry
        for lexeme in lexemes:
            terminal = lexeme[0]
            if not 0 < terminal < terminal_count:
                return lexeme
            state = stack[0]
            while True:
                slot = action_base[state] + terminal
                action = entry[slot] if check[slot] == terminal else default_action[state]
                if action >= 0:
                    break
                production = ~action
                steps.append(production)
                count = length[production]
                while count:
                    stack = stack[1]
                    count -= 1
                symbol = left[production]
                slot = goto_base[stack[0]] + symbol
                state = entry[slot] if check[slot] == symbol else default_goto[symbol]
                stack = (state, stack)
            if not action:
                while steps and type(steps[-1]) is int:
                    steps.pop()
                return lexeme
            steps.append(lexeme)
            self.stack = stack = (action, stack)
        return None

    def push(self, terminal: int, token: Token, /) -> int:
        reductions: list[int] = []
        stack = advance(self._lr, self.stack, terminal, reductions)
        if stack is None:
            return REFUSED
        if reductions:
            self._builder.replay(reductions)
        if stack is ACCEPTED:
            return FINISHED
        self.stack = stack
        self._builder.shift(terminal, token)
        return SHIFTED

    def reduce_by_default(self) -> None:
        reductions: list[int] = []
        self.stack = reduce_by_default(self._lr, self.stack, reductions)
        if reductions:
            self._builder.replay(reductions)

    def discard(self, count: int, /) -> int | None:
        for _ in range(count):
            self.stack = self.stack[1]
        return self._builder.discard(count)

    def result(self) -> Any:
        return self._builder.result()


class _PythonScanner:
    def __init__(self, machine: PythonMachine, stream: ScannerStream) -> None:
        self._machine, self._source, self._step = machine, stream.source, stream.scanner.step
        self._kinds = stream.scanner.tables.kind_names
        self._before = self._after = stream.start

    def scan(self) -> Token | None:
        machine = self._machine
        lr, stack = machine._lr, machine.stack
        offset, modes = self._before = self._after
        kind, start, end, modes = self._step(offset, modes, machine._contexts[stack[0]])
        if not 0 < kind < lr.terminal_count:
            return None
        # A token on which the state has no action is from context 0, where all compete already.
        if lr.action(stack[0], kind) < 0 and not advance(lr, stack, kind):
            return None
        self._after = end, modes
        return make_token(self._kinds[kind], self._source, start, end)

    def back(self) -> None:
        self._after = self._before

    def seek(self, cursor: Cursor) -> None:
        self._before = self._after = cursor

    def tell(self) -> Cursor:
        return self._after


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A growing tree has no cycles, and looking for them would double the time of the parse."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
