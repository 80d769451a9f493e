"""Lark's way to choose a token: terminals are tried in a fixed order, and the first match wins.

A literal that a pattern of the same priority matches in full is a *keyword* of that pattern. Where
both may come, the pattern is tried, and a match that spells the keyword takes its kind.
"""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dragonet.regex.ordered.matcher import Matcher
from dragonet.regex.ordered.syntax import widths


class OrderedTerminal(NamedTuple):
    name: str
    value: str  # the text of a literal, or a regular expression in the syntax of `re`
    is_literal: bool = False
    flags: str = ""  # letters, as in `(?i:…)`
    priority: int = 0

    @property
    def regexp(self) -> str:
        regexp = re.escape(self.value) if self.is_literal else self.value
        for flag in self.flags:
            regexp = f"(?{flag}:{regexp})"
        return regexp


class OrderedLexer:
    """A terminal's number is its index in `terminals`, here and in `matcher`. It can be pickled.

    `flags` are those of `re`, for all terminals. A wrong pattern raises `re.error`.
    """

    def __init__(
        self,
        terminals: Sequence[OrderedTerminal],
        flags: int = 0,
        is_bytes: bool = False,
        use_regex: bool = False,
    ) -> None:
        self.terminals = terminals
        self.matcher = Matcher([(t.regexp, flags) for t in terminals], is_bytes, use_regex)
        self.order = sorted(range(len(terminals)), key=self.precedence)
        self._ranks = {terminal: rank for rank, terminal in enumerate(self.order)}
        literals = [t for t in self.order if terminals[t].is_literal]
        patterns = [t for t in self.order if not terminals[t].is_literal]
        self.keywords = {t: found for t in patterns if (found := self._keywords(t, literals))}

    def context(self, terminals: Iterable[int]) -> int:
        """The matcher's context for a set of terminals, which must include the ignored ones.

        `matcher.contexts[context].terminals` are those that are tried, which Lark calls allowed.
        A match is ignored or not by its terminal, whatever its kind.
        """
        present = set(terminals)
        keywords = {
            pattern: found
            for pattern, literals in self.keywords.items()
            if pattern in present and (found := [t for t in literals if t in present])
        }
        # A keyword with a flag that the pattern lacks may match more, so it is still tried.
        present.difference_update(
            literal
            for pattern, literals in keywords.items()
            for literal in literals
            if all(flag in self.terminals[pattern].flags for flag in self.terminals[literal].flags)
        )
        return self.matcher.context(sorted(present, key=self._ranks.__getitem__), keywords)

    def precedence(self, number: int) -> tuple[int, int, int, str]:
        """By priority, then by the longest match, the length of the pattern, and the name."""
        name, value, is_literal, _, priority = terminal = self.terminals[number]
        width = len(value) if is_literal else widths(terminal.regexp, self.matcher.use_regex)[1]
        return -priority, -width, -len(value), name

    def _keywords(self, pattern: int, literals: list[int]) -> list[int]:
        match = self.matcher.compile(*self.matcher.patterns[pattern]).match
        found = []
        for literal in literals:
            _, value, _, _, priority = self.terminals[literal]
            if priority == self.terminals[pattern].priority:
                matched = match(value.encode("latin-1") if self.matcher.is_bytes else value)
                if matched and matched.end() == len(value):
                    found.append(literal)
        return found
