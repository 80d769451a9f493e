"""What a generated recursive-descent parser stands on: the next token, and nodes in the making.

A rule's method calls another as `(yield self.parse_term())`. `walk` runs such calls on a stack of
its own, so that Python's limit on recursion does not limit the depth of the input.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from types import GeneratorType
from typing import Any, ClassVar, NoReturn

from dragonet.lexer.tables import ScannerTables
from dragonet.parser.actions import find_converters
from dragonet.parser.blueprint import END, Blueprint
from dragonet.parser.builder import MISSING, Builder, Named, Run
from dragonet.parser.feeds import Feed
from dragonet.parser.interface import Recovered
from dragonet.parser.messages import syntax_error
from dragonet.support.walk import walk
from dragonet.text.errors import ParseError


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

    def __init__(self, blueprint: Blueprint, feed: Feed, actions: object) -> None:
        self._blueprint = blueprint
        self._terminals = {kind: terminal for terminal, kind in enumerate(blueprint.kinds)}
        self._builder = Builder(blueprint, feed.source, actions)
        self._converters = find_converters(actions, blueprint.kinds)
        self._feed = feed
        self._next = feed.read(feed.start, 0)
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
        terminal, token, after = self._next
        convert = self._converters[terminal]
        value = convert(token) if convert else token
        self._taken += 1
        self._end = token.span.end
        self._tried.clear()
        self._next = self._feed.read(after, 0)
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

    def __init__(self, rules: type[Descent], blueprint: Blueprint, scanner: ScannerTables) -> None:
        self._rules = rules
        self.blueprint = blueprint
        self.scanner = scanner
        self.contexts: Sequence[int] = [0]

    def run(self, feed: Feed, start: str, actions: object, recover: bool) -> Recovered:
        """It does not recover: with `recover`, an error gives no tree and that one error."""
        try:
            return Recovered(self._rules(self.blueprint, feed, actions).whole_input(start), ())
        except ParseError as error:
            if not recover:
                raise
            return Recovered(None, error.diagnostics)
