"""WHILE as a `dragonet.Language`: a compiler with a method for each kind of node."""

from functools import cache
from pathlib import Path

import dragonet
from dragonet import CompileError, Parser, Source, Span, Token, Tree, Walk, lir

name = "WHILE"
endings = [".while"]


@cache
def parser() -> Parser:
    return Parser.from_file(Path(__file__).with_name("while.ebnf"))


def parse(source: Source) -> Tree | Token:
    return parser().parse(source)


def lower(tree: Tree) -> lir.Program:
    lowering = Lowering()
    lowering.evaluate(tree)
    return lowering.builder.finish()


class Lowering(dragonet.Interpreter):
    """`program`, `block` and `skip` need no method: they only emit their children in order."""

    def __init__(self) -> None:
        self.builder = lir.Builder()
        self.code = self.builder.function("main")
        # Each value, and whether it has been set. The optimiser drops most tests of that.
        self.variables: dict[str, tuple[lir.Value, lir.Value]] = {}

    def assign(self, name: Token, value: Tree | Token) -> Walk[None]:
        self._set(name, (yield value))

    def if_(self, test: Tree, then: Tree, otherwise: Tree) -> Walk[None]:
        with self.code.if_((yield test)):
            yield then
        with self.code.else_():
            yield otherwise

    def while_(self, test: Tree, body: Tree) -> Walk[None]:
        with self.code.loop():
            self.code.break_unless((yield test))
            yield body

    def read(self, name: Token) -> None:
        self._set(name, self.code.call(self.builder.extern("read_num")))

    def write(self, value: Tree | Token) -> Walk[None]:
        is_text = isinstance(value, Token) and value.kind == "STRING"
        routine = self.builder.extern("dragonet_print_bytes" if is_text else "print_num")
        self.code.call(routine, (yield value))

    def or_(self, left: Tree, right: Tree) -> Walk[lir.Value]:
        result = self.code.copy((yield left))
        with self.code.if_(self.code.binary("==", result, 0)):
            self.code.assign(result, (yield right))
        return result

    def and_(self, left: Tree, right: Tree) -> Walk[lir.Value]:
        result = self.code.copy((yield left))
        with self.code.if_(result):
            self.code.assign(result, (yield right))
        return result

    def truth(self, word: Token) -> int:
        return int(word == "true")

    def binary(self, left: Tree, operator: Token, right: Tree) -> Walk[lir.Value]:
        x, y = yield [left, right]
        with self.code.at(operator.span):
            if operator.text == "/":
                with self.code.if_(self.code.binary("==", y, -1)):
                    self.code.checked("-", 0, x)  # the only quotient that can overflow
            if operator.text in ("/", "%"):
                return self._floored(operator.text, x, y)
            emit = self.code.checked if operator.text in ("+", "-", "*") else self.code.binary
            return emit(operator.text, x, y)

    def variable(self, name: Token, span: Span) -> lir.Value:
        value, is_set = self._variable(name)
        with self.code.at(span), self.code.if_(self.code.binary("==", is_set, 0)):
            self.code.panic(f"{name} has no value yet")
        return value

    def NUMBER(self, digits: Token) -> int:
        if len(digits.text) > 19 or int(digits) >= 1 << 63:
            raise CompileError("this number does not fit in 64 bits", digits.span)
        return int(digits)

    def STRING(self, text: Token) -> lir.Value:
        return self.code.data(f"{text.text[1:-1]}\n".encode())

    def _floored(self, operator: str, x: lir.Value, y: lir.Value) -> lir.Value:
        """WHILE rounds a quotient down, and LIR towards zero."""
        code = self.code
        quotient, remainder = code.copy(code.binary("/", x, y)), code.copy(code.binary("%", x, y))
        signs_differ = code.binary("<", code.binary("^", x, y), 0)
        with code.if_(code.binary("&", signs_differ, code.binary("!=", remainder, 0))):
            code.assign(quotient, code.binary("-", quotient, 1))
            code.assign(remainder, code.binary("+", remainder, y))
        return quotient if operator == "/" else remainder

    def _variable(self, name: Token) -> tuple[lir.Value, lir.Value]:
        if name.text not in self.variables:
            value = self.code.variable(lir.INT, name.text)
            self.variables[name.text] = value, self.code.variable(lir.INT, f"{name}.is_set")
        return self.variables[name.text]

    def _set(self, name: Token, value: lir.Value) -> None:
        variable, is_set = self._variable(name)
        self.code.assign(variable, value)
        self.code.assign(is_set, 1)
