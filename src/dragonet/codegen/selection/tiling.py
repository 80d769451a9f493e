"""Choosing tiles: dynamic programming from the leaves up, or maximal munch.

A node's state gives, for each nonterminal, the best rule and its score. It depends only on the
node's operator and its children's states, and scores matter only by their differences. So there
are few states, and each transition is worked out once: a tree automaton, built on demand.

Dynamic programming scores a rule by the cost of all the code below it. Maximal munch scores it by
the nodes that its one tile covers, whatever the subtrees that are left may cost.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

from dragonet.codegen.machine.patterns import Rule
from dragonet.optimizer.ir.model import SWAPPED
from dragonet.optimizer.ir.operations import COMMUTATIVE

Tiling: TypeAlias = Literal["optimal", "munch"]

# A rule for one of these also matches with the children swapped.
SYMMETRIC = frozenset({"TEST", *(op.name for op in COMMUTATIVE)})
IN_REGISTER = frozenset({"reg", "any"})

_NODE_WEIGHT = 1000  # to maximal munch, more than any cost


class Choice(NamedTuple):
    rule: Rule
    commuted: bool


class State:
    __slots__ = ("choices", "scores")

    def __init__(self) -> None:
        self.scores: dict[str, int] = {}
        self.choices: dict[str, Choice] = {}

    def offer(self, rule: Rule, commuted: bool, score: int | None) -> bool:
        if score is None or score >= self.scores.get(rule.goal, score + 1):
            return False
        self.scores[rule.goal] = score
        self.choices[rule.goal] = Choice(rule, commuted)
        return True


class Tiler:
    def __init__(self, rules: Sequence[Rule], tiling: Tiling) -> None:
        self._munch = tiling == "munch"
        self._rules: dict[str | None, list[Rule]] = defaultdict(list)
        for rule in rules:
            self._rules[rule.op].append(rule)
        self.operators = frozenset(self._rules)
        self._conditional = {rule.op for rule in rules if rule.when}
        self._transitions: dict[tuple[object, ...], State] = {}
        self._states: dict[object, State] = {}
        self.temporary = State()
        self.temporary.scores["reg"] = 0
        self._close(self.temporary)

    def state(self, op: str, aux: Any, children: tuple[State, ...]) -> State:
        key = (op, children, aux) if op in self._conditional else (op, children)
        state = self._transitions.get(key)
        if state is None:
            state = self._transitions[key] = self._shared(self._match(op, aux, children))
        return state

    def _match(self, op: str, aux: Any, children: tuple[State, ...]) -> State:
        readings = [(False, aux, children)]
        if op in SYMMETRIC:
            readings.append((True, aux and SWAPPED[aux], children[::-1]))
        state = State()
        for commuted, constant, below in readings:
            for rule in self._rules[op]:
                if len(rule.children) == len(below) and (not rule.when or rule.when(constant)):
                    state.offer(rule, commuted, self._score(rule, below))
        self._close(state)
        return state

    def _close(self, state: State) -> None:
        """Apply the chain rules until none improves the state."""
        improved = True
        while improved:
            improved = False
            for rule in self._rules[None]:
                improved |= state.offer(rule, False, self._score(rule, (state,)))

    def _score(self, rule: Rule, children: tuple[State, ...]) -> int | None:
        total = rule.cost - (_NODE_WEIGHT if self._munch and rule.op else 0)
        for goal, child in zip(rule.children, children, strict=True):
            own_tile = goal in IN_REGISTER
            score = child.scores.get("reg" if own_tile else goal)
            if score is None:
                return None
            if not (own_tile and self._munch):
                total += score
        return total

    def _shared(self, state: State) -> State:
        if not self._munch:
            least = min(state.scores.values(), default=0)
            state.scores = {goal: score - least for goal, score in state.scores.items()}
        key = frozenset(
            (id(rule), commuted, state.scores[goal])
            for goal, (rule, commuted) in state.choices.items()
        )
        return self._states.setdefault(key, state)
