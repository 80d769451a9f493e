"""The meaning of a well-typed Tiger program, by a walk of its syntax tree.

A string is `bytes`, an array a list, a record a dict, and nil `None`. A scope is a `ChainMap` from
names to functions and to cells, which are lists of one value.
"""

import io
import operator
from collections import ChainMap
from contextlib import suppress
from typing import NamedTuple

from dragonet import Source, walk
from dragonet.languages.tiger import frontend, syntax
from tests.random_programs.world import wrapped

_PANIC_STATUS = 101
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class Ending(NamedTuple):
    out: str
    status: int
    panic: str | None


class TooLongError(Exception):
    """The program has used up its steps."""


class _StopError(Exception):
    """The status, and the message of the panic or None."""


class _BreakError(Exception):
    pass


class _Closure(NamedTuple):
    declaration: syntax.FunctionDeclaration
    scope: ChainMap


def evaluate(text, stdin=b"", steps=30_000):
    evaluator = _Evaluator(stdin, steps)
    status, panic = 0, None
    try:
        walk(evaluator.value(frontend.parse(Source(text)), ChainMap(evaluator.library())))
    except _StopError as stop:
        status, panic = stop.args
    return Ending(evaluator.out.decode("latin-1"), status, panic)


class _Evaluator:
    def __init__(self, stdin, steps):
        self.stdin = io.BytesIO(stdin)
        self.out = bytearray()
        self.steps = steps

    def spend(self, steps):
        self.steps -= steps
        if self.steps < 0:
            raise TooLongError

    def library(self):
        return {
            "print": self.out.extend,
            "printi": lambda number: self.out.extend(b"%d" % number),
            "flush": lambda: None,
            "getchar": lambda: self.stdin.read(1),
            "ord": lambda text: text[0] if text else -1,
            "chr": _chr,
            "size": len,
            "substring": _substring,
            "concat": self.concat,
            "not": lambda number: int(number == 0),
            "exit": _exit,
        }

    def concat(self, a, b):
        self.spend((len(a) + len(b)) // 8)
        return a + b

    def values(self, nodes, scope):
        values = []
        for node in nodes:
            values.append((yield self.value(node, scope)))
        return values

    def value(self, node, scope):
        self.spend(1)
        match node:
            case syntax.Number(value) | syntax.String(value):
                return value
            case syntax.Name() | syntax.Field() | syntax.Element():
                owner, key = yield self.place(node, scope)
                return _checked(owner, key)[key]
            case syntax.Assign(place, value):
                owner, key = yield self.place(place, scope)
                value = yield self.value(value, scope)
                _checked(owner, key)[key] = value
            case syntax.Negate(operand):
                return wrapped(-(yield self.value(operand, scope)))
            case syntax.Binary("&", left, right):
                return (yield self.value(left, scope)) and (yield self.value(right, scope))
            case syntax.Binary("|", left, right):
                return 1 if (yield self.value(left, scope)) else (yield self.value(right, scope))
            case syntax.Binary(symbol, left, right):
                return _operate(symbol, *(yield self.values([left, right], scope)))
            case syntax.Sequence([_, *_] as items):
                return (yield self.values(items, scope))[-1]
            case syntax.Let(declarations, body, span):
                inner = yield self.declare(declarations, scope)
                return (yield self.value(syntax.Sequence(body, span), inner))
            case syntax.Call(name, arguments):
                return (yield self.call(scope[name.text], (yield self.values(arguments, scope))))
            case syntax.NewRecord(_, fields):
                values = yield self.values([field.value for field in fields], scope)
                return dict(zip((field.name.text for field in fields), values, strict=True))
            case syntax.NewArray(_, length, value):
                length, value = yield self.values([length, value], scope)
                _require(0 <= length < 1 << 61, "invalid allocation amount")
                self.spend(length)
                return [value] * length
            case syntax.If(guard, then, otherwise):
                arm = then if (yield self.value(guard, scope)) else otherwise
                return None if arm is None else (yield self.value(arm, scope))
            case syntax.While(guard, body):
                yield self.loop(self.while_turns(guard, body, scope))
            case syntax.For(name, low, high, body):
                low, high = yield self.values([low, high], scope)
                yield self.loop(self.for_turns(name, range(low, high + 1), body, scope))
            case syntax.Break():
                raise _BreakError
        return None

    def place(self, node, scope):
        """What holds the value, and its key there. Nothing is checked yet."""
        match node:
            case syntax.Field(record, name):
                return (yield self.value(record, scope)), name.text
            case syntax.Element(array, subscript):
                return (yield self.values([array, subscript], scope))
        return scope[node.text], 0

    def loop(self, turns):
        with suppress(_BreakError):
            yield turns

    def while_turns(self, guard, body, scope):
        while (yield self.value(guard, scope)):
            yield self.value(body, scope)

    def for_turns(self, name, numbers, body, scope):
        for number in numbers:
            yield self.value(body, scope.new_child({name.text: [number]}))

    def declare(self, declarations, scope):
        previous = None
        for declaration in declarations:
            match declaration:
                case syntax.VariableDeclaration(name, _, value):
                    scope = scope.new_child({name.text: [(yield self.value(value, scope))]})
                case syntax.FunctionDeclaration(name):
                    if not isinstance(previous, syntax.FunctionDeclaration):
                        scope = scope.new_child()  # shared by the whole batch
                    scope[name.text] = _Closure(declaration, scope)
            previous = declaration
        return scope

    def call(self, function, arguments):
        if not isinstance(function, _Closure):
            return function(*arguments)
        pairs = zip(function.declaration.parameters, arguments, strict=True)
        cells = {parameter.name.text: [argument] for parameter, argument in pairs}
        return (yield self.value(function.declaration.body, function.scope.new_child(cells)))


def _require(condition, message):
    if not condition:
        raise _StopError(_PANIC_STATUS, message)


def _checked(owner, key):
    _require(owner is not None, "nil dereference")
    _require(isinstance(owner, dict) or 0 <= key < len(owner), "out-of-bounds array access")
    return owner


def _operate(symbol, a, b):
    if symbol in _ARITHMETIC:
        return wrapped(_ARITHMETIC[symbol](a, b))
    if symbol in _ORDERINGS:
        return int(_ORDERINGS[symbol](a, b))
    if symbol == "/":
        _require(b != 0, "division by zero")
        quotient = abs(a) // abs(b)
        return wrapped(quotient if (a < 0) == (b < 0) else -quotient)
    same = a == b if isinstance(a, int | bytes) else a is b
    return int(same == (symbol == "="))


def _chr(number):
    _require(0 <= number <= 255, "chr out of range")
    return bytes([number])


def _substring(text, first, count):
    _require(first >= 0 and 0 <= count <= len(text) - first, "substring out of range")
    return text[first : first + count]


def _exit(status):
    raise _StopError(status % 256, None)
