"""Reading an ocamllex `.mll` file: its named expressions and its entry points."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from dragonet.lexer.notations.effects import RuleCollector
from dragonet.lexer.notations.escapes import OCAML_ESCAPE, byte_meaning, byte_range, meaning
from dragonet.lexer.notations.foreign_code import end_of_code
from dragonet.lexer.notations.ocaml_actions import ActionReader
from dragonet.lexer.notations.utf8 import read_utf8_or_latin1
from dragonet.lexer.rules import RuleSet, TokenRule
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
_EOF = rx.Anchor(TEXT_FINISH)


class _Case(NamedTuple):
    expression: Expression
    pattern: Span
    action: Span


def read_ocamllex(source: Source) -> RuleSet:
    return read_utf8_or_latin1(source.text, lambda as_bytes: _read_rules(source, as_bytes))


def _read_rules(source: Source, as_bytes: bool) -> RuleSet:
    entries = _Reader(source, as_bytes).read()
    actions = ActionReader(source, list(entries))
    collector = RuleCollector(source.text)
    for entry, cases in entries.items():
        for expression, pattern, action in cases:
            alternatives = _alternatives(expression)
            others = [each for each in alternatives if each is not _EOF]
            rule = TokenRule("", rx.choice(others), pattern.text, modes=(entry,), span=pattern)
            if others:
                collector.add(rule, action, actions.effect(action, entry, at_end=False))
            if _EOF in alternatives:
                rule = rule._replace(expression=rx.ZERO, at_end=True)
                collector.add(rule, action, actions.effect(action, entry, at_end=True))
    return collector.finish(next(iter(entries)))


def _alternatives(r: Expression) -> list[Expression]:
    choices = rx.Alt, rx.Record
    parts = postorder([r], lambda part: rx.children(part) if isinstance(part, choices) else ())
    return [part for part in parts if not isinstance(part, choices)]


def _shortest(cases: list[_Case]) -> list[_Case]:
    """The same cases, of which none matches a string that has a match for a proper prefix."""
    every = rx.choice(case.expression for case in cases if case.expression is not _EOF)
    longer = rx.Not(rx.Seq(every, rx.Repeat(rx.ANY_CHARACTER, 1, None)))
    return [
        case
        if case.expression is _EOF
        else case._replace(expression=rx.And(case.expression, longer))
        for case in cases
    ]


class _Reader(LexemeCursor):
    def __init__(self, source: Source, as_bytes: bool) -> None:
        super().__init__(_scan(source))
        self.meaning = byte_meaning if as_bytes else meaning  # of an escape
        self.named: dict[str, Expression] = {}

    def read(self) -> dict[str, list[_Case]]:
        self.accept("action")
        while self.accept("let"):
            name = self.expect("name", wanted="a name").text
            self.expect("=")
            self.named[name] = walk(self._expression())
        if self.accept("refill"):
            self.expect("action", wanted="an action in braces")
        self.expect("rule", wanted="'let' or 'rule'")
        entries: dict[str, list[_Case]] = {}
        while not entries or self.accept("and"):
            entry = self.expect("name", wanted="the name of an entry point")
            if entry.text in entries:
                raise GrammarError(f"the entry point '{entry.text}' is defined twice", entry.span)
            entries[entry.text] = self._entry()
        self.accept("action")
        self.expect("end", wanted="'|', 'and' or the end of the file")
        return entries

    def _entry(self) -> list[_Case]:
        while self.accept("name"):
            pass
        self.expect("=")
        shortest = self.accept("shortest")
        if not shortest:
            self.expect("parse")
        self.accept("|")
        cases: list[_Case] = []
        while not cases or self.accept("|"):
            first = self.current
            expression = walk(self._expression())
            pattern = self.since(first)
            action = self.expect("action", wanted="an action in braces")
            cases.append(_Case(expression, pattern, action.span))
        return _shortest(cases) if shortest else cases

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
            sides = [_alternatives(result), _alternatives((yield self._atom()))]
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
            return rx.ANY_CHARACTER if self.take().text == "_" else _EOF
        if string := self.accept("string"):
            return rx.literal(OCAML_ESCAPE.sub(self.meaning, string.text[1:-1]))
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
        character = OCAML_ESCAPE.sub(self.meaning, word.text[1:-1])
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
