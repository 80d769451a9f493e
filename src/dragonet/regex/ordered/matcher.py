"""The first of several patterns that matches at a position, by way of `re`.

The native engine gives the same answers from an automaton; see `native_matcher`.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from importlib import import_module
from itertools import groupby
from typing import Any, NamedTuple

# Groups that are named or referred to, and flags for the whole pattern, cannot be in a union.
_STANDS_ALONE = re.compile(r"\\[1-9g]|\(\?(?![:=!#>]|<[=!]|[-a-z]+:)")


class Context(NamedTuple):
    terminals: tuple[int, ...]  # in the order in which they are tried
    keywords: tuple[tuple[int, int], ...] = ()  # a terminal, and the context of its keywords
    is_whole: bool = False  # a match must reach the end


class Matcher:
    """Terminal `t` is `patterns[t]`, a regular expression with its flags. It can be pickled.

    Context `t` has the terminal `t` alone. For bytes, the patterns are encoded as Latin-1.
    Threads may match at the same time, but only one may add contexts.
    """

    def __init__(
        self, patterns: Iterable[tuple[str, int]], is_bytes: bool = False, use_regex: bool = False
    ) -> None:
        self.patterns = list(patterns)
        self.is_bytes, self.use_regex = is_bytes, use_regex
        self.contexts = [Context((terminal,)) for terminal in range(len(self.patterns))]
        self.nfa: Any = None  # `native_matcher` keeps its work here, so that a pickle has it
        self._numbers = {context: number for number, context in enumerate(self.contexts)}
        self._unions: dict[int, list[tuple[re.Pattern[Any], int | None]]] = {}

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_unions": {}}

    def context(
        self, terminals: Iterable[int], keywords: Mapping[int, Sequence[int]] | None = None
    ) -> int:
        """The number of a context. `keywords` has the literals that may retype each terminal."""
        retyping = tuple(
            (terminal, self._number(Context(tuple(literals), is_whole=True)))
            for terminal, literals in (keywords or {}).items()
        )
        return self._number(Context(tuple(terminals), retyping))

    def match(
        self, context: int, text: str | bytes, position: int, end: int, /
    ) -> tuple[int, int, int] | None:
        """The first terminal that matches in `text[:end]`, the end of the match, and its kind.

        The kind is the first of the terminal's keywords that equals the match, or the terminal.
        """
        _, keywords, is_whole = self.contexts[context]
        for union, terminal in self._unions.get(context) or self._compile_context(context):
            if found := (union.fullmatch if is_whole else union.match)(text, position, end):
                if terminal is None:
                    terminal = int((found.lastgroup or "")[1:])
                end = found.end()
                for owner, literals in keywords:
                    if owner == terminal and (word := self.match(literals, text, position, end)):
                        return terminal, end, word[0]
                return terminal, end, terminal
        return None

    def compile(self, pattern: str, flags: int) -> re.Pattern[Any]:
        source: Any = pattern.encode("latin-1") if self.is_bytes else pattern
        module = import_module("regex") if self.use_regex else re
        compiled: re.Pattern[Any] = module.compile(source, flags)
        return compiled

    def _number(self, context: Context) -> int:
        if context not in self._numbers:
            self._numbers[context] = len(self.contexts)
            self.contexts.append(context)
        return self._numbers[context]

    def _compile_context(self, context: int) -> list[tuple[re.Pattern[Any], int | None]]:
        """Join neighbours into one pattern, in which an empty group names each terminal."""

        def joins(terminal: int) -> tuple[int, int]:
            pattern, flags = self.patterns[terminal]
            return flags, terminal if flags & re.VERBOSE or _STANDS_ALONE.search(pattern) else -1

        unions: list[tuple[re.Pattern[Any], int | None]] = []
        for (flags, _), group in groupby(self.contexts[context].terminals, joins):
            first, *others = terminals = list(group)
            if others:
                union = "|".join(f"(?:{self.patterns[t][0]})(?P<t{t}>)" for t in terminals)
                unions.append((self.compile(union, flags), None))
            else:
                unions.append((self.compile(*self.patterns[first]), first))
        self._unions[context] = unions
        return unions
