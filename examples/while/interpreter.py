"""An interpreter for WHILE. Its tokens come from derivatives of regular expressions, with no DFA.

python examples/while/interpreter.py PROGRAM
"""

import operator
import sys
from pathlib import Path

import dragonet
from dragonet import DragonetError

GRAMMAR = Path(__file__).with_name("while.ebnf")
OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.floordiv,
    "%": operator.mod,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}

lexer = dragonet.Lexer.from_file(GRAMMAR, method="derivatives")
parser = dragonet.Parser.from_file(GRAMMAR)


def parse(source):
    # A hook may ignore the parser's own scanner, and give the tokens of another.
    return parser.parse(source, hook=lambda unused: lexer.tokens(source))


class While(dragonet.Interpreter):
    """`program`, `block` and `skip` need no method: they only run their children in order."""

    def __init__(self):
        self.store = {}

    NUMBER = int

    def STRING(self, token):
        return token.text[1:-1]

    def assign(self, name, value):
        self.store[name.text] = yield value

    def if_(self, test, then, otherwise):
        yield then if (yield test) else otherwise

    def while_(self, test, body):
        while (yield test):
            yield body

    def read(self, name, span):
        try:
            self.store[name.text] = int(input())
        except (EOFError, ValueError):
            raise DragonetError("expected a line with a number to read", span) from None

    def write(self, value):
        print((yield value))

    def or_(self, left, right):
        return (yield left) or (yield right)

    def and_(self, left, right):
        return (yield left) and (yield right)

    def truth(self, word):
        return word.text == "true"

    def binary(self, left, op, right):
        try:
            return OPERATORS[op.text]((yield left), (yield right))
        except ZeroDivisionError:
            raise DragonetError("division by zero", op.span) from None

    def variable(self, name):
        if name.text not in self.store:
            raise DragonetError(f"{name} has no value yet", name.span)
        return self.store[name.text]


def main(path="-"):
    sys.set_int_max_str_digits(0)  # The numbers of WHILE have no bound.
    try:
        While().evaluate(parse(dragonet.Source.read(path)))
    except DragonetError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main(*sys.argv[1:2])
