"""The text of a `.lark` file to its statements, by recursive descent."""

import re
from collections.abc import Callable, Iterator

from dragonet.grammar.notations.lark.syntax import (
    Definition,
    Ignore,
    Import,
    Kind,
    Name,
    Node,
    Statement,
)
from dragonet.support.walk import Walk, walk
from dragonet.text.cursor import Lexeme, LexemeCursor, lexemes_of
from dragonet.text.diagnostics import Note
from dragonet.text.errors import DragonetError, GrammarError
from dragonet.text.source import Source

# A comment takes the line ends before it, so that a `|` after it still continues the rule.
LEXEME = re.compile(
    r"""(?: \s*+ (?://|\#) [^\n]* | [ \t]+ | \\[ ]*\n )*+
    (?: (?P<rule>      _?[a-z][_a-z0-9]* )
      | (?P<terminal>  _?[A-Z][_A-Z0-9]* )
      | (?P<string>    " (?:\\["\\]|[^"\n])*+ " i? )
      | (?P<regexp>    / (?:\\[/\\]|[^/])++ / [imslux]* )
      | (?P<newline>   \r?\n \s*+ (?!\|) )
      | (?P<number>    [+-]?\d+ )
      | (?P<modifiers> (?:!\??|\?!?) (?=[_a-z]) )
      | (?:\r?\n\s*+)?
        (?P<mark>      \.\. | -> | [][(){}:,|.~?*+] | %(?:ignore|import|declare|override|extend)
                       | \Z )
      | (?P<other>     %\w+ | (?s:.) )
    )""",
    re.VERBOSE,
)
_VALUES = ("rule", "terminal", "string", "regexp")
_REPEATS: dict[str, Kind] = {"?": "?", "*": "*", "+": "+"}
_MAX_DIGITS = 100


def read_statements(source: Source, rename: Callable[[str], str] = str) -> list[Statement]:
    """`rename` gives the names of an imported file those that they have in the whole grammar."""
    return list(_Reader(source, rename).statements())


class _Reader(LexemeCursor):
    def __init__(self, source: Source, rename: Callable[[str], str]) -> None:
        super().__init__(lexemes_of(source, LEXEME))
        self._rename = rename

    def statements(self) -> Iterator[Statement]:
        while not self.at("end"):
            if self.accept("newline"):
                continue
            if self.accept("%ignore"):
                yield Ignore(walk(self._choice()))
            elif self.at("%import"):
                yield self._import()
            elif self.accept("%declare"):
                yield Definition(self._symbol(self._any_name()), None)
                while self.at("rule", "terminal"):
                    yield Definition(self._symbol(self.take()), None)
            else:
                directive = self.accept("%override", "%extend")
                yield self._definition(directive.text if directive else "")
            if not self.at("newline", "end"):
                raise self.unexpected("the end of the line")

    def _import(self) -> Import:
        first = self.take()
        is_relative = bool(self.accept("."))
        path = [self._any_name()]
        while self.accept("."):
            path.append(self._any_name())
        if self.accept("("):
            pairs = [(name := self._any_name(), name)]
            while self.accept(","):
                pairs.append((name := self._any_name(), name))
            self.expect(")", wanted="',' or ')'")
        elif len(path) == 1:
            module = path[0].text
            advice = f"write `%import {module}.NAME` or `%import {module} (NAME, …)`"
            raise GrammarError(f"nothing is imported from {module}", self.since(first), advice)
        else:
            name = path.pop()
            pairs = [(name, self._any_name() if self.accept("->") else name)]
        names = {Name.of(a.text, a.span): Name.of(b.text, b.span) for a, b in pairs}
        return Import(tuple(part.text for part in path), is_relative, names, self.since(first))

    def _definition(self, directive: str) -> Definition:
        modifiers = self.take().text if self.at("modifiers") else ""
        lexeme = self.expect("rule", "terminal", wanted="a rule, a terminal or a directive")
        if "?" in modifiers and lexeme.text.startswith("_"):
            message = f"{lexeme.text} is always inlined, so it cannot have the modifier '?'"
            raise GrammarError(message, lexeme.span)
        if modifiers and lexeme.kind == "terminal":
            raise GrammarError(f"only a rule can have the modifier '{modifiers}'", lexeme.span)
        parameters = []
        if lexeme.kind == "rule" and self.accept("{"):
            parameters.append(self._rule_name("a parameter"))
            while self.accept(","):
                parameters.append(self._rule_name("a parameter"))
            self.expect("}", wanted="',' or '}'")
        priority = self._number("a priority") if self.accept(".") else None
        self.expect(":")
        body = walk(self._choice())
        name = self._symbol(lexeme)
        return Definition(name, body, tuple(parameters), priority, modifiers, directive)

    def _choice(self) -> Walk[Node]:
        start = self.current
        alternatives = []
        while True:
            first = self.current
            items = []
            while (kind := (opening := self.current).kind) in _VALUES or kind in ("(", "["):
                if kind in _VALUES:
                    item = self._value()
                    if kind == "rule" and self.current.kind == "{":
                        item = yield self._template(item)
                else:
                    self.take()
                    item = yield self._choice()
                    self._close(opening, ")" if kind == "(" else "]")
                    item.span = self.since(opening)
                    if kind == "[":
                        item = Node("maybe", [item], item.span)
                items.append(self._repeated(item))
            alternative = Node("sequence", items, self.since(first))
            if self.accept("->"):
                name = self._rule_name("an alias")
                alternative = Node("alias", [alternative], self.since(first))
                alternative.name = name
            alternatives.append(alternative)
            if not self.accept("|"):
                return Node("choice", alternatives, self.since(start))

    def _close(self, opening: Lexeme, closing: str) -> None:
        if not self.accept(closing):
            raise self.unexpected(f"'{closing}'", Note("the bracket opens here", opening.span))

    def _repeated(self, item: Node) -> Node:
        if self.current.kind in _REPEATS:
            operator = self.take()
            return Node(_REPEATS[operator.kind], [item], item.span.to(operator.span))
        if not self.accept("~"):
            return item
        bounds = [self._number("a count")]
        if self.accept(".."):
            bounds.append(self._number("a count"))
        node = Node("~", [item], item.span.to(self.previous.span))
        node.bounds = tuple(bounds)
        return node

    def _value(self) -> Node:
        lexeme = self.expect(*_VALUES, wanted="a name, a string or a regular expression")
        if lexeme.kind in ("rule", "terminal"):
            node = Node("symbol", [], lexeme.span)
            node.name = self._symbol(lexeme)
            return node
        node = Node("literal", [], lexeme.span)
        if lexeme.kind == "string" and self.accept(".."):
            last = Node("literal", [], self.expect("string", wanted="a string").span)
            return Node("range", [node, last], self.since(lexeme))
        return node

    def _template(self, head: Node) -> Walk[Node]:
        opening = self.take()
        arguments: list[Node] = []
        while not arguments or self.accept(","):
            argument = self._value()
            if self.previous.kind == "rule" and self.at("{"):
                argument = yield self._template(argument)
            arguments.append(argument)
        self._close(opening, "}")
        node = Node("template", arguments, head.span.to(self.previous.span))
        node.name = head.name
        return node

    def _symbol(self, lexeme: Lexeme) -> Name:
        kind, text, span = lexeme
        is_terminal = kind == "terminal"
        return Name.of(self._rename(text), span, is_terminal, is_terminal and text[0] == "_")

    def _any_name(self) -> Lexeme:
        return self.expect("rule", "terminal", wanted="a name")

    def _rule_name(self, role: str) -> Name:
        return self._symbol(self.expect("rule", wanted=f"{role} in lower case"))

    def _number(self, role: str) -> int:
        _, text, span = self.expect("number", wanted=role)
        if len(text) > _MAX_DIGITS:
            raise GrammarError(f"the number is over the limit of {_MAX_DIGITS} digits", span)
        return int(text)

    def unexpected(self, wanted: str, *notes: Note | str) -> DragonetError:
        kind, text, span = self.current
        if kind == "newline":
            message = f"expected {wanted}, found the end of the line"
            return GrammarError(message, self.after_previous(), *notes)
        if kind == "other":
            return GrammarError(_stray(text), span)
        if span.start == self.previous.span.end and self.previous.kind in ("rule", "terminal"):
            if kind in ("rule", "terminal"):
                notes += ("the name of a rule is all in lower case, and a terminal's in upper",)
            elif kind == "modifiers":
                notes += (f"put a space after '{text}'",)
        return super().unexpected(wanted, *notes)


def _stray(text: str) -> str:
    from dragonet.text.spelling import describe_character

    if len(text) > 1:
        return f"{text} is none of %import, %ignore, %declare, %override and %extend"
    messages = {
        '"': "the string is not closed on its line",
        "/": "the regular expression is not closed",
        "'": "a string is written in double quotes",
        "_": "a name has at most one underscore before its first letter",
    }
    return messages.get(text) or f"unexpected character {describe_character(text)}"
