"""Flex's dialect of patterns: quotes, `{name}`, C's escapes, `^r`, `r$` and `r/s`."""

import re
from typing import NamedTuple

from dragonet.lexer.notations.escapes import C_ESCAPE, byte_meaning, byte_range, meaning
from dragonet.regex.syntax.charset import CharSet
from dragonet.regex.syntax.expression import Chars, Expression, Seq, literal, sequence
from dragonet.regex.syntax.reader import PatternReader
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source, Span
from dragonet.text.spelling import describe_character, suggestion

_STRING = re.compile(r'"((?:[^"\\\n]|\\.)*+)"')
_SET_OPERATOR = re.compile(r"\{([-+])\}\[")
_FINISH = re.compile(r"\$?(?:\s|\Z)", re.ASCII)
_PASTED = re.compile(r"[“„](?:.|[^\s|\[{”]+)[”“]|[\u00a0\u2009\u202f]")  # “if”, or a typeset space
_LAYOUT = re.compile(r"\s+|/\*.*?\*/", re.ASCII | re.DOTALL)
_COMMENT = re.compile(r"\(\?#[^)]*\)")
_PIECE = re.compile(
    r"""\{(?P<name>[^\W\d][\w-]*)\} | "(?:[^"\\\n]|\\.)*+" | \\.
      | \[\^?\]?(?:\[:\^?\w+:\]|[^\]\\\n]|\\.)*+\] | [^ \t\r\n]""",
    re.VERBOSE,
)
_MAX_PASTES = 10_000

_Use = tuple[str, frozenset[str]]  # a definition, and the flags where it is used


class FlexPattern(NamedTuple):
    expression: Expression
    at_line_start: bool
    trailing: Expression | None
    end: int


class Definitions:
    """A definition is read where it is first used, as it may use later ones."""

    def __init__(self, as_bytes: bool) -> None:
        self.meaning = byte_meaning if as_bytes else meaning  # of an escape
        self.posix_repeats = False  # whether `ab{2}` is `abab`
        self.pastes_all = False  # whether every definition is put in as text, with no brackets
        self.texts: dict[str, Span] = {}
        self.expressions: dict[_Use, Expression] = {}

    def read_rule(self, rest: Span, flags: str) -> FlexPattern:
        """The pattern with which `rest` begins."""
        place = rest._replace(end=rest.start)
        while piece := _PIECE.match(rest.source.text, place.end, rest.end):
            place = place._replace(end=piece.end())
        if (text := self._pasted(place)) == place.text:
            return self._read(rest, flags)
        try:
            return self._read(Span(Source(text), 0, len(text)), flags)._replace(end=place.end)
        except GrammarError as error:
            message = error.diagnostics[0].message
            raise GrammarError(message, place, f"the pattern stands for {text}") from None

    def _pasted(self, pattern: Span) -> str:
        """Flex puts no brackets around a definition with an anchor, and lex around none."""
        done, pending = [], [*_PIECE.finditer(pattern.text)][::-1]
        pastes = 0
        while pending:
            piece = pending.pop()
            text = self.texts[piece["name"]].text if piece["name"] in self.texts else ""
            if text and (self.pastes_all or text.startswith("^") or text.endswith("$")):
                if (pastes := pastes + 1) > _MAX_PASTES:
                    raise GrammarError(
                        f"'{piece['name']}' is too large, or is defined by itself", pattern
                    )
                pending += [*_PIECE.finditer(text)][::-1]
            else:
                done.append(piece[0])
        return "".join(done)

    def _read(self, rest: Span, flags: str) -> FlexPattern:
        waiting: dict[_Use, None] = {}  # a stack of definitions, each needed by the one below
        while True:
            try:
                if not waiting:
                    return _Reader(rest, flags, self).rule()
                name, inner_flags = use = next(reversed(waiting))
                reader = _Reader(self.texts[name], "".join(inner_flags), self)
                self.expressions[use] = reader.definition()
                del waiting[use]
            except _Unread as needed:
                if needed.use in waiting:
                    message = f"'{needed.use[0]}' is defined by itself"
                    raise GrammarError(message, needed.span) from None
                waiting[needed.use] = None


class _Unread(Exception):
    def __init__(self, use: _Use, span: Span) -> None:
        self.use = use
        self.span = span


class _Reader(PatternReader):
    def __init__(self, span: Span, flags: str, definitions: Definitions) -> None:
        super().__init__(span, flags)
        self._definitions = definitions

    def rule(self) -> FlexPattern:
        at_line_start = self.take("^")
        expression = self.read()
        trailing = self.read() if self.take("/") else None
        if self.sees("/"):
            raise self.error("a rule can have only one trailing context", self.position)
        if self.take("$"):
            trailing = Seq(trailing, literal("\n")) if trailing else literal("\n")
        return FlexPattern(expression, at_line_start, trailing, self.position)

    def definition(self) -> Expression:
        expression = self.read()
        if self.sees("/"):
            raise self._misplaced_slash()
        return Seq(expression, literal("$")) if self.take("$") else expression

    def at_end(self) -> bool:
        if "x" in self.flags:
            return super().at_end()
        if self.sees("/") and len(self.groups) > 1:
            raise self._misplaced_slash()
        return self.sees("/") or self.look(_FINISH) is not None

    def _misplaced_slash(self) -> GrammarError:
        message = "trailing context cannot stand in a group or a definition"
        return self.error(message, self.position, "for a plain '/', write \"/\"")

    def check_repeat(self, start: int) -> None:
        """In Flex, `a*?` is simply `(a*)?`."""
        if self._definitions.posix_repeats and self.text[start] == "{":
            self.groups[-1].items = [sequence(self.groups[-1].items)]

    def skip_layout(self) -> bool:
        return bool(self.match(_COMMENT) or ("x" in self.flags and self.match(_LAYOUT)))

    def atom(self, start: int) -> Expression:
        if string := self.match(_STRING):
            text = C_ESCAPE.sub(self._definitions.meaning, string[1])
            return sequence(Chars(self.folded(CharSet.of(c))) for c in text)
        if self.look(_PASTED):
            raise self.error(f"unexpected character {describe_character(self.peek())}", start)
        if self.sees('"'):
            raise self.error("this string is never closed", start)
        return self.plain_atom(start)

    def bracket(self, start: int) -> CharSet:
        members = self._line_bracket(start)
        while operator := self.match(_SET_OPERATOR):
            other = self._line_bracket(self.position - 1)
            members = members - other if operator[1] == "-" else members | other
        return members

    def _line_bracket(self, start: int) -> CharSet:
        end, line_end = self.end, self.text.find("\n", start, self.end)
        self.end = end if line_end < 0 else line_end
        members = super().bracket(start)
        self.end = end
        return members

    def check_bracket(self, start: int) -> None:
        """In Flex, `[:alpha:]` is simply a set of five characters."""

    def character_range(self, first: str, last: str) -> CharSet:
        return byte_range(first, last)

    def escape(self, start: int) -> str:
        self.position = start
        escape = self.match(C_ESCAPE)
        if not escape or escape[0] == "\\\n":
            raise self.error("the pattern ends in a backslash", start)
        return self._definitions.meaning(escape)

    def fragment(self, name: str, start: int) -> Expression:
        definitions, use = self._definitions, (name, self.flags)
        if name not in definitions.texts:
            hints = filter(None, [suggestion(name, definitions.texts)])
            raise self.error(f"there is no definition of '{name}'", start, *hints)
        if use not in definitions.expressions:
            raise _Unread(use, self.since(start))
        return definitions.expressions[use]
