"""One parse by GLR, Earley or CYK: the builder replays the derivations in the forest."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, Generic

from dragonet.grammar.bnf import Bnf
from dragonet.lexer.tables.model import ScannerTables
from dragonet.parser.derivation import Stuck
from dragonet.parser.general.chart import MAX_TOKENS, over_limit
from dragonet.parser.general.forest import Forest
from dragonet.parser.general.parsing import GeneralParser
from dragonet.parser.grammar_data import END, GrammarData
from dragonet.parser.input.contexts import Contexts
from dragonet.parser.input.streams import Lookahead, TokenStream, read_all
from dragonet.parser.interface import Recovered, Value
from dragonet.parser.recovery.messages import syntax_error
from dragonet.parser.trees.builder import Builder
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import ParseError

if TYPE_CHECKING:
    from dragonet.views.picture import Picture

_MAX_NOTEBOOK_NODES = 300  # a notebook draws unasked, so it must be quick


class AmbiguityWarning(UserWarning):
    """A text has several trees, and `parse` gave the first."""


class GeneralMethod:
    def __init__(self, grammar: GrammarData, scanner: ScannerTables, bnf: Bnf, name: str) -> None:
        self._parser = GeneralParser(bnf, name)
        self._name = name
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
        grammar = self.grammar
        tokens: list[Lookahead] = []
        for each in read_all(stream):
            tokens.append(each)
            if each.terminal == END:
                break
            if len(tokens) > MAX_TOKENS:
                problem = f"{self._name} is over its limit of {MAX_TOKENS:,} tokens"
                raise over_limit(problem, each.token.span)
        unknown = len(grammar.titles)  # No symbol has this number.
        terminals = [t if 0 < t < len(grammar.kinds) else unknown for t, _, _ in tokens[:-1]]
        tokens.append(tokens[-1])  # A grammar that names the end of input reads past it.
        try:
            forest = self._parser.forest(terminals, grammar.starts[start])
        except Stuck as stuck:
            raise syntax_error(grammar, tokens[stuck.position], stuck.expected) from None
        except ParseError as error:  # A limit, which the text as a whole is over.
            first = tokens[0].token.span
            raise ParseError(each._replace(span=first) for each in error.diagnostics) from None
        return Trees(forest, tokens, lambda: Builder(grammar, stream.source, actions))


class Trees(Generic[Value]):
    """All the trees of one text. They share their parts, and each is made only when asked for."""

    def __init__(self, forest: Forest, tokens: list[Lookahead], new: Callable[[], Builder]) -> None:
        self._forest = forest
        self._tokens = tokens
        self._new_builder = new

    def count(self) -> int | float:
        """How many there are, without listing them; `math.inf` if a cyclic rule takes part."""
        return self._forest.count()

    def ambiguity(self) -> Diagnostic | None:
        """A warning about a shortest stretch of the text that has several trees, if any has."""
        node = self._forest.ambiguity()
        if node is None:
            return None
        first = self._tokens[node.begin].token.span
        end = self._tokens[node.end - 1].token.span.end if node.end > node.begin else first.start
        message = f"this {self._forest.bnf.names[node.symbol]} has more than one tree"
        return Diagnostic(message, first._replace(end=end), severity="warning")

    def picture(self) -> Picture:
        """The shared forest, with the methods `dot()` and `svg()`."""
        from dragonet.views.forests import forest_picture

        return forest_picture(self._forest)

    def __repr__(self) -> str:
        return f"<Trees of {self._tokens[-1].token.span.source.name}>"

    def _repr_svg_(self) -> str | None:
        is_small = len(self._forest.nodes) <= _MAX_NOTEBOOK_NODES
        return self.picture()._repr_svg_() if is_small else None

    def __iter__(self) -> Iterator[Value]:
        for derivation in self._forest.derivations():
            builder = self._new_builder()
            for step in derivation:
                if step < 0:
                    builder.replay([~step])
                else:
                    builder.shift(*self._tokens[step][:2])
            yield builder.result()
