"""`Regex` and `Match`: searching, automata and questions about languages behind one class."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from dragonet.regex.automata import decision
from dragonet.regex.automata.dfa import Dfa, determinise
from dragonet.regex.automata.minimization import minimise
from dragonet.regex.automata.nfa import LimitError
from dragonet.regex.automata.thompson import thompson
from dragonet.regex.derivatives.posix import PosixMatcher, group_spans
from dragonet.regex.derivatives.values import Value, env
from dragonet.regex.search import Searcher
from dragonet.regex.syntax.reader import parse

if TYPE_CHECKING:
    from dragonet.views.regex import View
    from dragonet.views.table import Table


class Regex:
    """A POSIX extended regular expression. Raises `GrammarError` if the pattern is malformed.

    >>> Regex("(a|ab)(c|bcd)").search("abcd").spans
    [(0, 4), (0, 1), (1, 4)]
    """

    def __init__(self, pattern: str, *, ignore_case: bool = False) -> None:
        _check_text(pattern, "pattern")
        self.pattern = pattern
        self.ignore_case = ignore_case
        self._expression, self.group_names, self._span = parse(pattern, ignore_case=ignore_case)
        self._searcher = Searcher(self._expression)

    def search(self, text: str, position: int = 0) -> Match | None:
        """Of the matches that begin first, at or after `position`, the longest."""
        span = self._searcher.search(text, _checked(text, position))
        return Match(self, text, *span) if span else None

    def match(self, text: str, position: int = 0) -> Match | None:
        """The longest match that begins at `position`."""
        start = _checked(text, position)
        end = self._searcher.match(text, start)
        return None if end is None else Match(self, text, start, end)

    def fullmatch(self, text: str) -> Match | None:
        """The match of all of `text`."""
        found = self.match(text)
        return found if found and found.span()[1] == len(text) else None

    def finditer(self, text: str) -> Iterator[Match]:
        """Each match that does not overlap the one before."""
        _check_text(text, "text")
        return (Match(self, text, *span) for span in self._searcher.search_all(text))

    def nfa(self) -> View:
        """Thompson's automaton."""
        from dragonet.views.regex import NfaView

        with self._naming_limits():
            return NfaView(thompson(self._expression))

    def dfa(self) -> View:
        """The subset construction on `nfa()`."""
        from dragonet.views.regex import subset_view

        return subset_view(self._dfa)

    def minimal_dfa(self) -> View:
        """`dfa()` with equivalent states merged, and without a dead state."""
        from dragonet.views.regex import minimal_view

        return minimal_view(minimise(self._dfa))

    def derivative_dfa(self) -> View:
        """Brzozowski's automaton, whose states are the simplified derivatives."""
        from dragonet.views.regex import derivative_view

        with self._naming_limits():
            return derivative_view(self._expression)

    def derivatives(self, text: str) -> Table:
        """The simplified derivative after each character of `text`."""
        from dragonet.views.regex import derivative_table

        return derivative_table(self._expression, text)

    def example(self) -> str | None:
        """A shortest string that matches in full, or None if there is none."""
        return decision.shortest_accepted(self._dfa)

    def counterexample(self, other: Regex | str) -> str | None:
        """A shortest string that this matches in full and `other` does not, if there is one."""
        return decision.shortest_difference(self._expression, _as_regex(other)._expression)

    def issubset(self, other: Regex | str) -> bool:
        """Whether `other` matches in full every string that this does."""
        return self.counterexample(other) is None

    def equivalent(self, other: Regex | str) -> bool:
        """Whether the two match the same strings in full."""
        return self.issubset(other) and _as_regex(other).issubset(self)

    @cached_property
    def _dfa(self) -> Dfa:
        with self._naming_limits():
            return determinise(thompson(self._expression))

    @cached_property
    def _posix(self) -> PosixMatcher:
        return PosixMatcher(self._expression)

    @contextmanager
    def _naming_limits(self) -> Iterator[None]:
        try:
            yield
        except LimitError as error:
            raise error.at(self._span, "searching does not need the whole automaton") from None

    def _repr_svg_(self) -> str | None:
        """In Jupyter an expression shows as its minimal DFA, if that can be drawn."""
        try:
            return self.minimal_dfa()._repr_svg_()
        except LimitError:
            return None

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Regex, ignore_case=self.ignore_case), (self.pattern,)

    def __repr__(self) -> str:
        return f"Regex({self.pattern!r}{', ignore_case=True' * self.ignore_case})"


class Match:
    """A group is given by its number or its name; 0 is the whole match."""

    def __init__(self, regex: Regex, text: str, start: int, end: int) -> None:
        self._regex = regex
        self._text = text
        self._span = start, end

    @cached_property
    def value(self) -> Value:
        """The POSIX value: the parse tree of the match."""
        value = self._regex._posix.value(self._text, *self._span)
        assert value is not None
        return value

    @cached_property
    def spans(self) -> list[tuple[int, int] | None]:
        """The span of the match, then of each group; None for one that took no part."""
        numbers = range(1, len(self._regex.group_names) + 1)
        if not numbers:
            return [self._span]
        spans = group_spans(self._regex._expression, self.value, self._text, self._span[0])
        return [self._span, *map(spans.get, numbers)]

    def span(self) -> tuple[int, int]:
        """Where the whole match starts and ends."""
        return self._span

    def group(self, group: int | str = 0) -> str | None:
        """The text of a group; None if it took no part."""
        names = ("0", *self._regex.group_names)
        if group not in names and group not in range(len(names)):
            raise IndexError(f"{self._regex!r} has no group {group!r}")
        number = names.index(group) if isinstance(group, str) else group
        span = self.spans[number] if number else self._span
        return self._text[slice(*span)] if span else None

    __getitem__ = group

    def groups(self) -> tuple[str | None, ...]:
        """The text of each group, from 1."""
        return tuple(self._text[slice(*span)] if span else None for span in self.spans[1:])

    def groupdict(self) -> dict[str, str | None]:
        """The text of each named group."""
        named = zip(self._regex.group_names, self.groups(), strict=True)
        return {name: text for name, text in named if name.isidentifier()}

    def records(self) -> list[tuple[str, str]]:
        """The name and the text of each named group, from every pass of every repeat."""
        return [(name, text) for name, text in env(self.value) if name.isidentifier()]

    def __repr__(self) -> str:
        return f"<Match {self._span[0]}..{self._span[1]} {self.group()!r}>"


def _as_regex(pattern: Regex | str) -> Regex:
    return pattern if isinstance(pattern, Regex) else Regex(pattern)


def _check_text(text: object, role: str) -> None:
    if not isinstance(text, str):
        raise TypeError(f"the {role} must be a str, not {type(text).__name__}")


def _checked(text: str, position: int) -> int:
    """The position, moved into the text as `re` does."""
    _check_text(text, "text")
    return min(max(position, 0), len(text))
