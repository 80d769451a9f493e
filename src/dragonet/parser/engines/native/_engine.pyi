from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from dragonet.lexer.token import Token
from dragonet.parser.trees.tree import Tree
from dragonet.text.source import Source

INTERFACE: int
CAN_DEFER: int

# From the bottom of the stack, each mode with the start and the end of the token that pushed it.
FlatModes: TypeAlias = tuple[tuple[int, int, int], ...]

def children(tree: Tree, /) -> list[Any]:
    """Those of any tree. A packed one is given them first, and their places."""

def on_collection(phase: str, facts: dict[str, int], /) -> None:
    """Before a full collection of cycles, show the collector all trees and tokens."""

def stop_deferring() -> None:
    """Show them to it now, and each new one as it is made."""

def build_lark_values(
    builder: Any, forest: Any, node: int, text_or_tokens: Any, line_starts: bytes, /
) -> list[Any]:
    """Those of a node's first tree: one for a symbol, and several for part of a right side."""

class Earley:
    """See `Scott` in parser/general/scott.py. Past a limit of packings it raises OverflowError."""

    def __new__(cls, arrays: dict[str, Any], ranking: int, /) -> Earley: ...
    def parse_tokens(
        self, start: int, kinds: Iterable[int], limit: int = ..., more_per_token: int = 0, /
    ) -> Forest | tuple[int, list[tuple[int, int]]]: ...
    def parse_text(
        self,
        start: int,
        text: str | bytes,
        matcher: Matcher,
        contexts: Sequence[int],
        ignored: Sequence[int],
        shorter_ends: Callable[[int, int, int], list[int]] | None,
        /,
    ) -> Forest | tuple[int, list[tuple[int, int]]]: ...

class Forest:
    """See `RankedForest` in parser/general/ranking.py. Bytes hold an array of C ints."""

    root: int
    is_cyclic: bool
    size: int  # how many packings the parser made, useless ones included
    def derivation(self, limit: int, /) -> bytes:
        """The first one, or a part of it that is longer than `limit`."""
    def reached(self) -> bytes: ...
    def ambiguous(self) -> bytes: ...
    def label(self, node: int, /) -> tuple[int, int, int]: ...
    def is_plain(self, node: int, /) -> bool:
        """Whether it has one tree, of which no other node has a part as its child."""
    def packings(self, node: int, /) -> list[tuple[int, int, int]]: ...
    def lexeme(self, number: int, /) -> tuple[int, int, int]: ...

class LarkBuilder:
    """See `TreeBuilder` in lark/building.py."""

    def __new__(
        cls,
        token_class: type[str],
        tree_class: type,
        meta_class: type,
        spare_class: type,
        types: tuple[str, ...],
        shapes: tuple[tuple[Any, ...], ...],
        has_positions: bool,
        position_filter: Callable[[Any], bool] | None,
        shares_children: bool,
        /,
    ) -> LarkBuilder: ...
    def apply(self, rule: int, values: Iterable[Any], /) -> Any: ...

class LarkLexer:
    """See `Lexer` in lark/lexing.py."""

    def __new__(
        cls,
        builder: LarkBuilder,
        matcher: Matcher,
        traits: Sequence[int],
        callbacks: tuple[Callable[[Any], Any] | None, ...],
        keyworded: frozenset[Any],
        last_key: int,
        /,
    ) -> LarkLexer: ...
    def scan(self, context: int, lexer_state: Any, text: str | bytes, end: int, /) -> Any:
        """The next token, or None if nothing matches."""

class LarkParser:
    """See `LalrParser` in lark/lalr.py. A parse gives the verdict on its last token, and that."""

    def __new__(
        cls,
        builder: LarkBuilder,
        tables: dict[str, Any],
        token_sets: bytes,
        numbers: dict[str, int],
        converters: tuple[Callable[[Any], Any] | None, ...],
        /,
    ) -> LarkParser: ...
    def parse_text(
        self,
        states: list[int],
        values: list[Any],
        end_state: int,
        lexer: LarkLexer,
        lexer_state: Any,
        text: str | bytes,
        end: int,
        indenter: tuple[bytes, int, int, int] | None,
        /,
    ) -> tuple[int, Any]: ...
    def parse_stream(
        self, states: list[int], values: list[Any], tokens: Iterator[Any], /
    ) -> tuple[int, Any]: ...
    def feed(self, states: list[int], values: list[Any], token: Any, end_state: int, /) -> int: ...

class Matcher:
    def __new__(
        cls,
        nodes: Sequence[int],
        looks: Sequence[int],
        entries: Sequence[int],
        class_size: int,
        is_bytes: bool,
        fallbacks: tuple[Callable[..., Any] | None, ...],
        read_page: Callable[[int], tuple[Sequence[int], bytes]],
        read_context: Callable[[int], tuple[Sequence[int], Sequence[int], bool]],
        match_plainly: Callable[..., Any],
        /,
    ) -> Matcher: ...
    def match(
        self, context: int, text: str | bytes, position: int, end: int, /
    ) -> tuple[int, int, int] | None: ...

class Program:
    def __new__(
        cls,
        tables: dict[str, Any],
        class_count: int,
        mode_count: int,
        kinds: tuple[str, ...],
        rules: tuple[str, ...],
        fields: tuple[Mapping[str, bool], ...],
        names: tuple[str, ...],
        /,
    ) -> Program: ...

class Scanner:
    def __new__(cls, program: Program, source: Source, text: str, /) -> Scanner: ...
    def seek(self, offset: int, modes: FlatModes, /) -> None: ...
    def tell(self) -> tuple[int, FlatModes]: ...
    def back(self) -> None:
        """Return to where the last `Machine.scan` began."""
    def __iter__(self) -> Scanner: ...
    def __next__(self) -> Token:
        """The next token in no context. It stops before any for the slow path."""

class Machine:
    def __new__(
        cls,
        program: Program,
        source: Source,
        text: str,
        state: int,
        find_action: Callable[[int], tuple[Any, ...] | None] | None,
        converters: tuple[Callable[..., Any] | None, ...],
        /,
    ) -> Machine: ...
    @property
    def end(self) -> int: ...
    def parse_fast(self, scanner: Scanner, /) -> bool:
        """Take tokens for a while, and say whether it could have gone on."""
    def scan(self, scanner: Scanner, /) -> Token | None:
        """The next token in this machine's context. Before one for the slow path, it stays put."""
    def push(self, terminal: int, token: Token, /) -> int: ...
    def reduce_by_default(self) -> None: ...
    def discard(self, count: int, /) -> int | None: ...
    def result(self) -> Any: ...
    def changed_states(self) -> tuple[int, list[int]]:
        """How many states are as they were at the last call, and those above them."""
