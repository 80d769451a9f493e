"""One LL(1) parse: the moves of the predictive parser go to the builder."""

from collections.abc import Iterator
from typing import Any

from dragonet.grammar.bnf import members
from dragonet.lexer.tables.model import ScannerTables
from dragonet.lexer.token import InsertedToken
from dragonet.parser.grammar_data import END, MAX_ENDS, GrammarData
from dragonet.parser.input.contexts import Contexts
from dragonet.parser.input.streams import Lookahead, TokenStream
from dragonet.parser.interface import Recovered
from dragonet.parser.ll.stack import LlParser, PackedLlTable, find_markers
from dragonet.parser.recovery.messages import endless_input, syntax_error
from dragonet.parser.trees.builder import Builder
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import ParseError
from dragonet.text.source import Span


class LlMethod:
    def __init__(self, grammar: GrammarData, scanner: ScannerTables, table: PackedLlTable) -> None:
        self._table = table
        self._markers = find_markers(table)
        self.grammar = grammar
        self.scanner = scanner
        self.contexts: Contexts | None = None

    def run(
        self, stream: TokenStream, start: str, actions: object, recover: bool
    ) -> Recovered[Any]:
        grammar = self.grammar
        builder = Builder(grammar, stream.source, actions)
        errors: list[Diagnostic] = []
        cursor = after = stream.start  # around the lookahead
        lookahead: Lookahead

        def terminals() -> Iterator[int]:
            nonlocal cursor, lookahead, after
            unknown = len(grammar.titles)  # No symbol has this number.
            while True:
                cursor = after
                terminal, _, after = lookahead = stream.read(cursor)
                parser.synchronises = not lookahead.token.text  # A hook made it from the layout.
                yield terminal if 0 <= terminal < len(grammar.kinds) else unknown

        goal = grammar.starts[start]
        parser = LlParser(self._table, terminals(), goal, recover=recover, markers=self._markers)
        ends = 0
        for move, subject, _ in parser.moves():
            if move == "match":
                if (ends := ends + (subject == END)) >= MAX_ENDS:
                    raise ParseError([*errors, endless_input(lookahead)])
                builder.shift(subject, lookahead.token)
            elif move == "reduce":
                builder.replay([subject])
            elif move == "insert":
                place = Span(stream.source, builder.end, builder.end)
                kind, text = grammar.kinds[subject], grammar.samples[subject]
                builder.shift(subject, InsertedToken(kind, text, place))
            elif move == "error":
                error = syntax_error(grammar, lookahead, list(members(subject)))
                if not recover:
                    raise error
                errors += error.diagnostics
                if stream.note_error(cursor):
                    after, parser.lookahead = cursor, None
        return Recovered(builder.result(), tuple(errors))
