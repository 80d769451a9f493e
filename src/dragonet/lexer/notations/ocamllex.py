"""Reading an ocamllex `.mll` file: its named expressions and its entry points."""

import re
from typing import NamedTuple

from dragonet.lexer.notations.effects import RuleCollector
from dragonet.lexer.notations.escapes import OCAML_ESCAPE, byte_meaning, byte_range, meaning
from dragonet.lexer.notations.foreign_code import end_of_code
from dragonet.lexer.notations.ocaml_actions import ActionReader
from dragonet.lexer.notations.utf8 import read_utf8_or_latin1
from dragonet.lexer.rules import RuleSet, TokenRule
from dragonet.regex.syntax.anchors import TEXT_FINISH
from dragonet.regex.syntax.charset import CharSet
from dragonet.regex.syntax.expression import (
    ANY_CHARACTER,
    ZERO,
    Alt,
    Anchor,
    And,
    Chars,
    Expression,
    Not,
    Record,
    Repeat,
    Seq,
    children,
    choice,
    literal,
    one_of,
    sequence,
)
from dragonet.support.walk import Walk, walk
from dragonet.text.cursor import Cursor
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source, Span
from dragonet.text.spelling import describe_character, suggest

_SPACE = re.compile(r"(?:\s+|^#[ \t]*[0-9]+.*)*", re.MULTILINE)
_WORD = re.compile(
    r"""  (?P<character> '(?:[^\\]|\\\w++|\\.)' ) | (?P<string> "(?:[^"\\]|\\[\s\S])*+" )
        | (?P<keyword> (?:rule|parse|shortest|and|eof|let|as|refill|_)(?![\w']) | [][=|*?+()^#-] )
        | (?P<name> [^\W\d][\w']* )""",
    re.VERBOSE,
)
_POSTFIX = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_BEGINS_ATOM = {"character", "string", "name", "_", "eof", "[", "("}
_EOF = Anchor(TEXT_FINISH)


class _Case(NamedTuple):
    expression: Expression
    pattern: Span
    action: Span


def read_ocamllex(source: Source) -> RuleSet:
    return read_utf8_or_latin1(source.text, lambda as_bytes: _read_rules(source, as_bytes))


def _read_rules(source: Source, as_bytes: bool) -> RuleSet:
    entries = _Reader(Span(source, 0, len(source.text)), as_bytes).read()
    actions = ActionReader(source, list(entries))
    collector = RuleCollector(source.text)
    for entry, cases in entries.items():
        for expression, pattern, action in cases:
            alternatives = _alternatives(expression)
            others = [each for each in alternatives if each is not _EOF]
            rule = TokenRule("", choice(others), pattern.text, modes=(entry,), span=pattern)
            if others:
                collector.add(rule, action, actions.effect(action, entry, at_end=False))
            if _EOF in alternatives:
                rule = rule._replace(expression=ZERO, at_end=True)
                collector.add(rule, action, actions.effect(action, entry, at_end=True))
    return collector.finish(next(iter(entries)))


def _alternatives(r: Expression) -> list[Expression]:
    found: dict[Expression, None] = {}
    pending = [r]
    while pending:
        if (r := pending.pop()) not in found:
            found[r] = None
            pending += reversed(children(r)) if isinstance(r, Alt | Record) else ()
    return [each for each in found if not isinstance(each, Alt | Record)]


def _shortest(cases: list[_Case]) -> list[_Case]:
    """The same cases, of which none matches a string that has a match for a proper prefix."""
    every = choice(case.expression for case in cases if case.expression is not _EOF)
    longer = Not(Seq(every, Repeat(ANY_CHARACTER, 1, None)))
    return [
        case if case.expression is _EOF else case._replace(expression=And(case.expression, longer))
        for case in cases
    ]


class _Reader(Cursor):
    """Recursive descent. `kind` and `word` are the next word, and `last` is the one before."""

    def __init__(self, span: Span, as_bytes: bool) -> None:
        super().__init__(span)
        self.meaning = byte_meaning if as_bytes else meaning  # of an escape
        self.take("\ufeff")
        self.named: dict[str, Expression] = {}
        self.kind, self.word = "", self.since(self.position)
        self.last = self._next()

    def read(self) -> dict[str, list[_Case]]:
        self._accept("action")
        while self._accept("let"):
            name = self._expect("name", "a name").text
            self._expect("=")
            self.named[name] = walk(self._expression())
        if self._accept("refill"):
            self._expect("action", "an action in braces")
        self._expect("rule", "'let' or 'rule'")
        entries: dict[str, list[_Case]] = {}
        while not entries or self._accept("and"):
            entry = self._expect("name", "the name of an entry point")
            if entry.text in entries:
                raise GrammarError(f"the entry point '{entry.text}' is defined twice", entry)
            entries[entry.text] = self._entry()
        self._accept("action")
        self._expect("end", "'|', 'and' or the end of the file")
        return entries

    def _entry(self) -> list[_Case]:
        while self._accept("name"):
            pass
        self._expect("=")
        shortest = self._accept("shortest")
        if not shortest:
            self._expect("parse")
        self._accept("|")
        cases: list[_Case] = []
        while not cases or self._accept("|"):
            first = self.word
            expression = walk(self._expression())
            pattern = first.to(self.last)
            cases.append(_Case(expression, pattern, self._expect("action", "an action in braces")))
        return _shortest(cases) if shortest else cases

    def _expression(self) -> Walk[Expression]:
        """`as` binds most loosely, then `|`, then a sequence, then a postfix operator, then `#`."""
        alternatives: list[Expression] = []
        items: list[Expression] = [(yield self._difference())]
        while True:
            if self.kind in _POSTFIX:
                items.append(Repeat(items.pop(), *_POSTFIX[self._next().text]))
            elif self.kind in _BEGINS_ATOM:
                items.append((yield self._difference()))
            elif self._accept("|"):
                alternatives.append(sequence(items))
                items = [(yield self._difference())]
            elif self._accept("as"):
                whole = choice([*alternatives, sequence(items)])
                alternatives, items = [], [Record(whole, self._expect("name", "a name").text, 0)]
            else:
                return choice([*alternatives, sequence(items)])

    def _difference(self) -> Walk[Expression]:
        result: Expression = yield self._atom()
        while self._accept("#"):
            operator = self.last
            sides = [_alternatives(result), _alternatives((yield self._atom()))]
            sets = [[r.members for r in side if isinstance(r, Chars)] for side in sides]
            if list(map(len, sets)) != list(map(len, sides)):
                raise GrammarError("'#' needs a set of characters on each side", operator)
            result = one_of(CharSet.union(sets[0]) - CharSet.union(sets[1]))
        return result

    def _atom(self) -> Walk[Expression]:
        if self._accept("("):
            inside: Expression = yield self._expression()
            self._expect(")")
            return inside
        if self._accept("["):
            return one_of(self._set())
        if self._accept("name"):
            return self._lookup(self.last)
        if self.kind in ("_", "eof"):
            return ANY_CHARACTER if self._next().text == "_" else _EOF
        if self._accept("string"):
            return literal(OCAML_ESCAPE.sub(self.meaning, self.last.text[1:-1]))
        return literal(self._character("a pattern"))

    def _set(self) -> CharSet:
        negated = self._accept("^")
        ranges: list[CharSet] = []
        while not (ranges and self._accept("]")):
            first = self._character("a character in quotes, or ']'" if ranges else "a character")
            last = self._character("a character") if self._accept("-") else first
            ranges.append(byte_range(*sorted((first, last))))
        return ~CharSet.union(ranges) if negated else CharSet.union(ranges)

    def _character(self, wanted: str) -> str:
        word = self._expect("character", wanted)
        character = OCAML_ESCAPE.sub(self.meaning, word.text[1:-1])
        if len(character) != 1:
            raise GrammarError(f"{word.text} is not a character", word)
        return character

    def _lookup(self, name: Span) -> Expression:
        if name.text not in self.named:
            near = suggest(name.text, self.named)
            hints = [f"did you mean '{near}'?"] if near else []
            raise GrammarError(f"there is no definition of '{name.text}'", name, *hints)
        return self.named[name.text]

    def _accept(self, kind: str) -> bool:
        found = self.kind == kind
        if found:
            self._next()
        return found

    def _expect(self, kind: str, wanted: str = "") -> Span:
        if self.kind != kind:
            found = {"end": "the end of the file", "action": "an action"}.get(self.kind)
            message = f"expected {wanted or repr(kind)}, but found {found or repr(self.word.text)}"
            raise GrammarError(message, self.word)
        return self._next()

    def _next(self) -> Span:
        """Pass over the next word, and return it."""
        self.last = self.word
        while self.match(_SPACE) and self.take("(*"):
            self.position = end_of_code(self.since(self.position - 2), ocaml=True)
        start = self.position
        if word := self.match(_WORD):
            self.kind = word[0] if word.lastgroup == "keyword" else word.lastgroup or ""
        elif self.take("{"):
            self.kind, self.position = "action", end_of_code(self.since(start), ocaml=True)
        elif self.sees('"'):
            raise self.error("this string is never closed", start)
        elif self.peek():
            raise self.error(f"unexpected character {describe_character(self.peek())}", start)
        else:
            self.kind = "end"
        self.word = self.since(start)
        return self.last
