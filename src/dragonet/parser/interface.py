"""What every parser can do, be it a `Parser` or a generated module, whatever its method."""

import warnings
from collections.abc import Iterator
from functools import cached_property
from typing import Any, Generic, Literal, NamedTuple, Protocol, TypedDict, TypeVar, Unpack, overload

from dragonet.lexer.automata import automaton_for
from dragonet.lexer.scanner import Automaton
from dragonet.lexer.tables.model import SKIP, ScannerTables
from dragonet.lexer.token import BadToken, Token
from dragonet.parser.grammar_data import GrammarData
from dragonet.parser.input.contexts import Contexts
from dragonet.parser.input.streams import FastScanner, Hook, ScannerStream, TokenStream
from dragonet.parser.trees.action_names import ActionNames
from dragonet.parser.trees.tree import Tree
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import ParseError
from dragonet.text.source import Input, as_source

Value = TypeVar("Value")


class Recovered(NamedTuple, Generic[Value]):
    """What a parse with `recover=True` gives."""

    tree: Value  # or the value of the actions
    errors: tuple[Diagnostic, ...]


class Method(Protocol):
    """A method of parsing, made ready for one grammar."""

    grammar: GrammarData
    scanner: ScannerTables
    contexts: Contexts | None  # None without `%contextual`

    def run(
        self, stream: TokenStream, start: str, actions: object, recover: bool
    ) -> Recovered[Any]: ...


class Options(TypedDict, total=False):
    """The arguments of a parse that have no bearing on the type of its result."""

    start: str | None
    hook: Hook | None


class BaseParser:
    def __init__(self, method: Method) -> None:
        self._method = method
        self._automaton = automaton_for(method.scanner)
        self._scan_fast: FastScanner | None = getattr(method, "scan_fast", None)
        self._action_names = ActionNames(method.grammar.action_names)

    @overload
    def parse(
        self,
        text: Input,
        *,
        actions: None = None,
        recover: Literal[False] = False,
        **rest: Unpack[Options],
    ) -> Tree | Token: ...

    @overload
    def parse(
        self, text: Input, *, actions: None = None, recover: Literal[True], **rest: Unpack[Options]
    ) -> Recovered[Tree | Token]: ...

    @overload
    def parse(
        self, text: Input, *, actions: object, recover: Literal[True], **rest: Unpack[Options]
    ) -> Recovered[Any]: ...

    @overload
    def parse(
        self, text: Input, *, actions: object = None, recover: bool = False, **rest: Unpack[Options]
    ) -> Any: ...

    def parse(
        self,
        text: Input,
        *,
        actions: object = None,
        start: str | None = None,
        hook: Hook | None = None,
        recover: bool = False,
    ) -> Any:
        """The tree of `text`. Raises `ParseError` at the first error.

        `text` is a string, bytes, an open file or a `Source`.
        `actions` has a method for each rule or token that is to become a value of your own.
        `start` is one of the grammar's start rules. `hook` takes the iterator of tokens and gives
        the tokens to parse. With `recover`, the result is the pair of the tree and all errors.
        """
        self._check_names(actions)
        result = self._method.run(self._stream(text, hook), self._start(start), actions, recover)
        return result if recover else result.tree

    def tokens(
        self, text: Input, errors: list[Diagnostic] | None = None, *, skipped: bool = False
    ) -> Iterator[Token]:
        """The tokens of `text`, with no regard to the grammar's rules.

        Text that is no token raises `ParseError`, unless there is a list of `errors` for it; then
        it has the kind `error`. With `skipped`, spaces and comments come too, of the kind `skip`.
        """
        source = as_source(text)
        if skipped:
            stream = ScannerStream(self._automaton_with_skips, source)
        else:
            stream = ScannerStream(self._automaton, source, None, self._scan_fast)
        for token in stream.tokens():
            if isinstance(token, BadToken):
                if errors is None:
                    raise ParseError([token.diagnostic])
                errors.append(token.diagnostic)
            yield token

    @cached_property
    def _automaton_with_skips(self) -> Automaton:
        tables = self._method.scanner
        kinds = [len(tables.kind_names) if kind == SKIP else kind for kind in tables.kinds]
        return automaton_for(tables._replace(kinds=kinds, kind_names=[*tables.kind_names, "skip"]))

    def _check_names(self, actions: object) -> None:
        if actions is not None:
            for message in self._action_names.warnings(actions):
                warnings.warn(message, stacklevel=3)

    def _stream(self, text: Input, hook: Hook | None) -> TokenStream:
        stream = ScannerStream(
            self._automaton, as_source(text), self._method.contexts, self._scan_fast
        )
        if hook is None:
            return stream
        from dragonet.parser.input.hooks import HookStream

        return HookStream(stream, hook, self._method.grammar.kinds)

    def _start(self, start: str | None) -> str:
        starts = self._method.grammar.starts
        if start is not None and start not in starts:
            known = ", ".join(starts)
            raise ValueError(f"{start!r} is not a start rule; name it in %start, which has {known}")
        return start or next(iter(starts))
