"""What a language gives to Dragonet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Protocol

if TYPE_CHECKING:
    from dragonet.lir.model import Program
    from dragonet.text.source import Source


class Language(Protocol):
    """A front end: a module or other object that an entry point of `dragonet.languages` names.

    These four members are enough to run a program. The optional ones, such as `check` and
    `format_source`, are listed under "Adding a language" in the manual's page on the architecture.
    """

    @property
    def name(self) -> str:
        """What messages and editors call the language."""

    @property
    def endings(self) -> Sequence[str]:
        """Those of its files, in lower case and with their dots. The usual one comes first."""

    def parse(self, source: Source, /) -> Any:
        """A syntax tree of any kind. Raises `DragonetError` if the text is wrong."""

    def lower(self, tree: Any, /) -> Program:
        """The tree as LIR. Raises `DragonetError` if the program is wrong."""
