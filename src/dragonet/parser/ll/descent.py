"""What a generated recursive-descent parser stands on: the next token, and nodes in the making.

A rule's method calls another as `(yield self.parse_term())`. `walk` runs such calls on a stack of
its own, so that Python's limit on recursion does not limit the depth of the input.

The methods never recover. When that is asked for, the table-driven parser goes one token ahead of
them and repairs their input, so errors and trees are the same as with the method `ll1`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from types import GeneratorType
from typing import Any, ClassVar, NoReturn

from dragonet.grammar.bnf import members
from dragonet.lexer.tables import ScannerTables
from dragonet.parser.actions import find_converters
from dragonet.parser.blueprint import END, Blueprint
from dragonet.parser.builder import MISSING, Builder, Named, Run
from dragonet.parser.feeds import Feed, Word
from dragonet.parser.interface import Recovered
from dragonet.parser.ll.stack import LlParser, PackedLlTable
from dragonet.parser.messages import syntax_error
from dragonet.parser.tree import InsertedToken
from dragonet.support.walk import walk
from dragonet.text.diagnostics import Diagnostic
from dragonet.text.source import Source, Span


class Node:
    """The children that a rule has gathered so far."""

    def __init__(self, start: int, tokens_before: int) -> None:
        self.children = Run()
        self.start = start
        self.tokens_before = tokens_before

    def add(self, child: Any, name: str | None = None) -> None:
        self.children.append(Named((name, child)) if name else child)

    def add_absent(self, name: str | None = None) -> None:
        """Hold the place of a child whose optional part is missing."""
        self.add(MISSING, name)


class Descent:
    """One parse. A subclass has a method for each rule."""

    STARTS: ClassVar[Mapping[str, Callable[[Any], Any]]]

    def __init__(
        self, blueprint: Blueprint, source: Source, words: Iterator[Word], actions: object
    ) -> None:
        self._blueprint = blueprint
        self._terminals = {kind: terminal for terminal, kind in enumerate(blueprint.kinds)}
        self._builder = Builder(blueprint, source, actions)
        self._converters = find_converters(actions, blueprint.kinds)
        self._words = words
        self._next = next(words)
        self._tried: list[str] = []  # the kinds that the next token has proved not to be
        self._taken = 0
        self._end = 0  # of the last token taken

    def at(self, *kinds: str) -> bool:
        """Whether the next token is of one of these kinds."""
        if self._next.terminal >= 0 and self._next.token.kind in kinds:
            return True
        self._tried += kinds
        return False

    def match(self, *kinds: str) -> Any:
        """Take the next token, which must be of one of these kinds."""
        if not self.at(*kinds):
            self.fail()
        terminal, token, _ = self._next
        convert = self._converters[terminal]
        value = convert(token) if convert else token
        self._taken += 1
        self._end = token.span.end
        self._tried.clear()
        self._next = next(self._words, self._next)
        return value

    def fail(self) -> NoReturn:
        expected = {self._terminals[kind] for kind in self._tried}
        raise syntax_error(self._blueprint, self._next, sorted(expected))

    def begin(self) -> Node:
        return Node(self._next.token.span.start, self._taken)

    def finish(self, node: Node, rule: str, *, collapses: bool = False) -> Any:
        """The tree of a rule, or what its action makes. With `collapses`, an only child."""
        start = node.start if self._taken > node.tokens_before else self._end
        return self._builder.node(rule, node.children, start, self._end, collapses)

    def whole_input(self, start: str) -> Any:
        value = self.STARTS[start](self)
        if isinstance(value, GeneratorType):
            value = walk(value)
        if not self.at(self._blueprint.kinds[END]):
            self.fail()
        return value


class DescentMethod:
    """Lets a generated class of rules serve behind the interface of every parser."""

    def __init__(
        self,
        rules: type[Descent],
        blueprint: Blueprint,
        scanner: ScannerTables,
        table: PackedLlTable,
    ) -> None:
        self._rules = rules
        self._table = table
        self.blueprint = blueprint
        self.scanner = scanner
        self.contexts: Sequence[int] = [0]

    def run(self, feed: Feed, start: str, actions: object, recover: bool) -> Recovered:
        errors: list[Diagnostic] = []
        words = self._repaired(feed, start, errors) if recover else _words_of(feed)
        value = self._rules(self.blueprint, feed.source, words, actions).whole_input(start)
        return Recovered(value, tuple(errors))

    def _repaired(self, feed: Feed, start: str, errors: list[Diagnostic]) -> Iterator[Word]:
        """The words that panic mode keeps or inserts. They always make a sentence."""
        blueprint = self.blueprint
        ahead: list[Word] = []

        def terminals() -> Iterator[int]:
            for word in _words_of(feed):
                ahead[:] = [word]
                is_known = 0 <= word.terminal < len(blueprint.kinds)
                yield word.terminal if is_known else len(blueprint.titles)  # which no symbol is

        end = 0
        parser = LlParser(self._table, terminals(), blueprint.starts[start], recover=True)
        for move, subject, _ in parser.moves():
            if move in ("match", "accept"):
                end = ahead[0].token.span.end
                yield ahead[0]
            elif move == "insert":
                kind, text = blueprint.kinds[subject], blueprint.samples[subject]
                yield Word(subject, InsertedToken(kind, text, Span(feed.source, end, end)), None)
            elif move == "error":
                errors += syntax_error(blueprint, ahead[0], list(members(subject))).diagnostics


def _words_of(feed: Feed) -> Iterator[Word]:
    """Up to the end of the input, and that."""
    word = feed.read(feed.start, 0)
    yield word
    while word.terminal != END:
        word = feed.read(word.after, 0)
        yield word
