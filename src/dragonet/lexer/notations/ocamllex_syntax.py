"""The syntax of an ocamllex `.mll` file: its code, its named expressions and its entry points."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from dragonet.lexer.notations.escapes import byte_range
from dragonet.lexer.notations.foreign_code import end_of_code
from dragonet.regex.syntax import expression as rx
from dragonet.regex.syntax.anchors import TEXT_FINISH
from dragonet.regex.syntax.charset import CharSet
from dragonet.regex.syntax.expression import Expression
from dragonet.support.graphs import postorder
from dragonet.support.walk import Walk, walk
from dragonet.text.cursor import Cursor, Lexeme, LexemeCursor
from dragonet.text.diagnostics import Note
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source, Span
from dragonet.text.spelling import describe_character, suggestion

_SPACE = re.compile(r"(?:\s+|^#[ \t]*[0-9]+.*)*", re.MULTILINE)
_WORD = re.compile(
    r"""  (?P<character> '(?:[^\\]|\\\w++|\\.)' ) | (?P<string> "(?:[^"\\]|\\[\s\S])*+" )
        | (?P<keyword> (?:rule|parse|shortest|and|eof|let|as|refill|_)(?![\w']) | [][=|*?+()^#-] )
        | (?P<name> [^\W\d][\w']* )""",
    re.VERBOSE,
)
_POSTFIX = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_BEGINS_ATOM = {"character", "string", "name", "_", "eof", "[", "("}

EOF = rx.Anchor(TEXT_FINISH)


class Case(NamedTuple):
    expression: Expression  # `as` makes a Record
    pattern: Span
    action: Span  # with its braces, as all code here


class Entry(NamedTuple):
    name: Span
    arguments: tuple[str, ...]
    shortest: bool
    cases: tuple[Case, ...]


class Specification(NamedTuple):
    header: Span | None
    refill: Span | None
    entries: tuple[Entry, ...]
    trailer: Span | None


def read_specification(source: Source, unquote: Callable[[Span], str]) -> Specification:
    """`unquote` gives the characters or the bytes that a literal stands for."""
    return _Reader(source, unquote).read()


def alternatives_of(r: Expression) -> list[Expression]:
    choices = rx.Alt, rx.Record
    parts = postorder([r], lambda part: rx.children(part) if isinstance(part, choices) else ())
    return [part for part in parts if not isinstance(part, choices)]


class _Reader(LexemeCursor):
    def __init__(self, source: Source, unquote: Callable[[Span], str]) -> None:
        super().__init__(_scan(source))
        self.unquote = unquote
        self.named: dict[str, Expression] = {}

    def read(self) -> Specification:
        header = self._code() if self.at("action") else None
        refill = None
        while keyword := self.accept("let", "refill"):
            if keyword.kind == "refill":
                refill = self._code()
                continue
            name = self.expect("name", wanted="a name").text
            self.expect("=")
            self.named[name] = walk(self._expression())
        self.expect("rule", wanted="'let' or 'rule'")
        entries: dict[str, Entry] = {}
        while not entries or self.accept("and"):
            entry = self.expect("name", wanted="the name of an entry point")
            if entry.text in entries:
                raise GrammarError(f"the entry point '{entry.text}' is defined twice", entry.span)
            entries[entry.text] = self._entry(entry.span)
        trailer = self._code() if self.at("action") else None
        self.expect("end", wanted="'|', 'and' or the end of the file")
        return Specification(header, refill, tuple(entries.values()), trailer)

    def _code(self) -> Span:
        return self.expect("action", wanted="an action in braces").span

    def _entry(self, name: Span) -> Entry:
        arguments = []
        while argument := self.accept("name"):
            arguments.append(argument.text)
        self.expect("=")
        shortest = self.accept("shortest")
        if not shortest:
            self.expect("parse")
        self.accept("|")
        cases: list[Case] = []
        while not cases or self.accept("|"):
            first = self.current
            expression = walk(self._expression())
            cases.append(Case(expression, self.since(first), self._code()))
        return Entry(name, tuple(arguments), bool(shortest), tuple(cases))

    def _expression(self) -> Walk[Expression]:
        """`as` binds most loosely, then `|`, then a sequence, then a postfix operator, then `#`."""
        alternatives: list[Expression] = []
        items: list[Expression] = [(yield self._difference())]
        while True:
            if self.current.kind in _POSTFIX:
                items.append(rx.Repeat(items.pop(), *_POSTFIX[self.take().text]))
            elif self.current.kind in _BEGINS_ATOM:
                items.append((yield self._difference()))
            elif self.accept("|"):
                alternatives.append(rx.sequence(items))
                items = [(yield self._difference())]
            elif self.accept("as"):
                whole = rx.choice([*alternatives, rx.sequence(items)])
                name = self.expect("name", wanted="a name").text
                alternatives, items = [], [rx.Record(whole, name, 0)]
            else:
                return rx.choice([*alternatives, rx.sequence(items)])

    def _difference(self) -> Walk[Expression]:
        result: Expression = yield self._atom()
        while operator := self.accept("#"):
            sides = [alternatives_of(result), alternatives_of((yield self._atom()))]
            sets = [[r.members for r in side if isinstance(r, rx.Chars)] for side in sides]
            if list(map(len, sets)) != list(map(len, sides)):
                raise GrammarError("'#' needs a set of characters on each side", operator.span)
            result = rx.one_of(CharSet.union(sets[0]) - CharSet.union(sets[1]))
        return result

    def _atom(self) -> Walk[Expression]:
        if self.accept("("):
            inside: Expression = yield self._expression()
            self.expect(")")
            return inside
        if self.accept("["):
            return rx.one_of(self._set())
        if name := self.accept("name"):
            return self._lookup(name.span)
        if self.at("_", "eof"):
            return rx.ANY_CHARACTER if self.take().text == "_" else EOF
        if string := self.accept("string"):
            return rx.literal(self.unquote(string.span))
        return rx.literal(self._character("a pattern"))

    def _set(self) -> CharSet:
        negated = self.accept("^")
        ranges: list[CharSet] = []
        while not (ranges and self.accept("]")):
            first = self._character("a character in quotes, or ']'" if ranges else "a character")
            last = self._character("a character") if self.accept("-") else first
            ranges.append(byte_range(*sorted((first, last))))
        return ~CharSet.union(ranges) if negated else CharSet.union(ranges)

    def _character(self, wanted: str) -> str:
        word = self.expect("character", wanted=wanted)
        character = self.unquote(word.span)
        if len(character) != 1:
            raise GrammarError(f"{word.text} is not a character", word.span)
        return character

    def _lookup(self, name: Span) -> Expression:
        if name.text not in self.named:
            hints = filter(None, [suggestion(name.text, self.named)])
            raise GrammarError(f"there is no definition of '{name.text}'", name, *hints)
        return self.named[name.text]

    def unexpected(self, wanted: str, *notes: Note | str) -> GrammarError:
        kind, text, span = self.current
        found = {"end": "the end of the file", "action": "an action"}.get(kind, repr(text))
        return GrammarError(f"expected {wanted}, but found {found}", span, *notes)


def _scan(source: Source) -> Iterator[Lexeme]:
    cursor = Cursor(Span(source, 0, len(source.text)))
    cursor.take("\ufeff")
    kind = ""
    while kind != "end":
        while cursor.match(_SPACE) and cursor.take("(*"):
            cursor.position = end_of_code(cursor.since(cursor.position - 2), ocaml=True)
        start = cursor.position
        if word := cursor.match(_WORD):
            kind = word[0] if word.lastgroup == "keyword" else word.lastgroup or ""
        elif cursor.take("{"):
            kind, cursor.position = "action", end_of_code(cursor.since(start), ocaml=True)
        elif cursor.sees('"'):
            raise cursor.error("this string is never closed", start)
        elif cursor.peek():
            raise cursor.error(f"unexpected character {describe_character(cursor.peek())}", start)
        else:
            kind = "end"
        yield Lexeme(kind, cursor.since(start).text, cursor.since(start))
