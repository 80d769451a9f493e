"""Term rewriting: rules are written as Python expressions, and matched as trees."""

from __future__ import annotations

import ast
from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple, TypeAlias

from dragonet.optimizer.ir.model import Op, Value, constant
from dragonet.optimizer.ir.operations import COMMUTATIVE

_OPERATORS: dict[type, Op] = {
    ast.Add: Op.ADD, ast.Sub: Op.SUB, ast.Mult: Op.MUL, ast.Div: Op.DIV, ast.Mod: Op.REM,
    ast.BitAnd: Op.AND, ast.BitOr: Op.OR, ast.BitXor: Op.XOR,
}  # fmt: skip
CONSTANT_NAMES = ("c", "d")


class Term(NamedTuple):
    op: Op  # COMPARE stands for ==
    operands: tuple[Pattern, ...]


Pattern: TypeAlias = Term | str | int
Bindings: TypeAlias = dict[str, Value]
Builder: TypeAlias = Callable[[Op, list[Value]], Value]


class Rule:
    """`when` is a further test of the constant `c`."""

    def __init__(self, before: str, after: str, when: Callable[[int], bool] | None = None) -> None:
        self.before = _pattern(ast.parse(before, mode="eval").body)
        self.after = _pattern(ast.parse(after, mode="eval").body)
        self.when = when


class RuleSet:
    def __init__(self, *rules: Rule) -> None:
        self.rules = rules
        # Most values fit no rule, and the operations at the top of a value tell so at once.
        self._candidates: dict[tuple[Op, Op, Op], list[tuple[Term, Rule]]] = {}

    def match(self, op: Op, args: list[Value]) -> tuple[Pattern, Bindings] | None:
        """The right side of the first rule that fits, and what its letters stand for."""
        key = op, args[0].op, args[-1].op
        if key not in self._candidates:
            self._candidates[key] = list(self._select(*key))
        for pattern, rule in self._candidates[key]:
            bindings: Bindings = {}
            if _match_all(pattern, args, bindings) and (
                rule.when is None or rule.when(bindings["c"].number)
            ):
                return rule.after, bindings
        return None

    def _select(self, op: Op, first: Op, last: Op) -> Iterator[tuple[Term, Rule]]:
        for rule in self.rules:
            if isinstance(rule.before, Term) and rule.before.op is op:
                for term in _commuted(rule.before):
                    if _may_be(term.operands[0], first) and _may_be(term.operands[-1], last):
                        yield term, rule


def instantiate(pattern: Pattern, bindings: Bindings, build: Builder) -> Value:
    if isinstance(pattern, Term):
        return build(pattern.op, [instantiate(each, bindings, build) for each in pattern.operands])
    return bindings[pattern] if isinstance(pattern, str) else constant(pattern)


def _pattern(node: ast.expr) -> Pattern:
    match node:
        case ast.Name(name):
            return name
        case ast.Constant(int(number)):
            return number
        case ast.UnaryOp(ast.USub(), ast.Constant(int(number))):
            return -number
        case ast.UnaryOp(ast.USub(), operand):
            return Term(Op.NEG, (_pattern(operand),))
        case ast.BinOp(left, operator, right):
            return Term(_OPERATORS[type(operator)], (_pattern(left), _pattern(right)))
        case ast.Compare(left, [ast.Eq()], [right]):
            return Term(Op.COMPARE, (_pattern(left), _pattern(right)))
        case ast.Call(ast.Name(name), operands):
            return Term(Op[name.upper()], tuple(map(_pattern, operands)))
    raise ValueError(f"a rule cannot hold `{ast.unparse(node)}`")


def _commuted(term: Term) -> Iterator[Term]:
    choices = [_commuted(each) if isinstance(each, Term) else [each] for each in term.operands]
    for operands in product(*choices):
        yield Term(term.op, operands)
        if term.op in COMMUTATIVE or term.op is Op.COMPARE:
            yield Term(term.op, operands[::-1])


def _may_be(pattern: Pattern, op: Op) -> bool:
    if isinstance(pattern, Term):
        return pattern.op is op
    return op is Op.CONST or (isinstance(pattern, str) and pattern not in CONSTANT_NAMES)


def _match_all(term: Term, args: list[Value], bindings: Bindings) -> bool:
    for pattern, value in zip(term.operands, args, strict=True):
        if isinstance(pattern, str):
            fits = value.op is Op.CONST or pattern not in CONSTANT_NAMES
            fits = fits and bindings.setdefault(pattern, value) is value
        elif isinstance(pattern, int):
            fits = value is constant(pattern)
        else:
            fits = value.op is pattern.op and _match_all(pattern, value.args, bindings)
        if not fits:
            return False
    return True
