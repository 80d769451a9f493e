"""What is known about a conflict: an input that reaches it, what each action means, and its cause.

Every example is checked against the table, since precedence can forbid what the rules allow.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import combinations, product
from typing import Literal, NamedTuple, TypeAlias

from dragonet.parser.derivation import Subtree
from dragonet.parser.lr.automata.lr0 import Progress, quietly
from dragonet.parser.lr.conflicts.ambiguity import AmbiguitySearch, UnifyingExample
from dragonet.parser.lr.conflicts.budget import Budget, Exhausted
from dragonet.parser.lr.conflicts.paths import Constraint, ShortestPaths
from dragonet.parser.lr.conflicts.simulation import Example, Simulator, allows
from dragonet.parser.lr.conflicts.wording import ExampleTree
from dragonet.parser.lr.tables.table import Action, Conflict, LrTable

MAX_EXPLANATIONS = 20
SEARCH_STEPS = 100_000  # for each search about one conflict
_FEWEST_STEPS = 8_000
_CHECKING_STEPS = 200  # what it costs to try one pair of trees against the table
_REPRESENTATIVES = 8  # how many conflicts of a group are tried as its example

# `ambiguous`: one sentence has two trees. `lookahead`: LR(1) has the conflict too, but no ambiguity
# was found. A method: the weakest that is free of it. `unknown`: the search ran out.
Cause: TypeAlias = Literal["ambiguous", "lookahead", "slr", "lalr", "lr1", "unknown"]


class Reading(NamedTuple):
    """One action of the conflict."""

    action: Action
    item: int
    sentence: Example | None = None  # for which the action is right
    tree: ExampleTree | None = None  # of the part of that sentence which is ambiguous


class Explanation(NamedTuple):
    conflict: Conflict
    group: Sequence[Conflict]  # all those between the same rules, with `conflict`
    cause: Cause
    example: Example | None  # a shortest input, with only the conflict's terminal after it
    readings: Sequence[Reading]
    lookahead: int | None = None  # how many tokens would decide, after the example


def groups(table: LrTable) -> list[list[Conflict]]:
    """The conflicts that reduce the same pieces of the file and shift in the same rules."""
    grouped: dict[tuple[tuple[int, ...], frozenset[int]], list[Conflict]] = {}
    productions = table.bnf.productions
    for conflict in table.conflicts():
        places = sorted({productions[number].span.start for number in conflict.reductions})
        awaiting = table.awaiting(conflict.state, conflict.terminal)
        shifters = frozenset(table.items.left[item] for item in awaiting)
        grouped.setdefault((tuple(places), shifters), []).append(conflict)
    return [grouped[key] for key in sorted(grouped, key=lambda key: key[0])]


def explain(
    table: LrTable, limit: int = MAX_EXPLANATIONS, progress: Progress = quietly
) -> list[Explanation]:
    """An explanation for each of the first groups of conflicts, in the order of the grammar."""
    if not table.has_conflicts:
        return []
    found = groups(table)
    if table.bnf.grammar.notation == "lark":  # It refuses only these, so they come first.
        found.sort(key=lambda group: len(group[0].reductions) < 2)
    explainer, chosen = Explainer(table), found[:limit]
    explanations = []
    for number, group in enumerate(chosen, 1):
        progress(f"Explaining conflict {number} of {len(chosen)}")
        explanations.append(explainer.explain(group))
    return explanations


class _Clash(NamedTuple):
    """Two actions, and a stack after which each is right for some input."""

    conflict: Conflict
    actions: tuple[Action, Action]
    stack: list[int]


class Explainer:
    def __init__(self, table: LrTable) -> None:
        self._table = table
        self._items = table.items
        self._paths = ShortestPaths(table)
        self._shortest = self._paths.shortest
        self._steps = SEARCH_STEPS

    def explain(self, group: Sequence[Conflict]) -> Explanation:
        nearest = sorted(group, key=lambda conflict: self._paths.distance[conflict.state])
        conflict = nearest[0]
        with self._searching() as budget:
            for candidate in nearest[:_REPRESENTATIVES]:
                if clash := self.clash(candidate, budget):
                    return self._explain_clash(clash, group)
            return self._explain_weakness(conflict, group, budget)
        readings = [self._reading(conflict, a, None) for a in self._table.actions_of(conflict)]
        return Explanation(conflict, group, "unknown", self._example(conflict, ()), readings)

    @contextmanager
    def _searching(self) -> Iterator[Budget]:
        """A block that ends when its budget does. Each failure makes later budgets smaller."""
        budget = Budget(self._steps)
        try:
            yield budget
        except Exhausted:
            self._steps = max(_FEWEST_STEPS, self._steps * 2 // 3)

    def clash(self, conflict: Conflict, budget: Budget) -> _Clash | None:
        """None if canonical LR(1) is free of the conflict."""
        for pair in combinations(self._table.actions_of(conflict), 2):
            if stack := self._stack(conflict, pair, budget):
                return _Clash(conflict, pair, stack)
        return None

    def _explain_clash(self, clash: _Clash, group: Sequence[Conflict]) -> Explanation:
        conflict, actions, stack = clash
        readings = [self._reading(conflict, action, stack) for action in actions]
        example = self._example(conflict, readings)
        others = [a for a in self._table.actions_of(conflict) if a not in actions]
        rest = [self._reading(conflict, action, None) for action in others]
        needed = None
        with self._searching() as budget:
            simulator = Simulator(self._table, budget)
            needed = simulator.lookahead_needed(tuple(stack), conflict.terminal, actions)
        with self._searching() as budget:
            if needed:  # Only some other stack could still show an ambiguity.
                budget.steps = _FEWEST_STEPS
            for ambiguous in self._ambiguities(clash, budget):
                return Explanation(conflict, group, "ambiguous", example, ambiguous + rest)
        return Explanation(conflict, group, "lookahead", example, readings + rest, needed)

    def _explain_weakness(
        self, conflict: Conflict, group: Sequence[Conflict], budget: Budget
    ) -> Explanation:
        """No stack needs two of the actions, so a stronger method tells them apart."""
        actions = self._table.actions_of(conflict)
        stacks = [self._stack(conflict, [action], budget) for action in actions]
        readings = [self._reading(conflict, a, s) for a, s in zip(actions, stacks, strict=True)]
        in_follow = [
            reading.action.kind == "shift"
            or self._items.follow(reading.item) >> conflict.terminal & 1
            for reading in readings
        ]
        cause: Cause = "lr1"
        if sum(in_follow) < 2:
            cause = "slr"
        elif self._table.method in ("lr0", "slr") and sum(map(bool, stacks)) < 2:
            cause = "lalr"
        return Explanation(conflict, group, cause, self._example(conflict, readings), readings)

    def _stack(
        self, conflict: Conflict, actions: Sequence[Action], budget: Budget
    ) -> list[int] | None:
        reduced = (self._items.complete(a.target) for a in actions if a.kind == "reduce")
        constraints = [Constraint(self._items.dot[i], self._items.left[i]) for i in reduced]
        return self._paths.stack([conflict.state], constraints, conflict.terminal, budget)

    def _reading(self, conflict: Conflict, action: Action, stack: list[int] | None) -> Reading:
        """The action with the shortest sentence, among those of its items."""
        items = self._table.items_of(conflict, action)
        if stack is None:
            return Reading(action, items[0])
        terminal = None if action.kind == "shift" else conflict.terminal
        sentences = {}
        for item in items:
            below = stack[: len(stack) - self._items.dot[item]]
            before = self._items.before(item)
            if sentence := self._sentence(below, before, self._shortest.subtree(item), terminal):
                sentences[item] = sentence
        best = min(sentences, key=lambda item: len(sentences[item].after), default=items[0])
        return Reading(action, best, sentences.get(best))

    def _sentence(
        self, stack: list[int], before: Sequence[int], tree: Subtree, terminal: int | None
    ) -> Example | None:
        """A sentence with `tree` after `stack`. In the tree, `before` leads to the conflict."""
        whole = self._paths.embed(stack, tree, terminal)
        if whole is None:
            return None
        symbols = [*map(self._table.accessing_symbol, stack[1:]), *before]
        with suppress(Exhausted):
            terminals, derivation = self._shortest.derive(whole)
            if allows(self._table, stack[0], terminals, derivation):
                cut = len(self._shortest.sentence(*map(Subtree, symbols)))
                return Example(stack[0], terminals[:cut], terminals[cut:])
        return None

    def _example(self, conflict: Conflict, readings: Sequence[Reading]) -> Example | None:
        if sentences := [reading.sentence for reading in readings if reading.sentence]:
            start, before, _ = min(sentences, key=lambda sentence: len(sentence.before))
            return Example(start, before, [conflict.terminal])
        with suppress(Exhausted):  # No sentence has the conflict, but a wrong input may meet it.
            start, *stack = self._paths.shortest_stack(conflict.state)
            leaves = (Subtree(self._table.accessing_symbol(state)) for state in stack)
            terminals, derivation = self._shortest.derive(*leaves)
            if allows(self._table, start, [*terminals, conflict.terminal], derivation):
                return Example(start, terminals, [conflict.terminal])
        with self._searching() as budget:
            return Simulator(self._table, budget).input_reaching(conflict)
        return None

    def _ambiguities(self, clash: _Clash, budget: Budget) -> Iterator[list[Reading]]:
        conflict, actions, _ = clash
        first, second = (self._table.items_of(conflict, action) for action in actions)
        search, pairs = AmbiguitySearch(self._paths), product(first, second)
        for example in search.examples(conflict.state, conflict.terminal, pairs, budget):
            sentences = self._sentences_of(example, conflict, budget)
            if len(sentences) == 2:
                trees = (ExampleTree(self._table.bnf, self._shortest, t) for t in example.trees)
                yield list(map(Reading, actions, example.items, sentences, trees))

    def _sentences_of(
        self, example: UnifyingExample, conflict: Conflict, budget: Budget
    ) -> list[Example]:
        budget.spend(_CHECKING_STEPS)
        constraints = [] if example.terminal is None else [Constraint(0, example.trees[0].symbol)]
        stack = self._paths.stack(sorted(example.states), constraints, conflict.terminal, budget)
        if stack is None:
            return []
        found = (self._sentence(stack, example.before, t, example.terminal) for t in example.trees)
        return [sentence for sentence in found if sentence]
