"""Reading POSIX extended regular expressions, with an explicit stack of the open groups."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import reduce
from typing import NamedTuple

from dragonet.regex.syntax import anchors as context
from dragonet.regex.syntax import expression as rx
from dragonet.regex.syntax.charset import EVERY_CHARACTER, NEWLINE, CharSet
from dragonet.regex.syntax.classes import ClassReader
from dragonet.regex.syntax.expression import Expression
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source, Span
from dragonet.text.spelling import suggestion

MAX_REPEAT = 100_000

_POSTFIX = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_BOUNDS = re.compile(r"\{(?:([0-9]+)|([0-9]*),([0-9]*))\}")
_FRAGMENT = re.compile(r"\{([^\W\d][\w-]*)\}")
_GROUP_NAME = re.compile(r"\?P?<([^<>()]*)>")
_FLAGS = re.compile(r"\?([aimsx]*)(?:-([aimsx]+))?([:)])")
_COMMENT = re.compile(r"\(\?#[^)]*\)")
_LAYOUT = re.compile(r"\s+|#.*")
_ANCHOR = re.compile(r"[$^]|\\[AZzbB]")
_BACK_REFERENCE = re.compile(r"\\(?![0-3][0-7]{2})[1-9]|\\[gk][<{]\w+[>}]|\(\?P=\w+\)")

_ANCHORS = {
    "^": context.TEXT_START,
    "$": context.TEXT_FINISH,
    r"\A": context.TEXT_START,
    r"\Z": context.TEXT_FINISH,
    r"\z": context.TEXT_FINISH,
    r"\b": context.BOUNDARY,
    r"\B": context.NO_BOUNDARY,
}
_LINE_ANCHORS = {**_ANCHORS, "^": context.LINE_START, "$": context.LINE_FINISH}

_COMPLEMENTS: dict[str, Callable[[Expression], Expression]] = {
    "?not:": rx.Not,
    "?without:": lambda r: rx.Not(rx.sequence([rx.ANYTHING, r, rx.ANYTHING])),
}

# What other dialects have, and what to write instead.
_REFUSED_GROUPS = {
    "?=": (
        "look-ahead",
        "to meet two conditions, write A(?and)B; to leave out what follows, write (A)B and take "
        "the group",
    ),
    "?!": (
        "look-ahead",
        "for A but not B, write A(?and)(?not:B); for text with no B in it, write (?without:B)",
    ),
    "?<=": ("look-behind", "match what comes before too, as in B(A), and take the group"),
    "?<!": ("look-behind", r"match what comes before too, as in (^|[^b])(A), or use \b"),
    "?>": ("an atomic group", "write (?:A): matching never backtracks"),
    "?(": ("a conditional group", "write the cases as alternatives, as in <A>|A"),
}
_LAZY_REMEDY = (
    r'the longest match always wins, so say what the text cannot hold: "[^"]*" for ".*?", or '
    r"/\*(?without:\*/)\*/ for /\*.*?\*/"
)
_BACK_REFERENCE_REMEDY = (
    """write out the cases, as in "[^"]*"|'[^']*', or compare the groups after the match"""
)
_BOOK_SIGNS = {
    "ε": "for the empty string, write ()",
    "∅": r"for the empty language, write [^\s\S]",
    "∗": "for a repeat, write the plain '*', not U+2217",
    "∣": "for a choice, write the plain '|', not U+2223",
    "∪": "for a choice, write '|'",
}
# What is escaped, in brackets or in a Greek word is meant as it stands.
_LOOKALIKE = re.compile(rf"\\.|\[[^]]*]?|[Ά-ώ]{{2,}}|(?P<lookalike>[{''.join(_BOOK_SIGNS)}])")


class Pattern(NamedTuple):
    expression: Expression
    group_names: tuple[str, ...]  # of groups 1, 2, ...
    span: Span


def parse(pattern: str | Span, *, ignore_case: bool = False) -> Pattern:
    """Read a pattern, or raise `GrammarError` with the span of its fault."""
    span = _span_of(pattern)
    reader = PatternReader(span, "i" if ignore_case else "")
    return Pattern(reader.read(), tuple(reader.group_numbers), span)


def parse_token(
    pattern: str | Span,
    *,
    ignore_case: bool = False,
    fragments: Mapping[str, Expression] | None = None,
) -> Expression:
    """Read the pattern of a token, which has no anchors and may use fragments as `{NAME}`."""
    return _TokenReader(_span_of(pattern), "i" if ignore_case else "", fragments or {}).read()


def lookalikes(pattern: str) -> Iterator[Diagnostic]:
    """Warnings about characters that are operators in a book, and match only themselves here."""
    for found in _LOOKALIKE.finditer(pattern):
        if c := found["lookalike"]:
            message = f"{c} matches only itself; {_BOOK_SIGNS[c]}"
            place = _span_of(pattern)._replace(start=found.start(), end=found.end())
            yield Diagnostic(message, place, severity="warning")


def _span_of(pattern: str | Span) -> Span:
    if isinstance(pattern, Span):
        return pattern
    return Span(Source(pattern, "<pattern>"), 0, len(pattern))


class _Group:
    """An open group. `|` binds more loosely than `(?and)`, and that more than a sequence."""

    def __init__(
        self, start: int, flags: frozenset[str], wrap: Callable[[Expression], Expression] | None
    ) -> None:
        self.start = start
        self.outer_flags = flags
        self.wrap = wrap
        self.alternatives: list[Expression] = []
        self.conjuncts: list[Expression] = []
        self.items: list[Expression] = []
        self.alternative_start = start

    def end_conjunct(self) -> None:
        self.conjuncts.append(rx.sequence(self.items))
        self.items = []


class PatternReader(ClassReader):
    """Other dialects override the public methods, such as `at_end`, `atom` and `escape`."""

    def __init__(self, span: Span, flags: str = "") -> None:
        super().__init__(span)
        self.flags = frozenset(flags)
        self.group_numbers: dict[str, int] = {}
        self.groups: list[_Group] = []
        self._last_anchor: Span | None = None

    def read(self) -> Expression:
        self.groups = [_Group(self.position, self.flags, None)]
        while not self.at_end():
            if not self.skip_layout():
                self._step(self.groups[-1], self.position)
        if len(self.groups) > 1:
            self.position = start = self.groups[-1].start
            raise self.error("this '(' is never closed", start, r"for a plain '(', write \(")
        return self._close()

    def at_end(self) -> bool:
        return self.position >= self.end

    def skip_layout(self) -> bool:
        return bool(self.match(_COMMENT) or ("x" in self.flags and self.match(_LAYOUT)))

    def _step(self, group: _Group, start: int) -> None:
        if self.take("|"):
            self._end_alternative(group)
        elif self.take("(?and)"):
            group.end_conjunct()
        elif self.take(")"):
            if len(self.groups) == 1:
                raise self.error("this ')' closes nothing", start, r"for a plain ')', write \)")
            closed = self._close()
            self.groups[-1].items.append(closed)
        elif bounds := self._bounds(start):
            if not group.items:
                hint = f"for a plain '{self.text[start]}', write \\{self.text[start]}"
                raise self.error("there is nothing here to repeat", start, hint)
            self.check_repeat(start)
            group.items.append(rx.Repeat(group.items.pop(), *bounds))
        elif self.sees("(") and not self.look(_BACK_REFERENCE):
            self._open(start)
        else:
            group.items.append(self.atom(start))

    def _open(self, start: int) -> None:
        self.advance()
        for opener, (feature, remedy) in _REFUSED_GROUPS.items():
            if self.take(opener):
                raise self.error(f"{feature} is not supported", start, remedy)
        for opener, complement in _COMPLEMENTS.items():
            if self.take(opener):
                self.groups.append(_Group(start, self.flags, complement))
                return
        if flags := self.match(_FLAGS):
            if flags[3] == ":":
                self.groups.append(_Group(start, self.flags, None))
            self.flags = self.flags.union(flags[1]).difference(flags[2] or "")
        else:
            name, number = self._group_name(start), len(self.group_numbers) + 1
            self.group_numbers[name] = number
            self.groups.append(_Group(start, self.flags, lambda r: rx.Record(r, name, number)))

    def _group_name(self, start: int) -> str:
        if named := self.match(_GROUP_NAME):
            if not named[1].isidentifier():
                raise self.error("a group's name must be an identifier", start)
            if named[1] in self.group_numbers:
                raise self.error(f"there is already a group named '{named[1]}'", start)
            return named[1]
        if self.take("?"):
            known = "there are (?:A), (?<name>A), (?not:A), (?without:A), A(?and)B, and (?aimsx)"
            raise self.error("unknown kind of group", start, known)
        return str(len(self.group_numbers) + 1)

    def _close(self) -> Expression:
        group = self.groups.pop()
        self._end_alternative(group)
        self.flags = group.outer_flags
        if group.wrap in _COMPLEMENTS.values():
            self._refuse_anchors(group.start, "a complement")
        inside = rx.choice(group.alternatives)
        return group.wrap(inside) if group.wrap else inside

    def _end_alternative(self, group: _Group) -> None:
        group.end_conjunct()
        if len(group.conjuncts) > 1:
            self._refuse_anchors(group.alternative_start, "an intersection")
        group.alternatives.append(reduce(rx.And, group.conjuncts))
        group.conjuncts = []
        group.alternative_start = self.position

    def _refuse_anchors(self, start: int, place: str) -> None:
        if self._last_anchor and self._last_anchor.start >= start:
            remedy = "put it outside, as in ^(?:A(?and)B)$ or ^(?not:A)$"
            raise GrammarError(f"an anchor cannot stand in {place}", self._last_anchor, remedy)

    def _bounds(self, start: int) -> tuple[int, int | None] | None:
        if self.peek() in _POSTFIX:
            return _POSTFIX[self.advance()]
        written = self.match(_BOUNDS)
        if not written:
            return None
        low, high = (written[1], written[1]) if written[1] else (written[2] or "0", written[3])
        if any(len(count) > 20 or int(count or 0) > MAX_REPEAT for count in (low, high)):
            raise self.error(f"a repeat count is over the limit of {MAX_REPEAT:,}", start)
        if high and int(low) > int(high):
            raise self.error("this repeat runs backwards", start, f"write {{{high},{low}}}")
        return int(low), int(high) if high else None

    def check_repeat(self, start: int) -> None:
        if self.take("?"):
            raise self.error("a lazy repeat is not supported", start, _LAZY_REMEDY)
        if self.take("+"):
            remedy = "leave out the last '+': matching never backtracks"
            raise self.error("a possessive repeat is not supported", start, remedy)

    def atom(self, start: int) -> Expression:
        if self.match(_BACK_REFERENCE):
            raise self.error("a back-reference is not regular", start, _BACK_REFERENCE_REMEDY)
        if anchor := self.match(_ANCHOR):
            return self.anchor(anchor[0], start)
        return self.plain_atom(start)

    def plain_atom(self, start: int) -> Expression:
        if name := self.match(_FRAGMENT):
            return self.fragment(name[1], start)
        c = self.advance()
        if c == "{" and self.groups[-1].items:
            raise self._stray_brace(start)
        if c == ".":
            return rx.one_of(EVERY_CHARACTER if "s" in self.flags else ~NEWLINE)
        if c == "[":
            return rx.one_of(self.bracket(start))
        meant = self.escape(start) if c == "\\" else c
        return rx.one_of(meant if isinstance(meant, CharSet) else self.folded(CharSet.of(meant)))

    def anchor(self, written: str, start: int) -> Expression:
        self._last_anchor = self.since(start)
        return rx.Anchor((_LINE_ANCHORS if "m" in self.flags else _ANCHORS)[written])

    def fragment(self, name: str, start: int) -> Expression:
        raise self._stray_brace(start)

    def _stray_brace(self, start: int) -> GrammarError:
        message = "a repeat is written {2}, {2,} or {2,5}"
        return self.error(message, start, r"for a plain '{', write \{")


class _TokenReader(PatternReader):
    def __init__(self, span: Span, flags: str, fragments: Mapping[str, Expression]) -> None:
        super().__init__(span, flags)
        self._fragments = fragments

    def anchor(self, written: str, start: int) -> Expression:
        remedy = "leave it out: a token starts where the last one ended, and the longest match wins"
        if len(written) == 1:
            remedy += f"; for a plain '{written}', write \\{written}"
        raise self.error("a token's pattern cannot have an anchor", start, remedy)

    def fragment(self, name: str, start: int) -> Expression:
        if name in self._fragments:
            return self._fragments[name]
        hint = suggestion(name, self._fragments) or r"for a plain '{', write \{"
        raise self.error(f"no fragment '{name}' is defined before here", start, hint)
