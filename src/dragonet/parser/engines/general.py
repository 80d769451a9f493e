"""LL(1), GLR, Earley and CYK behind `Parser`: each finds a derivation for the builder to replay."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any, Generic

from dragonet.grammar.bnf import Bnf, members
from dragonet.lexer.tables.model import ScannerTables
from dragonet.lexer.token import InsertedToken
from dragonet.parser.compiling import make_grammar_data
from dragonet.parser.general.chart import MAX_TOKENS, Stuck, over_limit
from dragonet.parser.grammar_data import END, MAX_ENDS, GrammarData
from dragonet.parser.input.contexts import Contexts
from dragonet.parser.input.streams import Lookahead, TokenStream
from dragonet.parser.interface import Recovered, Value
from dragonet.parser.ll.stack import LlParser, PackedLlTable, find_markers
from dragonet.parser.ll.table import LlTable
from dragonet.parser.recovery.messages import endless_input, syntax_error
from dragonet.parser.trees.builder import Builder
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import ParseError
from dragonet.text.source import Span

if TYPE_CHECKING:
    from dragonet.parser.general.forest import Forest
    from dragonet.views.picture import Picture

_MAX_NOTEBOOK_NODES = 300  # a notebook draws unasked, so it must be quick


class AmbiguityWarning(UserWarning):
    """A text has several trees, and `parse` gave the first."""


class _Input:
    """The words of a feed, read as they are needed. The end of the input is there for ever."""

    def __init__(self, stream: TokenStream, terminal_count: int) -> None:
        self.source = stream.source
        self._stream = stream
        self._terminal_count = terminal_count
        self._lookaheads = [stream.read(stream.start)]

    def __getitem__(self, position: int) -> Lookahead:
        lookaheads = self._lookaheads
        while position >= len(lookaheads) and lookaheads[-1].terminal != END:
            lookaheads.append(self._stream.read(lookaheads[-1].after))
        return lookaheads[min(position, len(lookaheads) - 1)]

    def terminals(self) -> Iterator[int]:
        """Up to the end. A token that the grammar lacks has a number that no table has."""
        position = 0
        while (terminal := self[position].terminal) != END:
            yield terminal if 0 < terminal < self._terminal_count else self._terminal_count
            position += 1


def ll_method(bnf: Bnf, scanner: ScannerTables) -> LlMethod:
    table = LlTable(bnf)
    if not table.is_usable:
        from dragonet.parser.ll.conflicts import refusal

        raise refusal(table)
    return LlMethod(make_grammar_data(bnf, scanner), scanner, table.packed)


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


class GeneralMethod:
    def __init__(self, bnf: Bnf, scanner: ScannerTables, name: str) -> None:
        from dragonet.parser.general.parsing import GeneralParser

        self._parser = GeneralParser(bnf, name)
        self._name = name
        self.grammar = make_grammar_data(bnf, scanner)
        self.scanner = scanner
        self.contexts: Contexts | None = None

    def run(
        self, stream: TokenStream, start: str, actions: object, recover: bool
    ) -> Recovered[Any]:
        if recover:
            raise ValueError(f"recover=True needs an LR method or ll1, not {self._name}")
        trees = self.trees(stream, start, actions)
        if ambiguity := trees.ambiguity():
            warnings.warn(f"{ambiguity.span}: {ambiguity.message}", AmbiguityWarning, stacklevel=3)
        return Recovered(next(iter(trees)), ())

    def trees(self, stream: TokenStream, start: str, actions: object) -> Trees[Any]:
        grammar = self.grammar
        lookaheads = _Input(stream, len(grammar.kinds))
        terminals = list(islice(lookaheads.terminals(), MAX_TOKENS + 1))
        if len(terminals) > MAX_TOKENS:
            problem = f"{self._name} is over its limit of {MAX_TOKENS:,} tokens"
            raise over_limit(problem, lookaheads[MAX_TOKENS].token.span)
        unknown = len(grammar.titles)  # No symbol has this number.
        terminals = [t if t < len(grammar.kinds) else unknown for t in terminals]
        try:
            forest = self._parser.forest(terminals, grammar.starts[start])
        except Stuck as stuck:
            raise syntax_error(grammar, lookaheads[stuck.position], stuck.expected) from None
        except ParseError as error:  # A limit, which the text as a whole is over.
            first = lookaheads[0].token.span
            raise ParseError(each._replace(span=first) for each in error.diagnostics) from None
        return Trees(grammar, forest, lookaheads, actions)


class Trees(Generic[Value]):
    """All the trees of one text. They share their parts, and each is made only when asked for."""

    def __init__(
        self, grammar: GrammarData, forest: Forest, lookaheads: _Input, actions: object
    ) -> None:
        self._grammar = grammar
        self._forest = forest
        self._lookaheads = lookaheads
        self._actions = actions

    def count(self) -> int | float:
        """How many there are, without listing them; `math.inf` if a cyclic rule takes part."""
        return self._forest.count()

    def ambiguity(self) -> Diagnostic | None:
        """A warning about a shortest stretch of the text that has several trees, if any has."""
        node = self._forest.ambiguity()
        if node is None:
            return None
        first = self._lookaheads[node.begin].token.span
        end = (
            self._lookaheads[node.end - 1].token.span.end if node.end > node.begin else first.start
        )
        message = f"this {self._forest.bnf.names[node.symbol]} has more than one tree"
        return Diagnostic(message, first._replace(end=end), severity="warning")

    def picture(self) -> Picture:
        """The shared forest, with the methods `dot()` and `svg()`."""
        from dragonet.views.forests import forest_picture

        return forest_picture(self._forest)

    def __repr__(self) -> str:
        return f"<Trees of {self._lookaheads.source.name}>"

    def _repr_svg_(self) -> str | None:
        is_small = len(self._forest.nodes) <= _MAX_NOTEBOOK_NODES
        return self.picture()._repr_svg_() if is_small else None

    def __iter__(self) -> Iterator[Value]:
        for derivation in self._forest.derivations():
            builder = Builder(self._grammar, self._lookaheads.source, self._actions)
            for step in derivation:
                if step < 0:
                    builder.replay([~step])
                else:
                    builder.shift(*self._lookaheads[step][:2])
            yield builder.result()
