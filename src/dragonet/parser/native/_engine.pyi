from collections.abc import Callable, Mapping, Sequence
from typing import Any

from dragonet.parser.tree import Places, Token, Tree
from dragonet.text.source import Source, Span

INTERFACE: int

class Program:
    def __new__(
        cls,
        tables: dict[str, Sequence[int]],
        class_count: int,
        mode_count: int,
        kinds: tuple[str, ...],
        rules: tuple[str, ...],
        fields: tuple[Mapping[str, bool], ...],
        names: tuple[str, ...],
        token: type[Token],
        tree: type[Tree],
        span: type[Span],
        no_places: Places,
        /,
    ) -> Program: ...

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
    def state(self) -> int: ...
    @property
    def end(self) -> int: ...
    def rush(
        self, offset: int, modes: list[tuple[int, int, int]], /
    ) -> tuple[int, list[tuple[int, int, int]], bool]:
        """Take tokens for a while. Return where it stopped, and whether it could have gone on."""
    def push(self, terminal: int, start: int, end: int, token: Token, /) -> int: ...
    def settle(self) -> None: ...
    def discard(self, count: int, /) -> int | None: ...
    def result(self) -> Any: ...
    def changed_states(self) -> tuple[int, list[int]]:
        """How many states are as they were at the last call, and those above them."""
