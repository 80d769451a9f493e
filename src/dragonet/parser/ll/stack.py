"""The predictive parser, run by its table and a stack, with recovery in panic mode."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from dragonet.grammar.bnf import END, members
from dragonet.grammar.sentences import Shortest
from dragonet.parser.general.chart import Stuck
from dragonet.parser.ll.table import LlTable


class Move(NamedTuple):
    """One step, with `position` tokens read.

    `predict` and `reduce` begin and end a production, whose number is `subject`. `match`, `skip`
    and `insert` have a terminal there; the last two only follow an `error`, which has the set of
    terminals that were expected.
    """

    kind: Literal["predict", "match", "reduce", "accept", "error", "skip", "insert"]
    subject: int
    position: int


class LlParser:
    """One parse. Each move is yielded before it is made, so that `stack` shows what led to it.

    `terminals` is read one at a time, as each is needed. With `recover` the parse always ends in
    `accept`, and its `match`, `insert` and `reduce` moves make a whole tree.
    """

    def __init__(
        self, table: LlTable, terminals: Iterable[int], start: int, *, recover: bool = False
    ) -> None:
        self.stack = [END, start]  # symbols, and ~p where the production p ends
        self._table = table
        self._bnf = table.bnf
        self._terminals = iter(terminals)
        self._recovers = recover
        self._anchors: list[int] = []  # for each height, the terminals that begin what is below

    def moves(self) -> Iterator[Move]:
        stack, cells, first = self.stack, self._table.cells, self._table.sets.first
        lookahead, position = next(self._terminals, END), 0
        expected = 0  # what the symbols tried since the last match could begin with
        in_panic = False
        while True:
            top = stack[-1]
            if top < 0:
                yield Move("reduce", ~top, position)
                self._pop()
                continue
            expected |= first[top]
            if top == lookahead and len(stack) == 1:
                yield Move("accept", END, position)
                return
            if top == lookahead:
                yield Move("match", top, position)
                self._pop()
                lookahead, position = next(self._terminals, END), position + 1
                expected, in_panic = 0, False
            elif cell := cells[top].get(lookahead):
                yield Move("predict", cell[0], position)
                self._predict(cell[0])
            elif not in_panic:
                yield Move("error", self._without_error(expected | self.acceptable()), position)
                if not self._recovers:
                    return
                in_panic = True
            elif self._gives_up(top, lookahead):
                yield from self._make_up(position)
            else:
                yield Move("skip", lookahead, position)
                lookahead, position = next(self._terminals, END), position + 1

    def acceptable(self) -> int:
        """The terminals with which the stack can go on."""
        return self._table.sets.first_of(s for s in reversed(self.stack) if s >= 0)

    def _without_error(self, terminals: int) -> int:
        return terminals if self._bnf.error is None else terminals & ~(1 << self._bnf.error)

    def _pop(self) -> None:
        self.stack.pop()
        del self._anchors[len(self.stack) :]

    def _predict(self, production: int) -> None:
        self._pop()
        self.stack.append(~production)
        self.stack += reversed(self._bnf.productions[production].right)

    def _gives_up(self, top: int, lookahead: int) -> bool:
        """Whether to take `top` as missing, rather than skip the lookahead.

        It must be able to follow `top`, and something on the stack must be able to use it.
        """
        sets, anchors = self._table.sets, self._anchors
        for symbol in self.stack[len(anchors) :]:
            anchors.append(
                (anchors[-1] if anchors else 0) | (sets.first[symbol] if symbol >= 0 else 0)
            )
        follows = self._bnf.is_terminal(top) or sets.follow[top] >> lookahead & 1
        return lookahead == END or bool(follows and anchors[-1] >> lookahead & 1)

    def _make_up(self, position: int) -> Iterator[Move]:
        """Derive the symbol on top of the stack as briefly as can be, from inserted tokens."""
        self._shortest.require_short([self.stack[-1]])
        height = len(self.stack)
        while len(self.stack) >= height:
            top = self.stack[-1]
            if top >= self._bnf.terminal_count:
                yield Move("predict", self._shortest.production[top], position)
                self._predict(self._shortest.production[top])
            else:
                yield Move("reduce", ~top, position) if top < 0 else Move("insert", top, position)
                self._pop()

    @cached_property
    def _shortest(self) -> Shortest:
        return Shortest(self._bnf)


def derivation(table: LlTable, terminals: Sequence[int], start: int) -> list[int]:
    """The tree in postorder: n for the token at position n, ~p for production p. Raises `Stuck`."""
    steps = []
    for kind, subject, position in LlParser(table, terminals, start).moves():
        if kind == "error":
            raise Stuck(position, list(members(subject)))
        if kind in ("match", "reduce"):
            steps.append(position if kind == "match" else ~subject)
    return steps
