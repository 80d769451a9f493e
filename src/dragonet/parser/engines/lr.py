"""One LR parse from start to finish, on either engine, with a hook and recovery if asked."""

from typing import Any

from dragonet.parser.grammar_data import END, MAX_ENDS
from dragonet.parser.input.contexts import Contexts
from dragonet.parser.input.machine import FINISHED, SHIFTED, Machine
from dragonet.parser.input.streams import TokenStream
from dragonet.parser.interface import Recovered
from dragonet.parser.lr.tables.stacks import BOTTOM
from dragonet.parser.tables import LrParserTables
from dragonet.text.errors import ParseError
from dragonet.text.source import Source


class LrMethod:
    def __init__(self, tables: LrParserTables) -> None:
        self.tables = tables
        self.grammar, self.scanner = tables.grammar, tables.scanner
        self.contexts = Contexts(tables.lr, tables.contexts) if tables.contexts[0] else None

    def new_machine(self, source: Source, start: str, actions: object) -> Machine:
        from dragonet.parser.engines.python import PythonMachine

        return PythonMachine(self.tables, source, start, actions)

    def run(
        self, stream: TokenStream, start: str, actions: object, recover: bool
    ) -> Recovered[Any]:
        machine = self.new_machine(stream.source, start, actions)
        cursor: Any = stream.start
        recovery = None
        ends = 0
        while True:
            cursor = stream.parse_fast(machine, cursor)
            lookahead = stream.read(cursor, machine.stack if self.contexts else BOTTOM)
            outcome = machine.push(lookahead.terminal, lookahead.token)
            if outcome == FINISHED:
                return Recovered(machine.result(), tuple(recovery.errors if recovery else ()))
            ends += lookahead.terminal == END
            if outcome == SHIFTED and ends < MAX_ENDS:
                cursor = lookahead.after
                continue
            if recovery is None:
                from dragonet.parser.recovery.strategies import Recovery

                recovery = Recovery(self.tables, start, machine, stream)
            if not recover or ends >= MAX_ENDS:
                error = recovery.explain(cursor, lookahead)
                earlier = recovery.errors
                raise ParseError([*earlier, *error.diagnostics]) if earlier else error
            cursor = recovery.recover(cursor, lookahead)
