"""One LR parse from start to finish, on either engine, with a hook and recovery if asked."""

from __future__ import annotations

from typing import Any

from dragonet.parser.blueprint import END, MAX_ENDS
from dragonet.parser.engines.machine import FINISHED, SHIFTED, Machine
from dragonet.parser.engines.tables import LrParserTables
from dragonet.parser.input.contexts import Contexts
from dragonet.parser.input.feeds import Feed, ScannerFeed
from dragonet.parser.input.hooks import HookFeed
from dragonet.parser.interface import Recovered
from dragonet.parser.recovery.stacks import BOTTOM
from dragonet.text.errors import ParseError
from dragonet.text.source import Source


class LrMethod:
    def __init__(self, tables: LrParserTables) -> None:
        self.tables = tables
        self.blueprint, self.scanner = tables.blueprint, tables.scanner
        self.contexts = Contexts(tables.lr, tables.contexts) if tables.contexts[0] else None

    def new_machine(self, source: Source, start: str, actions: object) -> Machine:
        from dragonet.parser.engines.python import PythonMachine

        return PythonMachine(self.tables, source, start, actions)

    def run(self, feed: Feed, start: str, actions: object, recover: bool) -> Recovered[Any]:
        machine = self.new_machine(feed.source, start, actions)
        cursor: Any = feed.start
        recovery = None
        ends = 0
        while True:
            if isinstance(feed, ScannerFeed):
                cursor = machine.rush(feed, cursor)
            elif isinstance(feed, HookFeed):
                cursor = feed.rush(machine, cursor)
            word = feed.read(cursor, machine.stack if self.contexts else BOTTOM)
            outcome = machine.push(word.terminal, word.token)
            if outcome == FINISHED:
                return Recovered(machine.result(), tuple(recovery.errors if recovery else ()))
            ends += word.terminal == END
            if outcome == SHIFTED and ends < MAX_ENDS:
                cursor = word.after
                continue
            if recovery is None:
                from dragonet.parser.recovery.strategies import Recovery

                recovery = Recovery(self.tables, start, machine, feed)
            if not recover or ends >= MAX_ENDS:
                error = recovery.explain(cursor, word)
                earlier = recovery.errors
                raise ParseError([*earlier, *error.diagnostics]) if earlier else error
            cursor = recovery.recover(cursor, word)
