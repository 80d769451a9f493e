"""LL(1), GLR, Earley and CYK behind `Parser`: each finds a derivation for the builder to replay."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any, Generic

from dragonet.grammar.bnf import Bnf, members
from dragonet.lexer.tables.model import ScannerTables
from dragonet.parser.blueprint import END, MAX_ENDS, Blueprint
from dragonet.parser.compiling import make_blueprint
from dragonet.parser.general.chart import MAX_TOKENS, Stuck, over_limit
from dragonet.parser.input.contexts import Contexts
from dragonet.parser.input.feeds import Feed, Word
from dragonet.parser.interface import Recovered, Value
from dragonet.parser.ll.stack import LlParser, PackedLlTable, find_markers
from dragonet.parser.ll.table import LlTable
from dragonet.parser.recovery.messages import endless_input, syntax_error
from dragonet.parser.trees.builder import Builder
from dragonet.parser.trees.tree import InsertedToken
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

    def __init__(self, feed: Feed, terminal_count: int) -> None:
        self.source = feed.source
        self._feed = feed
        self._terminal_count = terminal_count
        self._words = [feed.read(feed.start)]

    def __getitem__(self, position: int) -> Word:
        words = self._words
        while position >= len(words) and words[-1].terminal != END:
            words.append(self._feed.read(words[-1].after))
        return words[min(position, len(words) - 1)]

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
    return LlMethod(make_blueprint(bnf, scanner), scanner, table.packed)


class LlMethod:
    def __init__(self, blueprint: Blueprint, scanner: ScannerTables, table: PackedLlTable) -> None:
        self._table = table
        self._markers = find_markers(table)
        self.blueprint = blueprint
        self.scanner = scanner
        self.contexts: Contexts | None = None

    def run(self, feed: Feed, start: str, actions: object, recover: bool) -> Recovered[Any]:
        blueprint = self.blueprint
        builder = Builder(blueprint, feed.source, actions)
        errors: list[Diagnostic] = []
        cursor = after = feed.start  # around the lookahead
        word: Word

        def terminals() -> Iterator[int]:
            nonlocal cursor, word, after
            stranger = len(blueprint.titles)  # No symbol has this number.
            while True:
                cursor = after
                terminal, _, after = word = feed.read(cursor)
                parser.synchronises = not word.token.text  # A hook made it from the layout.
                yield terminal if 0 <= terminal < len(blueprint.kinds) else stranger

        goal = blueprint.starts[start]
        parser = LlParser(self._table, terminals(), goal, recover=recover, markers=self._markers)
        ends = 0
        for move, subject, _ in parser.moves():
            if move == "match":
                if (ends := ends + (subject == END)) >= MAX_ENDS:
                    raise ParseError([*errors, endless_input(word)])
                builder.shift(subject, word.token)
            elif move == "reduce":
                builder.replay([subject])
            elif move == "insert":
                place = Span(feed.source, builder.end, builder.end)
                kind, text = blueprint.kinds[subject], blueprint.samples[subject]
                builder.shift(subject, InsertedToken(kind, text, place))
            elif move == "error":
                error = syntax_error(blueprint, word, list(members(subject)))
                if not recover:
                    raise error
                errors += error.diagnostics
                if feed.note_error(cursor):
                    after, parser.lookahead = cursor, None
        return Recovered(builder.result(), tuple(errors))


class GeneralMethod:
    def __init__(self, bnf: Bnf, scanner: ScannerTables, name: str) -> None:
        from dragonet.parser.general.parsing import GeneralParser

        self._parser = GeneralParser(bnf, name)
        self._name = name
        self.blueprint = make_blueprint(bnf, scanner)
        self.scanner = scanner
        self.contexts: Contexts | None = None

    def run(self, feed: Feed, start: str, actions: object, recover: bool) -> Recovered[Any]:
        if recover:
            raise ValueError(f"recover=True needs an LR method or ll1, not {self._name}")
        trees = self.trees(feed, start, actions)
        if ambiguity := trees.ambiguity():
            warnings.warn(f"{ambiguity.span}: {ambiguity.message}", AmbiguityWarning, stacklevel=3)
        return Recovered(next(iter(trees)), ())

    def trees(self, feed: Feed, start: str, actions: object) -> Trees[Any]:
        blueprint = self.blueprint
        words = _Input(feed, len(blueprint.kinds))
        terminals = list(islice(words.terminals(), MAX_TOKENS + 1))
        if len(terminals) > MAX_TOKENS:
            problem = f"{self._name} is over its limit of {MAX_TOKENS:,} tokens"
            raise over_limit(problem, words[MAX_TOKENS].token.span)
        stranger = len(blueprint.titles)  # No symbol has this number.
        terminals = [t if t < len(blueprint.kinds) else stranger for t in terminals]
        try:
            forest = self._parser.forest(terminals, blueprint.starts[start])
        except Stuck as stuck:
            raise syntax_error(blueprint, words[stuck.position], stuck.expected) from None
        except ParseError as error:  # A limit, which the text as a whole is over.
            first = words[0].token.span
            raise ParseError(each._replace(span=first) for each in error.diagnostics) from None
        return Trees(blueprint, forest, words, actions)


class Trees(Generic[Value]):
    """All the trees of one text. They share their parts, and each is made only when asked for."""

    def __init__(
        self, blueprint: Blueprint, forest: Forest, words: _Input, actions: object
    ) -> None:
        self._blueprint = blueprint
        self._forest = forest
        self._words = words
        self._actions = actions

    def count(self) -> int | float:
        """How many there are, without listing them; `math.inf` if a cyclic rule takes part."""
        return self._forest.count()

    def ambiguity(self) -> Diagnostic | None:
        """A warning about a shortest stretch of the text that has several trees, if any has."""
        node = self._forest.ambiguity()
        if node is None:
            return None
        first = self._words[node.begin].token.span
        end = self._words[node.end - 1].token.span.end if node.end > node.begin else first.start
        message = f"this {self._forest.bnf.names[node.symbol]} has more than one tree"
        return Diagnostic(message, first._replace(end=end), severity="warning")

    def picture(self) -> Picture:
        """The shared forest, with the methods `dot()` and `svg()`."""
        from dragonet.views.forests import forest_picture

        return forest_picture(self._forest)

    def __repr__(self) -> str:
        return f"<Trees of {self._words.source.name}>"

    def _repr_svg_(self) -> str | None:
        is_small = len(self._forest.nodes) <= _MAX_NOTEBOOK_NODES
        return self.picture()._repr_svg_() if is_small else None

    def __iter__(self) -> Iterator[Value]:
        for derivation in self._forest.derivations():
            builder = Builder(self._blueprint, self._words.source, self._actions)
            for step in derivation:
                if step < 0:
                    builder.replay([~step])
                else:
                    builder.shift(*self._words[step][:2])
            yield builder.result()
