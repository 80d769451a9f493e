"""The ACTION and GOTO tables of an automaton, with precedence applied and conflicts kept.

Precedence works, and conflicts are counted, exactly as in Bison. Priorities work as in Lark.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import or_
from typing import Literal, NamedTuple

from dragonet.grammar.bnf import END, Bnf, members
from dragonet.parser.lr.automata.lr0 import Automaton, renumbered
from dragonet.parser.lr.precedence import Outcome, contested, resolve
from dragonet.support.graphs import breadth_first


class Action(NamedTuple):
    kind: Literal["shift", "reduce", "accept"]
    target: int = 0  # the state of a shift, or the production of a reduction


class Resolution(NamedTuple):
    """A shift/reduce conflict that precedence has settled."""

    terminal: int
    production: int
    outcome: Outcome


class Conflict(NamedTuple):
    """A cell of the ACTION table with more than one action."""

    state: int
    terminal: int
    shifts: bool  # or accepts
    reductions: tuple[int, ...]


class Row(NamedTuple):
    """One state's part of the tables."""

    origin: int  # the state's number in the automaton
    kernel: tuple[int, ...]
    shifts: dict[int, int]
    gotos: dict[int, int]
    reductions: dict[int, int]  # from a production to its set of lookaheads, in rising order
    shifted: int  # the set of the terminals in `shifts`, with the end of input if it accepts
    accepts: bool
    errors: int  # the set of terminals that `%nonassoc` forbids, whatever the reductions say
    resolutions: tuple[Resolution, ...]
    outranked: int = 0  # how many reduce/reduce conflicts priorities have settled

    def reductions_on(self, terminal: int) -> list[int]:
        if self.errors >> terminal & 1:
            return []
        return [p for p, lookaheads in self.reductions.items() if lookaheads >> terminal & 1]

    def actions(self, terminal: int) -> list[Action]:
        """A cell, with yacc's choice first: a shift, or else the earliest production."""
        cell = [Action("reduce", production) for production in self.reductions_on(terminal)]
        if self.accepts and terminal == END:
            return [Action("accept"), *cell]
        if terminal in self.shifts:
            return [Action("shift", self.shifts[terminal]), *cell]
        return cell

    @property
    def reduced(self) -> int:
        """The set of terminals on which some production is reduced."""
        return reduce(or_, self.reductions.values(), 0)

    @property
    def terminals(self) -> int:
        """The set of those with an action."""
        return (self.shifted | self.reduced) & ~self.errors


class LrTable:
    """Row `k` is the start for the grammar's start symbol `k`."""

    def __init__(self, automaton: Automaton, method: str) -> None:
        self.method = method
        self.items = automaton.items
        self.bnf = automaton.items.bnf
        self._automaton = automaton
        ranked = sum(1 << terminal for terminal in self.bnf.precedence)
        rows = [_row(automaton, number, ranked) for number in range(len(automaton.states))]
        self.rows = _reachable(rows, len(self.bnf.starts))
        self.shift_reduce = sum((row.shifted & row.reduced).bit_count() for row in self.rows)
        # A terminal on which n productions are reduced counts n - 1 times.
        self.reduce_reduce = sum(
            sum(map(int.bit_count, row.reductions.values())) - row.reduced.bit_count()
            for row in self.rows
        )

    @property
    def state_count(self) -> int:
        """Without the state after `S $`, which is a row only if some rule goes on from there."""
        return len(self.rows) - sum(row.accepts and END in row.shifts for row in self.rows)

    @property
    def has_conflicts(self) -> bool:
        return self.shift_reduce + self.reduce_reduce > 0

    def conflicts(self) -> Iterator[Conflict]:
        for state, row in enumerate(self.rows):
            for terminal in members(contested(row.shifted, row.reductions.values())):
                reduced = tuple(p for p, ahead in row.reductions.items() if ahead >> terminal & 1)
                yield Conflict(state, terminal, bool(row.shifted >> terminal & 1), reduced)

    def actions_of(self, conflict: Conflict) -> list[Action]:
        """Those of its cell, even if `%nonassoc` has put an error over them."""
        shift = self.rows[conflict.state].actions(conflict.terminal)[: conflict.shifts]
        return shift + [Action("reduce", production) for production in conflict.reductions]

    @property
    def resolved(self) -> int:
        """How many conflicts precedence has settled."""
        return sum(len(row.resolutions) for row in self.rows)

    @property
    def is_as_declared(self) -> bool:
        """Whether there are no conflicts, or just as many as `%expect` and `%expect-rr` say."""
        declared = self.bnf.grammar.expectation
        if not self.has_conflicts or declared is None:
            return not self.has_conflicts
        counts = self.shift_reduce, self.reduce_reduce
        return counts == (declared.shift_reduce, declared.reduce_reduce)

    @property
    def is_left_to_yacc(self) -> bool:
        """Whether conflicts get only a warning, as from yacc, which has no LR(0) or SLR tables."""
        grammar = self.bnf.grammar
        is_yacc = grammar.notation in ("y", "mly") and self.method not in ("lr0", "slr")
        return is_yacc and grammar.expectation is None

    @property
    def is_left_to_lark(self) -> bool:
        """Whether Lark would take the grammar. It shifts in silence, so its users expect that."""
        is_lark = self.bnf.grammar.notation == "lark" and self.method not in ("lr0", "slr")
        return is_lark and not self.reduce_reduce

    def lookahead(self, state: int, item: int) -> int:
        """The lookaheads of an item in a state's closure, before precedence."""
        return self._automaton.lookahead(self.rows[state].origin, item)

    def awaiting(self, state: int, symbol: int) -> list[int]:
        """The items of a state's closure with the dot before `symbol`."""
        path = self.path(state, (symbol,))
        return [moved - 1 for moved in self.rows[path[1]].kernel] if path else []

    def items_of(self, conflict: Conflict, action: Action) -> list[int]:
        """The items that call for an action."""
        match action.kind:
            case "reduce":
                return [self.items.complete(action.target)]
            case "shift":
                return self.awaiting(conflict.state, conflict.terminal)
            case "accept":
                return [self.rows[conflict.state].kernel[0]]

    def path(self, state: int, symbols: Iterable[int]) -> list[int]:
        """`state` and those that the symbols lead through; none if a transition is missing."""
        path = [state]
        for symbol in symbols:
            row = self.rows[path[-1]]
            target = (row.shifts if self.bnf.is_terminal(symbol) else row.gotos).get(symbol)
            if target is None:
                return []
            path.append(target)
        return path

    def accessing_symbol(self, state: int) -> int:
        """The symbol on which a state is entered; -1 for a start."""
        item = self.rows[state].kernel[0]
        return self.items.next[item - 1] if self.items.dot[item] else -1


def _row(automaton: Automaton, number: int, ranked: int) -> Row:
    """`ranked` is the set of terminals that have a precedence."""
    state, items = automaton.states[number], automaton.items
    reductions = {p: automaton.lookahead(number, items.complete(p)) for p in state.reductions}
    outranked = _apply_priorities(items.bnf, reductions) if len(reductions) > 1 else 0
    shifted, errors = state.terminals, 0
    resolutions = []
    for production, lookaheads in reductions.items():
        for terminal in members(lookaheads & shifted & ranked):
            if (outcome := resolve(items.bnf, production, terminal)) is None:
                continue
            resolutions.append(Resolution(terminal, production, outcome))
            if outcome != "shift":
                shifted &= ~(1 << terminal)
            if outcome != "reduce":
                reductions[production] &= ~(1 << terminal)
            if outcome == "error":
                errors |= 1 << terminal
    shifts = state.shifts
    if resolutions:
        shifts = {terminal: to for terminal, to in shifts.items() if shifted >> terminal & 1}
    return Row(
        origin=number,
        kernel=state.kernel,
        shifts=shifts,
        gotos=state.gotos,
        reductions=reductions,
        shifted=shifted,
        accepts=state.accepts and bool(shifted >> END & 1),
        errors=errors,
        resolutions=tuple(resolutions),
        outranked=outranked,
    )


def _apply_priorities(bnf: Bnf, reductions: dict[int, int]) -> int:
    """Take from each reduction the lookaheads of those with a higher priority, and count them."""
    ranks = {number: bnf.priority(number) for number in reductions}
    count = taken = 0
    for rank in sorted(set(ranks.values()), reverse=True):
        peers = [number for number in reductions if ranks[number] == rank]
        for number in peers:
            count += (reductions[number] & taken).bit_count()
            reductions[number] &= ~taken
        taken = reduce(or_, (reductions[number] for number in peers), taken)
    return count


def _reachable(rows: Sequence[Row], starts: int) -> Sequence[Row]:
    """Without the states to which only shifts led that precedence has removed."""
    if not any(row.resolutions for row in rows):
        return rows
    successors = [[*row.shifts.values(), *row.gotos.values()] for row in rows]
    reached = breadth_first(successors, range(starts))
    return rows if len(reached) == len(rows) else renumbered(rows, sorted(reached))
