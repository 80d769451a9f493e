"""The ACTION and GOTO tables of an automaton, with precedence applied and conflicts kept.

Precedence works, and conflicts are counted, exactly as in Bison.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import or_
from typing import Literal, NamedTuple, TypeAlias

from dragonet.grammar.bnf import END, Bnf, members
from dragonet.parser.lr.automata.lr0 import Automaton, State

Outcome: TypeAlias = Literal["shift", "reduce", "error"]

_AT_EQUAL_PRECEDENCE: dict[str, Outcome | None] = {
    "left": "reduce",
    "right": "shift",
    "nonassoc": "error",
    "precedence": None,
}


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
            yield from _conflicts(state, row)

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
        return (self.shift_reduce, self.reduce_reduce) == (
            declared.shift_reduce,
            declared.reduce_reduce,
        )

    @property
    def is_left_to_yacc(self) -> bool:
        """Whether conflicts get only a warning, as from yacc, which has no LR(0) or SLR tables."""
        grammar = self.bnf.grammar
        is_yacc = grammar.notation in ("y", "mly") and self.method not in ("lr0", "slr")
        return is_yacc and grammar.expectation is None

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
    shifted, errors = state.terminals, 0
    resolutions = []
    for production, lookaheads in reductions.items():
        for resolution in _resolutions(items.bnf, production, lookaheads & shifted & ranked):
            resolutions.append(resolution)
            bit = 1 << resolution.terminal
            if resolution.outcome != "shift":
                shifted &= ~bit
            if resolution.outcome != "reduce":
                reductions[production] &= ~bit
            if resolution.outcome == "error":
                errors |= bit
    return Row(
        origin=number,
        kernel=state.kernel,
        shifts=_remaining_shifts(state, shifted),
        gotos=state.gotos,
        reductions=reductions,
        shifted=shifted,
        accepts=state.accepts and bool(shifted >> END & 1),
        errors=errors,
        resolutions=tuple(resolutions),
    )


def resolve(bnf: Bnf, production: int, terminal: int) -> Outcome | None:
    """What precedence makes of a shift/reduce conflict, if it settles it."""
    reduced, shifted = bnf.productions[production].precedence, bnf.precedence.get(terminal)
    if reduced is None or shifted is None:
        return None
    if reduced.level == shifted.level:
        return _AT_EQUAL_PRECEDENCE[shifted.associativity]
    return "reduce" if reduced.level > shifted.level else "shift"


def _resolutions(bnf: Bnf, production: int, terminals: int) -> Iterator[Resolution]:
    for terminal in members(terminals):
        if outcome := resolve(bnf, production, terminal):
            yield Resolution(terminal, production, outcome)


def _remaining_shifts(state: State, shifted: int) -> dict[int, int]:
    if shifted == state.terminals:
        return state.shifts
    return {terminal: to for terminal, to in state.shifts.items() if shifted >> terminal & 1}


def _reachable(rows: Sequence[Row], starts: int) -> Sequence[Row]:
    """Without the states to which only shifts led that precedence has removed."""
    reached, work = set(range(starts)), list(range(starts))
    while work:
        row = rows[work.pop()]
        fresh = {*row.shifts.values(), *row.gotos.values()} - reached
        reached |= fresh
        work += fresh
    if len(reached) == len(rows):
        return rows
    number = {old: new for new, old in enumerate(sorted(reached))}

    def renumber(transitions: dict[int, int]) -> dict[int, int]:
        return {symbol: number[target] for symbol, target in transitions.items()}

    kept = (rows[old] for old in number)
    return [row._replace(shifts=renumber(row.shifts), gotos=renumber(row.gotos)) for row in kept]


def _conflicts(state: int, row: Row) -> Iterator[Conflict]:
    taken, contested = row.shifted, 0
    for lookaheads in row.reductions.values():
        contested |= taken & lookaheads
        taken |= lookaheads
    for terminal in members(contested):
        reductions = tuple(p for p, ahead in row.reductions.items() if ahead >> terminal & 1)
        yield Conflict(state, terminal, bool(row.shifted >> terminal & 1), reductions)
