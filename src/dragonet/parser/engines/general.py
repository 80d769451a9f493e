"""One parse by GLR, Earley or CYK: the builder replays the derivations in the forest."""

from __future__ import annotations

import warnings
from array import array
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import groupby, islice
from types import ModuleType
from typing import TYPE_CHECKING, Any, Generic

from dragonet.grammar.bnf import Bnf
from dragonet.lexer.tables.model import ScannerTables
from dragonet.parser.derivation import Stuck
from dragonet.parser.general.forest import Forest
from dragonet.parser.general.native import NativeForest
from dragonet.parser.general.parsing import GeneralParser
from dragonet.parser.grammar_data import END, GrammarData
from dragonet.parser.input.contexts import Contexts
from dragonet.parser.input.streams import Cursor, Lookahead, ScannerStream, TokenStream
from dragonet.parser.interface import Recovered, Value
from dragonet.parser.recovery.messages import syntax_error
from dragonet.parser.trees.builder import Builder
from dragonet.parser.trees.tree import make_token
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import ParseError

if TYPE_CHECKING:
    from dragonet.views.picture import Picture

_MAX_NOTEBOOK_NODES = 300  # a notebook draws unasked, so it must be quick


class AmbiguityWarning(UserWarning):
    """A text has several trees, and `parse` gave the first."""


class GeneralMethod:
    def __init__(
        self,
        grammar: GrammarData,
        scanner: ScannerTables,
        bnf: Bnf,
        name: str,
        extension: ModuleType | None = None,
    ) -> None:
        self._parser = GeneralParser(bnf, name)
        self._native = self._parser.native(extension) if extension else None
        self._name = name
        self.engine = "native" if extension else "python"
        self.grammar = grammar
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
        grammar, parser, symbol = self.grammar, self._parser, self.grammar.starts[start]
        tokens = _Tokens(grammar, stream, actions)
        kinds = tokens.terminals
        try:
            with tokens.placing_limits():
                if self._native is None:
                    forest = parser.forest(kinds, symbol)
                    return Trees(parser.bnf, tokens, None, lambda: forest)
                found = self._native.parse(kinds, symbol)
        except Stuck as stuck:
            raise syntax_error(grammar, tokens[stuck.position], stuck.expected) from None
        return Trees(
            parser.bnf, tokens, found, lambda: parser.forest_of(found.chart(), kinds, symbol)
        )


class _Tokens:
    """The whole input. A token that the scanner takes without trouble is kept as three numbers."""

    def __init__(self, grammar: GrammarData, stream: TokenStream, actions: object) -> None:
        self._grammar, self._actions = grammar, actions
        self.source = stream.source
        self.terminals, self._starts, self._ends = array("i"), array("q"), array("q")
        self._rest: list[Lookahead] = []
        unknown = len(grammar.titles)  # No symbol has this number.
        cursor = self._scan(stream) if isinstance(stream, ScannerStream) else stream.start
        while (ahead := stream.read(cursor)).terminal != END:
            is_known = 0 < ahead.terminal < len(grammar.kinds)
            self.terminals.append(ahead.terminal if is_known else unknown)
            self._rest.append(ahead)
            cursor = ahead.after
        self._rest += ahead, ahead  # A grammar that names the end of input reads past it.

    def _scan(self, stream: ScannerStream) -> Cursor:
        count = len(self._grammar.kinds)
        for terminal, start, end in stream.scanner.tokens(*stream.start):
            if not 0 < terminal < count:
                return start, stream.scanner.modes
            self.terminals.append(terminal)
            self._starts.append(start)
            self._ends.append(end)
        return len(self.source.text), stream.scanner.modes

    def __getitem__(self, position: int) -> Lookahead:
        if position >= len(self._starts):
            return self._rest[position - len(self._starts)]
        terminal, start, end = (a[position] for a in (self.terminals, self._starts, self._ends))
        token = make_token(self._grammar.kinds[terminal], self.source, start, end)
        return Lookahead(terminal, token, None)

    @contextmanager
    def placing_limits(self) -> Iterator[None]:
        """The text as a whole is over a limit, so the error is at its first token."""
        try:
            yield
        except ParseError as error:
            first = self[0].token.span
            raise ParseError(each._replace(span=first) for each in error.diagnostics) from None

    def build(self, derivation: Iterable[int]) -> Any:
        builder = Builder(self._grammar, self.source, self._actions)
        terminals, starts, ends, scanned = self.terminals, self._starts, self._ends, len(self._ends)
        for is_scanned, steps in groupby(derivation, scanned.__gt__):
            if is_scanned:
                builder.replay(~s if s < 0 else (terminals[s], starts[s], ends[s]) for s in steps)
            else:
                for step in steps:
                    builder.shift(*self[step][:2])
        return builder.result()


class Trees(Generic[Value]):
    """All the trees of one text. They share their parts, and each is made only when asked for."""

    def __init__(
        self, bnf: Bnf, tokens: _Tokens, native: NativeForest | None, forest: Callable[[], Forest]
    ) -> None:
        self._bnf, self._tokens, self._make_forest = bnf, tokens, forest
        self._native = native if native and native.is_ranked else None
        self._preferred: list[int] | None = None  # the first derivation, if Lark's ranking chose it

    @cached_property
    def _forest(self) -> Forest:
        with self._tokens.placing_limits():
            return self._make_forest()

    def count(self) -> int | float:
        """How many there are, without listing them; `math.inf` if a cyclic rule takes part."""
        return 1 if self._native and not self._native.is_ambiguous else self._forest.count()

    def ambiguity(self) -> Diagnostic | None:
        """A warning about a shortest stretch of the text that has several trees, if any has."""
        node = (self._native or self._forest).ambiguity()
        if node is None:
            return None
        first = self._tokens[node.begin].token.span
        end = self._tokens[node.end - 1].token.span.end if node.end > node.begin else first.start
        message = f"this {self._bnf.names[node.symbol]} has more than one tree"
        return Diagnostic(message, first._replace(end=end), severity="warning")

    def picture(self) -> Picture:
        """The shared forest, with the methods `dot()` and `svg()`."""
        from dragonet.views.forests import forest_picture

        return forest_picture(self._forest)

    def __repr__(self) -> str:
        return f"<Trees of {self._tokens.source.name}>"

    def _repr_svg_(self) -> str | None:
        is_short = len(self._tokens.terminals) <= _MAX_NOTEBOOK_NODES
        is_small = is_short and len(self._forest.nodes) <= _MAX_NOTEBOOK_NODES
        return self.picture()._repr_svg_() if is_small else None

    def __iter__(self) -> Iterator[Value]:
        if self._preferred:
            yield self._tokens.build(self._preferred)
            others = map(list, self._forest.derivations())
            yield from (self._tokens.build(each) for each in others if each != self._preferred)
            return
        if self._native:
            yield self._tokens.build(self._native.derivation())
            if not self._native.is_ambiguous:
                return
        for derivation in islice(self._forest.derivations(), bool(self._native), None):
            yield self._tokens.build(derivation)
