"""POSIX matching after Sulzmann and Lu: derive by each character, then inject them back.

Of several ways to match, POSIX takes the one whose earlier parts are longest, and then the one with
the earlier alternatives.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import repeat

from dragonet.regex.automata.nfa import LimitError
from dragonet.regex.derivatives.derivative import derivative, inject, mkeps
from dragonet.regex.derivatives.simplification import SimplificationMemo, branches, rectify
from dragonet.regex.derivatives.values import Branch, Pair, Rec, Stars, Value
from dragonet.regex.syntax import expression as rx
from dragonet.regex.syntax.anchors import EMPTY_TEXT, context_at
from dragonet.regex.syntax.charset import Alphabet
from dragonet.regex.syntax.expression import Expression

MAX_ALTERNATIVES = 40_000_000
_CACHE_SIZE = 200_000

# A derivative as the list of its alternatives. Each of those is derived once, and the result is
# kept, so an expression with very many derivatives still takes little work for each character.
Alternatives = tuple[Expression, ...]
_Symbol = tuple[str, int]  # a character that stands for its class, and a context


class PosixMatcher:
    def __init__(self, expression: Expression) -> None:
        self.expression = expression
        self._anchored = rx.has_anchors(expression)
        self._alphabet = Alphabet(rx.character_sets(expression))
        self._steps = _Steps()

    def value(self, text: str, start: int = 0, end: int | None = None) -> Value | None:
        """How the expression matches all of `text[start:end]`, if it does."""
        end = len(text) if end is None else end
        if self._steps.simplified.parts + self._steps.alternatives > _CACHE_SIZE:
            self._steps = _Steps()
        steps = self._steps
        symbols = self._symbols(text, start, end)
        states: list[Alternatives] = [(self.expression,)]
        for symbol in symbols:
            state = steps[states[-1], symbol]
            if not state:
                return None
            states.append(state)

        here = context_at(text, end)
        winner = next((r for r in states.pop() if r.nullable & here), None)
        if winner is None:
            return None
        value = mkeps(winner, here)
        for c, symbol in zip(reversed(text[start:end]), reversed(symbols), strict=True):
            derivatives = steps.derivatives[symbol]
            for source in states.pop():
                if winner in (derived := steps.simplified[derivatives[source]]):
                    value = inject(source, c, rectify(derived[winner], value), symbol[1])
                    winner = source
                    break
        return value

    def _symbols(self, text: str, start: int, end: int) -> Sequence[_Symbol]:
        classes, class_of = self._alphabet.classes, self._alphabet.class_of
        part = text[start:end]
        stand_in = {c: chr(classes[class_of(c)].ranges[0][0]) for c in set(part)}
        if self._anchored:
            contexts = map(context_at, repeat(text), range(start, end))
            return list(zip(map(stand_in.__getitem__, part), contexts, strict=True))
        return list(map({c: (stand_in[c], EMPTY_TEXT) for c in stand_in}.__getitem__, part))


class _Steps(dict[tuple[Alternatives, _Symbol], Alternatives]):
    """The simplified derivatives by each symbol, worked out when they are first asked for."""

    def __init__(self) -> None:
        self.derivatives: dict[_Symbol, dict[Expression, Expression]] = defaultdict(dict)
        self.simplified = SimplificationMemo()
        self.alternatives = 0

    def __missing__(self, key: tuple[Alternatives, _Symbol]) -> Alternatives:
        state, symbol = key
        derivatives = self.derivatives[symbol]
        merged: dict[Expression, object] = {}
        for r in state:
            derived = derivatives.get(r) or derivative(r, *symbol, derivatives)
            alternatives = branches(derived, self.simplified)
            merged |= alternatives
            self.alternatives += len(alternatives)
        if self.alternatives > MAX_ALTERNATIVES:
            limit = f"{MAX_ALTERNATIVES:,} alternatives"
            raise LimitError(f"the derivatives would be over the limit of {limit}")
        self[key] = following = tuple(merged)
        return following


def group_spans(r: Expression, value: Value, text: str, start: int) -> dict[int, tuple[int, int]]:
    """Where each group that took part matched, when `value` is the match of `r` at `start`.

    A group in a repeat reports its last pass. As POSIX has it, a repeat that matched nothing has
    made one empty pass if it can.
    """
    spans = {}
    pending = [(r, value, start)]
    while pending:
        r, value, start = pending.pop()
        match r, value:
            case rx.Record(item, _, number), Rec():
                spans[number] = start, start + value.size
                pending.append((item, value.value, start))
            case rx.Seq(first, second), Pair():
                pending.append((first, value.first, start))
                pending.append((second, value.second, start + value.first.size))
            case rx.Alt(items), Branch():
                pending.append((items[value.index], value.value, start))
            case rx.Repeat(item, _, most), Stars():
                if passes := list(value):
                    pending.append((item, passes[-1], start + value.size - passes[-1].size))
                elif most != 0 and item.nullable & (here := context_at(text, start)):
                    pending.append((item, mkeps(item, here), start))
    return spans
