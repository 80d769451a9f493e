"""The base class of a generated recursive-descent parser: it matches tokens and builds nodes.

A rule's method calls another as `(yield self.parse_term())`. Such calls run on a stack of their
own, so that Python's limit on recursion does not limit the depth of the input. Each method returns
a `Run` of children for its caller. One that yields no call is a plain function, and no generator.

The methods never recover. When that is asked for, the table-driven parser runs in their place.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, ClassVar, NoReturn

from dragonet.lexer.tables.model import ScannerTables
from dragonet.parser.engines.ll import LlMethod
from dragonet.parser.grammar_data import END, MAX_ENDS, GrammarData
from dragonet.parser.input.streams import Lookahead, TokenStream, read_all
from dragonet.parser.interface import Recovered
from dragonet.parser.ll.stack import PackedLlTable
from dragonet.parser.recovery.messages import endless_input, syntax_error
from dragonet.parser.trees.actions import find_converters
from dragonet.parser.trees.builder import MISSING, Builder, Named, Run
from dragonet.support.walk import Walk
from dragonet.text.errors import ParseError
from dragonet.text.source import Source


class Node:
    """The children that a rule has gathered so far."""

    def __init__(self) -> None:
        self.children = Run()
        self.start: int | None = None  # of its first token

    def add(self, child: Any, name: str | None = None) -> None:
        self.children.append(Named((name, child)) if name else child)

    def add_absent(self, name: str | None = None) -> None:
        """Hold the place of a child whose optional part is missing."""
        self.add(MISSING, name)


class Descent:
    """One parse. A subclass has a method for each rule."""

    STARTS: ClassVar[Mapping[str, Callable[[Any], Run | Walk[Run]]]]

    def __init__(
        self, grammar: GrammarData, source: Source, lookaheads: Iterator[Lookahead], actions: object
    ) -> None:
        self._grammar = grammar
        self._terminals = {kind: terminal for terminal, kind in enumerate(grammar.kinds)}
        self._builder = Builder(grammar, source, actions)
        self._converters = find_converters(actions, grammar.kinds)
        self._lookaheads = lookaheads
        self._next: Lookahead | None = None  # read late, so that a hook sees what actions did
        self._tried: list[str] = []  # the kinds that the next token has proved not to be
        self._unbegun: list[Node] = []  # those that have no token yet
        self._end = 0  # of the last token taken
        self._ends = 0  # how often the end of the input has been taken

    def at(self, *kinds: str) -> bool:
        """Whether the next token is of one of these kinds."""
        terminal, token, _ = self._next or self._peek()
        if terminal >= 0 and token.kind in kinds:
            return True
        self._tried += kinds
        return False

    def match(self, *kinds: str) -> Any:
        """Take the next token, which must be of one of these kinds."""
        if not self.at(*kinds):
            self.fail()
        terminal, token, _ = self._peek()
        self._ends += terminal == END
        if self._ends >= MAX_ENDS:
            raise ParseError([endless_input(self._peek())])
        convert = self._converters[terminal]
        value = convert(token) if convert else token
        while self._unbegun:
            self._unbegun.pop().start = token._start
        self._end = token.span.end
        self._tried.clear()
        self._next = None
        return value

    def _peek(self) -> Lookahead:
        self._next = self._next or next(self._lookaheads)
        return self._next

    def fail(self) -> NoReturn:
        expected = {self._terminals[kind] for kind in self._tried}
        raise syntax_error(self._grammar, self._peek(), sorted(expected))

    def begin(self) -> Node:
        self._unbegun.append(node := Node())
        return node

    def finish(self, node: Node, rule: str, *, collapses: int = 0) -> Run:
        """The tree of a rule, or what its action makes. With `collapses`, an only child."""
        start = self._end if node.start is None else node.start
        return Run([self._builder.node(rule, node.children, start, self._end, collapses)])

    def whole_input(self, start: str) -> Any:
        [value] = _complete(self.STARTS[start](self))
        if not self.at(self._grammar.kinds[END]):
            self.fail()
        return value


def _complete(call: Run | Walk[Run]) -> Run:
    """Run a method to its end, with all the calls that it yields: a trampoline."""
    callers: list[Walk[Run]] = []
    while callers or not isinstance(call, Run):
        if not isinstance(call, Run):
            callers.append(call)
        try:
            call = callers[-1].send(call if isinstance(call, Run) else None)
        except StopIteration as returned:
            callers.pop()
            call = returned.value
        except RuntimeError as error:
            # Python puts this in the place of an action's StopIteration as that leaves a generator.
            is_from_method = error.__traceback__ and error.__traceback__.tb_next is None
            if is_from_method and error.__cause__:
                raise error.__cause__ from None
            raise
    return call


class DescentMethod(LlMethod):
    """Lets a generated class of rules serve behind the interface of every parser."""

    def __init__(
        self,
        rules: type[Descent],
        grammar: GrammarData,
        scanner: ScannerTables,
        table: PackedLlTable,
    ) -> None:
        super().__init__(grammar, scanner, table)
        self._rules = rules

    def run(
        self, stream: TokenStream, start: str, actions: object, recover: bool
    ) -> Recovered[Any]:
        if recover:
            return super().run(stream, start, actions, recover)
        descent = self._rules(self.grammar, stream.source, read_all(stream), actions)
        return Recovered(descent.whole_input(start), ())
