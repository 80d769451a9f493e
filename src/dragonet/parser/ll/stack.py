"""The predictive parser, run by its table and a stack, with recovery in panic mode."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from dragonet.grammar.bnf import END, members
from dragonet.parser.derivation import Derivation, Stuck
from dragonet.support.graphs import postorder
from dragonet.text.errors import ParseError


class PackedLlTable(NamedTuple):
    """All that the parser needs of a grammar, as plain data. A set of terminals is an int."""

    terminal_count: int
    error: int | None  # yacc's `error` terminal
    rights: Sequence[Sequence[int]]  # by production
    # By symbol.
    predictions: Sequence[Mapping[int, int]]  # from the next terminal to a production
    nullable: Sequence[bool]
    first: Sequence[int]
    follow: Sequence[int]
    shortest: Mapping[int, int]  # the production that begins its shortest sentence, unless vast


class Move(NamedTuple):
    """One step, with `position` tokens read.

    `predict` and `reduce` begin and end a production, whose number is `subject`. `match`, `skip`
    and `insert` have a terminal there; the last two only follow an `error`, which has the set of
    terminals that were expected.
    """

    kind: Literal["predict", "match", "reduce", "accept", "error", "skip", "insert"]
    subject: int
    position: int


def find_markers(table: PackedLlTable) -> dict[int, int]:
    """The one production of each rule that has no choice, and is empty or begins with a marker.

    An empty rule marks the place of an action, which is to run before the next token is read.
    """
    only: dict[int, int] = {}
    for symbol, row in enumerate(table.predictions):
        if len(productions := set(row.values())) == 1:
            [only[symbol]] = productions
    begun_by: dict[int | None, list[int]] = {}
    for symbol, production in only.items():
        begun_by.setdefault(next(iter(table.rights[production]), None), []).append(symbol)
    markers = begun_by.get(None, [])
    for symbol in markers:
        markers += begun_by.get(symbol, [])
    return {symbol: only[symbol] for symbol in markers}


class LlParser:
    """One parse. Each move is yielded before it is made, so that `stack` shows what led to it.

    `terminals` is read one at a time, and only when no move can be made without. With `recover` the
    parse always ends in `accept`, and its `match`, `insert` and `reduce` moves make a whole tree.
    """

    def __init__(
        self,
        table: PackedLlTable,
        terminals: Iterable[int],
        start: int,
        *,
        recover: bool = False,
        markers: Mapping[int, int] | None = None,
    ) -> None:
        self.stack = [END, start]  # symbols, and ~p where the production p ends
        self.lookahead: int | None = None  # Set it to None, and the next terminal takes its place.
        self.synchronises = False  # whether the lookahead is such as NEWLINE, and ends a statement
        self._table = table
        self._terminals = iter(terminals)
        self._recovers = recover
        self._start = start
        self._holders: dict[int, set[int]] = {}  # for a terminal, the symbols that can hold it
        self._entered: dict[int, int] = {}  # for a symbol, where recovery last went inside it
        self._markers = markers or {}
        self._anchors: list[int] = []  # for each height, the terminals that begin what is below

    def moves(self) -> Iterator[Move]:
        stack, predictions, first = self.stack, self._table.predictions, self._table.first
        position = 0
        expected = 0  # what the symbols tried since the last match could begin with
        in_panic = False
        while True:
            top = stack[-1]
            if top < 0:
                yield Move("reduce", ~top, position)
                self._pop()
                continue
            expected |= first[top]
            if (lookahead := self.lookahead) is None:
                if (production := self._markers.get(top)) is not None:
                    yield Move("predict", production, position)
                    self._predict(production)
                    continue
                lookahead = self.lookahead = next(self._terminals, END)
            if top == lookahead and len(stack) == 1:
                yield Move("accept", END, position)
                return
            if top == lookahead:
                yield Move("match", top, position)
                self._pop()
                self.lookahead, position = None, position + 1
                expected, in_panic = 0, False
            elif (production := predictions[top].get(lookahead)) is not None:
                yield Move("predict", production, position)
                self._predict(production)
            elif not in_panic:
                hidden = 0 if self._table.error is None else 1 << self._table.error
                yield Move("error", (expected | self.acceptable()) & ~hidden, position)
                if not self._recovers:
                    return
                in_panic = True
            elif (production := self._holding(top, lookahead, position)) is not None:
                yield Move("predict", production, position)
                self._predict(production)
            elif self._should_pop(top, lookahead):
                yield from self._insert_shortest(position)
            else:
                yield Move("skip", lookahead, position)
                self.lookahead, position = None, position + 1

    def acceptable(self) -> int:
        """The terminals with which the stack can go on."""
        terminals = 0
        for symbol in (symbol for symbol in reversed(self.stack) if symbol >= 0):
            terminals |= self._table.first[symbol]
            if not self._table.nullable[symbol]:
                break
        return terminals

    def _pop(self) -> None:
        self.stack.pop()
        del self._anchors[len(self.stack) :]

    def _predict(self, production: int) -> None:
        self._pop()
        self.stack.append(~production)
        self.stack += reversed(self._table.rights[production])

    def _holds(self, symbol: int, terminal: int) -> bool:
        """Whether `terminal` is part of some sentence of `symbol`."""
        if terminal not in self._holders:
            table = self._table
            users: dict[int, list[int]] = {}
            for left, row in enumerate(table.predictions):
                for used in {used for p in set(row.values()) for used in table.rights[p]}:
                    users.setdefault(used, []).append(left)
            self._holders[terminal] = set(postorder([terminal], lambda s: users.get(s, ())))
        return symbol in self._holders[terminal]

    def _holding(self, top: int, lookahead: int, position: int) -> int | None:
        """The production of `top`, if it has only one and the lookahead may be inside it."""
        # It is tried once at each position, or a recursive production would be tried for ever.
        if not self.synchronises or self._entered.get(top) == position:
            return None
        self._entered[top] = position
        productions = set(self._table.predictions[top].values())
        return productions.pop() if len(productions) == 1 and self._holds(top, lookahead) else None

    def _should_pop(self, top: int, lookahead: int) -> bool:
        """Whether to take `top` as missing, rather than skip the lookahead.

        It must be able to follow `top`, and something on the stack must be able to use it. A
        lookahead that synchronises ends every symbol that cannot hold it.
        """
        synchronises = self.synchronises and top != END and self._holds(self._start, lookahead)
        if synchronises and not self._holds(top, lookahead):
            return True
        table, anchors = self._table, self._anchors
        for symbol in self.stack[len(anchors) :]:
            below = anchors[-1] if anchors else 0
            anchors.append(below | table.first[symbol] if symbol >= 0 else below)
        follows = top < table.terminal_count or table.follow[top] >> lookahead & 1
        return lookahead == END or bool(follows and anchors[-1] >> lookahead & 1)

    def _insert_shortest(self, position: int) -> Iterator[Move]:
        """Derive the symbol on top of the stack as briefly as can be, from inserted tokens."""
        shortest, height = self._table.shortest, len(self.stack)
        while len(self.stack) >= height:
            top = self.stack[-1]
            if top < self._table.terminal_count:
                yield Move("reduce", ~top, position) if top < 0 else Move("insert", top, position)
                self._pop()
            elif top in shortest:
                yield Move("predict", shortest[top], position)
                self._predict(shortest[top])
            else:
                raise ParseError("too many tokens are missing to recover from the error")


def derivation(table: PackedLlTable, terminals: Sequence[int], start: int) -> Derivation:
    """Raises `Stuck`."""
    steps = []
    for kind, subject, position in LlParser(table, terminals, start).moves():
        if kind == "error":
            raise Stuck(position, list(members(subject)))
        if kind in ("match", "reduce"):
            steps.append(position if kind == "match" else ~subject)
    return steps
