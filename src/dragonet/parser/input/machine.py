"""An LR parse under way, as hooks and recovery see it. Each engine implements these operations."""

from collections.abc import Callable
from typing import Any, Protocol

from dragonet.lexer.token import Token
from dragonet.parser.input.streams import Cursor, ScannerStream
from dragonet.parser.lr.tables.stacks import Stack

# What became of a token.
REFUSED, SHIFTED, FINISHED = range(3)


class MachineScanner(Protocol):
    """A fast scanner in the context of a machine, for a hook to read."""

    @property
    def scan(self) -> Callable[[], Token | None]:
        """It gives None, and stays where it is, before a token for the slow path."""

    def back(self) -> None:
        """Return to where the last `scan` began."""

    def seek(self, cursor: Cursor) -> None: ...

    def tell(self) -> Cursor: ...


class Machine(Protocol):
    """One parse under way, in either engine. A token that does not fit changes nothing."""

    @property
    def stack(self) -> Stack: ...

    @property
    def end(self) -> int:
        """Where the last token that was shifted ends."""

    def new_scanner(self, stream: ScannerStream) -> MachineScanner | None: ...

    def parse_fast(self, stream: ScannerStream, cursor: Cursor) -> Cursor:
        """Take ordinary tokens by the fast path, for as long as it applies."""

    def push(self, terminal: int, token: Token, /) -> int:
        """Reduce as the token demands, and shift it. Returns REFUSED, SHIFTED or FINISHED."""

    def reduce_by_default(self) -> None:
        """Make the reductions that no lookahead could change."""

    def discard(self, count: int, /) -> int | None:
        """Pop `count` symbols, and return where the text of the first began, if it had any."""

    def result(self) -> Any: ...
