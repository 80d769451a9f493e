"""A calculator with variables and functions, which evaluates the tree of each line.

python examples/calculator/calculator.py
"""

import math
import operator
import sys
from pathlib import Path

import dragonet
from dragonet import DragonetError

MAX_CALL_DEPTH = 10_000
OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "%": operator.mod,
    "^": math.pow,
    "<": operator.lt,
    ">": operator.gt,
    "==": operator.eq,
}
BUILT_IN = {"abs": abs, "sqrt": math.sqrt, "log": math.log, "sin": math.sin, "cos": math.cos}

parser = dragonet.Parser.from_file(Path(__file__).with_name("calculator.ebnf"))


class Calculator(dragonet.Interpreter):
    """Each method gets the children of its node, and `yield child` gives a child's value."""

    def __init__(self):
        self.variables = {"pi": math.pi, "e": math.e}
        self.functions = {}
        self.frames = [{}]

    def run(self, line):
        """The value of a line, or None if it is a definition."""
        return self.evaluate(parser.parse(line))

    NUMBER = float

    def assign(self, name, value):
        self.variables[name.text] = yield value

    def define(self, name, parameters, body):
        self.functions[name.text] = [parameter.text for parameter in parameters], body

    def choose(self, condition, then, otherwise):
        return (yield then if (yield condition) else otherwise)

    def binary(self, left, op, right):
        return compute(OPERATORS[op.text], [(yield left), (yield right)], op.span)

    def negate(self, operand):
        return -(yield operand)

    def variable(self, name):
        return look_up(name, "variable", self.variables | self.frames[-1])

    def call(self, name, *arguments, span):
        function = look_up(name, "function", BUILT_IN | self.functions)
        parameters, body = (["x"], None) if callable(function) else function
        if len(arguments) != len(parameters):
            raise DragonetError(f"expected {name}({', '.join(parameters)})", span)
        if len(self.frames) > MAX_CALL_DEPTH:
            raise DragonetError(f"calls are nested over {MAX_CALL_DEPTH:,} deep", span)
        values = yield list(arguments)
        if body is None:
            return compute(function, values, span)
        self.frames.append(dict(zip(parameters, values, strict=True)))
        try:
            return (yield body)
        finally:
            self.frames.pop()


def compute(function, values, span):
    try:
        return float(function(*values))
    except ZeroDivisionError:
        raise DragonetError("division by zero", span) from None
    except (OverflowError, ValueError):
        raise DragonetError("the result is too large, or is no real number", span) from None


def look_up(name, what, known):
    if name.text in known:
        return known[name.text]
    near = dragonet.suggest(name.text, known)
    notes = [f"did you mean {near}?"] if near else []
    raise DragonetError(f"there is no {what} {name}", name.span, *notes)


def main():
    calculator, status = Calculator(), 0
    while True:
        try:
            line = input("> " if sys.stdin.isatty() else "")
            is_blank = not any(parser.tokens(line, errors=[]))
            value = None if is_blank else calculator.run(dragonet.Source(line, "<line>"))
        except EOFError:
            return status
        except DragonetError as error:
            print(error, file=sys.stderr)
            status = 1
        else:
            if value is not None:
                print(f"{value:.12g}")


if __name__ == "__main__":
    sys.exit(main())
