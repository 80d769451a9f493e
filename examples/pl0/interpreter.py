"""Runs the tree of a PL/0 program. Names have static scope, and numbers are of any size.

A method calls another with `yield`, and `dragonet.walk` runs the calls, so that a program may
nest and recurse more deeply than Python does.
"""

import operator
from collections import ChainMap
from dataclasses import dataclass

from dragonet import DragonetError, walk

MAX_CALLS = 10_000


def divide(left, right):
    """The quotient, rounded towards zero."""
    quotient = abs(left) // abs(right)
    return quotient if (left < 0) == (right < 0) else -quotient


OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": divide,
    "=": operator.eq,
    "#": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@dataclass
class Constant:
    value: int


@dataclass
class Variable:
    value: int = 0


@dataclass
class Procedure:
    block: object
    scope: ChainMap


class Pl0Error(DragonetError):
    """A program has done what PL/0 forbids."""

    def __init__(self, message, token):
        # The generated parser stands alone, but its spans are just like Dragonet's.
        super().__init__(message, token.span)


class Interpreter:
    def __init__(self, words, write):
        """`words` is an iterator over the words of the input, and `write` takes each result."""
        self.words = words
        self.write = write
        self.calls = 0

    def run(self, program):
        walk(self.block(program.children[0], ChainMap()))

    def block(self, block, outer):
        scope = outer.new_child()
        for name, number in block.constants:
            declare(scope, name, Constant(int(number)))
        for name in block.variables:
            declare(scope, name, Variable())
        for procedure in block.procedures:
            declare(scope, procedure.name, Procedure(procedure.block, scope))
        yield self.execute(block.body, scope)

    def execute(self, statement, scope):
        match statement.rule, statement.children:
            case "assign", [name, value]:
                look_up(scope, name, Variable).value = yield self.evaluate(value, scope)
            case "call", [name]:
                yield self.call(name, scope)
            case "read", [name]:
                look_up(scope, name, Variable).value = self.read(name)
            case "write", [value]:
                self.write((yield self.evaluate(value, scope)))
            case "sequence", statements:
                for inner in statements:
                    yield self.execute(inner, scope)
            case "if", [condition, body]:
                if (yield self.evaluate(condition, scope)):
                    yield self.execute(body, scope)
            case "while", [condition, body]:
                while (yield self.evaluate(condition, scope)):
                    yield self.execute(body, scope)

    def call(self, name, scope):
        procedure = look_up(scope, name, Procedure)
        if self.calls == MAX_CALLS:
            raise Pl0Error(f"calls are nested more than {MAX_CALLS:,} deep", name)
        self.calls += 1
        yield self.block(procedure.block, procedure.scope)
        self.calls -= 1

    def read(self, name):
        try:
            return int(next(self.words, ""))
        except ValueError:
            raise Pl0Error(f"the input has no number for {name}", name) from None

    def evaluate(self, node, scope):
        if not hasattr(node, "children"):
            is_number = node.kind == "NUMBER"
            return int(node) if is_number else look_up(scope, node, Variable, Constant).value
        match node.rule, node.children:
            case "odd", [operand]:
                return (yield self.evaluate(operand, scope)) % 2 == 1
            case "signed", [sign, operand]:
                return OPERATORS[sign.text](0, (yield self.evaluate(operand, scope)))
        # Operands and operators alternate, and are applied from the left.
        first, *rest = node.children
        value = yield self.evaluate(first, scope)
        for sign, operand in zip(rest[::2], rest[1::2], strict=True):
            right = yield self.evaluate(operand, scope)
            if sign.text == "/" and right == 0:
                raise Pl0Error("division by zero", sign)
            value = OPERATORS[sign.text](value, right)
        return value


def declare(scope, name, meaning):
    if name.text in scope.maps[0]:
        raise Pl0Error(f"{name} is declared twice in this block", name)
    scope[name.text] = meaning


def look_up(scope, name, *kinds):
    if name.text not in scope:
        raise Pl0Error(f"{name} is not declared", name)
    meaning = scope[name.text]
    if not isinstance(meaning, kinds):
        actual, wanted = type(meaning).__name__.lower(), kinds[0].__name__.lower()
        raise Pl0Error(f"{name} is a {actual}, not a {wanted}", name)
    return meaning
