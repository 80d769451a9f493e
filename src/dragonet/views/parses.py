"""A parse shown step by step, by any method: its trace, and its derivations."""

from collections.abc import Iterable, Iterator
from functools import cached_property, partial

from dragonet.grammar.bnf import END, Bnf
from dragonet.lexer.token import BadToken, Token
from dragonet.parser.api import Parser
from dragonet.parser.compiling import read_bnf
from dragonet.parser.derivation import Derivation, Stuck, derivation_tree, sentential_forms
from dragonet.parser.general.parsing import GeneralParser
from dragonet.parser.ll import stack as ll_stack
from dragonet.parser.ll.table import LlTable
from dragonet.parser.lr import trace as lr_trace
from dragonet.parser.lr.builder import Builder, method_for
from dragonet.parser.lr.tables.table import LrTable
from dragonet.parser.methods import LR_METHODS
from dragonet.parser.specification import Specification
from dragonet.text.errors import DragonetError, ParseError
from dragonet.text.source import Source
from dragonet.views import general_parsing, ll, lr
from dragonet.views.table import Table

MAX_DERIVATION = 5_000  # tokens and productions; the text grows as the square


class TracedParse:
    def __init__(
        self,
        parser: Parser,
        grammar: Source,
        text: Source,
        start: str | None = None,
        notation: str | None = None,
    ) -> None:
        """`parser` is that of `grammar`. Raises `DragonetError` if `text` is not all tokens."""
        starts = parser._specification.starts
        self._bnf = bnf = read_bnf(Specification(grammar, notation, parser.method, None, starts))
        self._method = parser.method
        self._parse = partial(parser.parse, text, start=start)
        self._start = bnf.numbers[start] if start else bnf.starts[0]
        in_context = bnf.grammar.contextual and parser.method in LR_METHODS
        tokens = self._tokens_in_context() if in_context else parser.tokens(text)
        self.tokens = list(_before_end(bnf, tokens))
        self._kinds = [bnf.numbers[token.kind] for token in self.tokens]

    def _tokens_in_context(self) -> list[Token]:
        """Only a parse can tell what they are. They end with the first that is wrong."""
        seen: list[Token] = []

        def record(tokens: Iterator[Token]) -> Iterator[Token]:
            for token in tokens:
                seen.append(token)
                yield token

        try:
            self._parse(hook=record)
        except ParseError:
            if seen and isinstance(seen[-1], BadToken):
                raise
        return seen

    @cached_property
    def _parser(self) -> LlTable | LrTable | GeneralParser:
        if self._method in LR_METHODS:
            return Builder(self._bnf).table(method_for(self._bnf.grammar, self._method))
        if self._method == "ll1":
            return LlTable(self._bnf)
        return GeneralParser(self._bnf, self._method)

    def trace(self) -> Table:
        """Up to acceptance, or to the first error."""
        kinds, start = self._kinds, self._start
        match parser := self._parser:
            case LlTable():
                return ll.trace_table(parser, kinds, start)
            case LrTable():
                return lr.trace_table(parser, kinds, lr_trace.steps(parser, kinds, start))
            case GeneralParser():
                return general_parsing.trace_table(parser, kinds, start)

    def derivation(self, *, leftmost: bool) -> list[str]:
        """The sentential forms, from the start symbol on. Raises `ParseError`."""
        try:
            steps = self.steps()
        except Stuck:
            self._parse()  # which words the error
            raise
        if len(steps) > MAX_DERIVATION:
            raise DragonetError(
                f"the tree has {len(steps):,} nodes; a derivation is shown for up to "
                f"{MAX_DERIVATION:,}"
            )
        tree = derivation_tree(self._bnf, steps, self._kinds)
        return [self._bnf.spell(form) for form in sentential_forms(tree, leftmost=leftmost)]

    def steps(self) -> Derivation:
        kinds, start = self._kinds, self._start
        match parser := self._parser:
            case LlTable():
                return ll_stack.derivation(parser.packed, kinds, start)
            case LrTable():
                return lr_trace.derivation(parser, kinds, start)
            case GeneralParser():
                return next(parser.forest(kinds, start).derivations())


def _before_end(bnf: Bnf, tokens: Iterable[Token]) -> Iterator[Token]:
    terminals = {each.kind or name: each for name, each in bnf.grammar.terminals.items()}
    for token in tokens:
        terminal = terminals.get(token.kind)
        if terminal is None:
            raise ParseError(f"the grammar has no token {token.kind}", token.span)
        if terminal.number == END:
            break
        yield token
