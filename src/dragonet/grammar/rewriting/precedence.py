"""Precedence declarations into rules, one for each level, which allow only yacc's trees.

Precedence bars some alternatives from the edges of an operand: `E + E` from the left edge of what
follows `*`, and from the right edge of what comes before it. Each pair of barred sets is a copy
of the rule. Copies that allow the same trees are merged, by partition refinement, and a copy that
includes another falls through to it. That gives the textbook's E, T and F, and is also right for
a loose prefix operator (`a * not b`) and for the dangling else.
"""

from typing import Literal, NamedTuple, TypeAlias

from dragonet.grammar.bnf import Precedence
from dragonet.grammar.rewriting.mutable_grammar import Body, MutableGrammar
from dragonet.grammar.rewriting.normal_forms import remove_unproductive

_Resolution: TypeAlias = Literal["shift", "reduce", "error", None]
_TIES: dict[str, _Resolution] = {"left": "reduce", "right": "shift", "nonassoc": "error"}


class _Barred(NamedTuple):
    """The alternatives, by number, that cannot stand on each edge of an operand's tree."""

    left: frozenset[int] = frozenset()
    right: frozenset[int] = frozenset()


# An alternative by its number, and for each of its operands, the number of a copy.
_Use: TypeAlias = tuple[int, tuple[int, ...]]


def precedence_to_levels(grammar: MutableGrammar) -> None:
    """Rewrite each rule whose operands are the rule itself, and drop the levels that it used."""
    remove_unproductive(grammar)
    unreachable = grammar.rules.keys() - grammar.reachable(grammar.starts)
    used: set[int] = set()
    for symbol in list(grammar.rules):
        stratifier = _Stratifier(grammar, symbol)
        if stratifier.used_levels:
            stratifier.rewrite()
            used |= stratifier.used_levels
    declared = grammar.bnf.grammar.levels
    spent = [declared[level - 1] for level in used]
    grammar.levels = [level for level in grammar.levels if level not in spent]
    grammar.keep(grammar.reachable([*grammar.starts, *unreachable]))


class _Stratifier:
    def __init__(self, grammar: MutableGrammar, symbol: int) -> None:
        self._grammar = grammar
        self._symbol = symbol
        self.used_levels: set[int] = set()
        ranked = [pair for body in grammar.rules[symbol] for pair in self._ranked(body)]
        self._bodies = [body for body, _ in ranked]
        self._ranks = [rank for _, rank in ranked]
        open_ended = [n for n, body in enumerate(self._bodies) if len(body.symbols) > 1]
        self._left_open = [n for n in open_ended if self._bodies[n].symbols[0] == symbol]
        self._right_open = [n for n in open_ended if self._bodies[n].symbols[-1] == symbol]
        self._operands = [self._bars(number) for number in range(len(self._bodies))]

    def _ranked(self, body: Body) -> list[tuple[Body, Precedence | None]]:
        """An alternative with its precedence. `E → E op E` is one for each operator of `op`."""
        precedence = self._grammar.bnf.precedence
        rank = body.origin.precedence if body.origin else None
        match body.symbols:
            case (left, op, right) if left == right == self._symbol and rank is None:
                operators = self._grammar.right_sides(op)
                if operators and all(len(o) == 1 and o[0] in precedence for o in operators):
                    return [
                        (body._replace(symbols=(left, operator, right)), precedence[operator])
                        for (operator,) in operators
                    ]
        return [(body, rank)]

    def _bars(self, number: int) -> dict[int, _Barred]:
        """What an alternative itself bars from each of its operands, by position."""
        right = self._bodies[number].symbols
        bars = {}
        for position in (p for p, symbol in enumerate(right) if symbol == self._symbol):
            if position == len(right) - 1:
                rivals = self._left_open if position else []
                losing = "reduce", "error"
                barred = (n for n in rivals if self._resolution(number, n, 1) in losing)
                bars[position] = _Barred(left=frozenset(barred))
            elif position == 0:
                rivals = self._right_open
                barred = (n for n in rivals if self._resolution(n, number, 1) in ("shift", "error"))
                bars[position] = _Barred(right=frozenset(barred))
            else:
                # As with the dangling else: a shorter form would go on to take the next token.
                prefix = right[: position + 1]
                rivals = [n for n in self._right_open if self._bodies[n].symbols == prefix]
                barred = (n for n in rivals if self._resolution(n, number, position + 1) == "shift")
                bars[position] = _Barred(right=frozenset(barred))
        return bars

    def _resolution(self, finished: int, rival: int, position: int) -> _Resolution:
        """What yacc does when one alternative is finished, and another could go on at a place."""
        symbol = self._bodies[rival].symbols[position]
        bnf, rank = self._grammar.bnf, self._ranks[finished]
        token = bnf.precedence.get(symbol) if bnf.is_terminal(symbol) else self._ranks[rival]
        if rank is None or token is None:
            return None
        self.used_levels |= {rank.level, token.level}
        if rank.level == token.level:
            return _TIES.get(token.associativity)
        return "reduce" if rank.level > token.level else "shift"

    def rewrite(self) -> None:
        copies = _merged(self._copies())
        order = sorted(range(1, len(copies)), key=lambda copy: -len(copies[copy]))
        symbols = {0: self._symbol} | {copy: self._grammar.add(self._symbol, "") for copy in order}
        use_sets = [frozenset(uses) for uses in copies]
        for copy, uses in enumerate(copies):
            inner = next((other for other in order if use_sets[other] < use_sets[copy]), None)
            inherited = frozenset() if inner is None else use_sets[inner]
            bodies = [self._body(use, symbols) for use in uses if use not in inherited]
            if inner is not None:
                bodies.append(Body((symbols[inner],)))
            self._grammar.define(symbols[copy], bodies)

    def _copies(self) -> list[list[_Use]]:
        """The alternatives of each copy that the unrestricted one, number 0, leads to."""
        numbers = {_Barred(): 0}
        pending = [_Barred()]
        copies: list[list[_Use]] = []
        for barred in pending:
            self._grammar.require_room(self._symbol, len(pending) * len(self._bodies))
            copies.append([])
            for number, body in enumerate(self._bodies):
                if number in barred.left or number in barred.right:
                    continue
                operands = []
                for position, own in self._operands[number].items():
                    operand = _Barred(
                        barred.left if position == 0 else own.left,
                        barred.right if position == len(body.symbols) - 1 else own.right,
                    )
                    if operand not in numbers:
                        numbers[operand] = len(pending)
                        pending.append(operand)
                    operands.append(numbers[operand])
                copies[-1].append((number, tuple(operands)))
        return copies

    def _body(self, use: _Use, symbols: dict[int, int]) -> Body:
        number, operands = use
        body, copies = self._bodies[number], iter(operands)
        right = (symbols[next(copies)] if s == self._symbol else s for s in body.symbols)
        return body._replace(symbols=tuple(right))


def _merged(copies: list[list[_Use]]) -> list[list[_Use]]:
    """Merge the copies that allow the same trees, as Moore's algorithm merges states."""
    blocks = [0] * len(copies)
    while True:
        signatures: dict[tuple[_Use, ...], int] = {}
        refined = []
        for uses in copies:
            signature = tuple((n, tuple(blocks[copy] for copy in operands)) for n, operands in uses)
            refined.append(signatures.setdefault(signature, len(signatures)))
        if refined == blocks:
            return [list(signature) for signature in signatures]
        blocks = refined
