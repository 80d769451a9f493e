"""The second lexer engine: a state is the derivatives of the rules that may still match."""

from dragonet.lexer.scanner import Automaton
from dragonet.lexer.tables.model import NO_RULE
from dragonet.lexer.tables.plan import Plan
from dragonet.regex.derivatives.derivative import derivative, nullable, zeroable
from dragonet.regex.derivatives.simplification import Known, simplify
from dragonet.regex.syntax.anchors import OTHER, context
from dragonet.regex.syntax.expression import Expression

_State = tuple[tuple[int, Expression], ...]  # rules by priority, each with its derivative
_INSIDE = context(OTHER, OTHER)


class DerivativeAutomaton(Automaton):
    """It builds no NFA and no DFA. States get their numbers as the text reaches them."""

    def __init__(self, plan: Plan) -> None:
        self._states: list[_State] = []
        self._numbers: dict[_State, int] = {}
        self._moves: dict[tuple[int, str], int] = {}
        self._simplified = Known()
        self._accepts: list[int] = []
        self._hopes: list[int] = []
        self._number(())  # DEAD
        starts = [self._number(tuple(plan.patterns[i] for i in entry)) for entry in plan.entries]
        super().__init__(plan.tables(starts)._replace(accepts=self._accepts, hopes=self._hopes))

    def move(self, state: int, symbol: str) -> int:
        if (state, symbol) not in self._moves:
            derived = (
                (rule, simplify(derivative(r, symbol, _INSIDE), self._simplified).expression)
                for rule, r in self._states[state]
            )
            alive = tuple((rule, r) for rule, r in derived if not zeroable(r))
            self._moves[state, symbol] = self._number(alive)
        return self._moves[state, symbol]

    def _number(self, state: _State) -> int:
        if state not in self._numbers:
            self._numbers[state] = len(self._states)
            self._states.append(state)
            self._accepts.append(next((rule for rule, r in state if nullable(r)), NO_RULE))
            self._hopes.append(state[0][0] if state else NO_RULE)
        return self._numbers[state]
