"""The second lexer engine: a state is the derivatives of the rules that may still match."""

from dragonet.lexer.scanner import Automaton
from dragonet.lexer.tables.model import NO_RULE
from dragonet.lexer.tables.specification import ScannerSpec
from dragonet.regex.derivatives.derivative import derivative, nullable, zeroable
from dragonet.regex.derivatives.simplification import SimplificationMemo, simplify
from dragonet.regex.syntax.anchors import OTHER, context
from dragonet.regex.syntax.expression import Expression

_State = tuple[tuple[int, Expression], ...]  # rules by priority, each with its derivative
_INSIDE = context(OTHER, OTHER)


class DerivativeAutomaton(Automaton):
    """It builds no NFA and no DFA. States get their numbers as the text reaches them."""

    def __init__(self, spec: ScannerSpec) -> None:
        self._states: list[_State] = []
        self._numbers: dict[_State, int] = {}
        self._moves: dict[tuple[int, str], int] = {}
        self._simplified = SimplificationMemo()
        self._accepts: list[int] = []
        self._viable_rules: list[int] = []
        self._number(())  # DEAD
        starts = [self._number(tuple(spec.patterns[i] for i in entry)) for entry in spec.entries]
        super().__init__(
            spec.tables(starts)._replace(accepts=self._accepts, viable_rules=self._viable_rules)
        )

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
            self._viable_rules.append(state[0][0] if state else NO_RULE)
        return self._numbers[state]
