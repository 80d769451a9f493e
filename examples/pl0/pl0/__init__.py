"""PL/0 as a `dragonet.Language`: a compiler with activation records and static links.

Each call of a procedure makes a record with its variables, and a link to the record of the block
around it. The variables of the outermost block are globals.
"""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import NamedTuple

import dragonet
from dragonet import CompileError, Parser, Scopes, Source, Token, Tree, Walk, lir

name = "PL/0"
endings = [".pl0"]

_LINK = "static link"  # no variable can have this name
_RELATIONS = {"=": "==", "#": "!="}


@cache
def parser() -> Parser:
    return Parser.from_file(Path(__file__).with_name("pl0.ebnf"), "ll1")


def parse(source: Source) -> Tree | Token:
    return parser().parse(source)


def lower(tree: Tree) -> lir.Program:
    lowering = Lowering()
    lowering.evaluate(tree)
    return lowering.builder.finish()


class Meaning(NamedTuple):
    kind: str  # constant, variable or procedure
    level: int  # how many procedures lie around its declaration
    value: int | lir.Global | lir.FunctionBuilder | None = None  # None for a field of a record


class Lowering(dragonet.Interpreter):
    """`program` and `sequence` need no method: they only emit their children in order."""

    def __init__(self) -> None:
        self.builder = lir.Builder()
        self.code = self.builder.function("main")
        self.names: Scopes[Meaning] = Scopes()
        self.level = 0
        self.record = self.code.new(self.builder.struct("program"))

    def block(
        self, constants: list[Tree], variables: list[Token], procedures: list[Tree], body: Tree
    ) -> Walk[None]:
        with self.names.nested():
            for name, number in constants:
                self._declare(name, "constant", self.NUMBER(number))
            for name in variables:
                place = None if self.level else self.builder.global_(name.text, lir.INT)
                self._declare(name, "variable", place)
            for procedure in procedures:  # All come first, so that any can call any other.
                title = f"procedure.{procedure.name}"
                code = self.builder.function(
                    title, {"link": self.record.type}, lir.VOID, procedure.span
                )
                self._declare(procedure.name, "procedure", code)
            yield procedures
            yield body

    def procedure(self, name: Token, block: Tree) -> Walk[None]:
        outer = self.code, self.record, self.level
        fields = {variable.text: lir.INT for variable in block.variables}
        struct = self.builder.struct(name.text, {_LINK: self.record.type, **fields})
        self.code = self.names[name.text].value
        self.record = self.code.new(struct)
        self.code.set_field(self.record, _LINK, *self.code.parameters)
        self.level += 1
        yield block
        self.code, self.record, self.level = outer

    def assign(self, name: Token, value: Tree | Token) -> Walk[None]:
        self._store(name, (yield value))

    def call(self, name: Token) -> None:
        procedure = self._look_up(name, "procedure")
        self.code.call(procedure.value, self._record_at(procedure.level))

    def read(self, name: Token) -> None:
        self._store(name, self.code.call(self.builder.extern("read_num")))

    def write(self, value: Tree | Token) -> Walk[None]:
        self.code.call(self.builder.extern("print_num"), (yield value))

    def if_(self, condition: Tree, body: Tree) -> Walk[None]:
        with self.code.if_((yield condition)):
            yield body

    def while_(self, condition: Tree, body: Tree) -> Walk[None]:
        with self.code.loop():
            self.code.break_unless((yield condition))
            yield body

    def odd(self, operand: Tree | Token) -> Walk[lir.Value]:
        return self.code.binary("&", (yield operand), 1)

    def signed(self, sign: Token, operand: Tree | Token) -> Walk[lir.Value]:
        return self._operate(0, sign, (yield operand))

    def operation(self, first: Tree | Token, *rest: Token) -> Walk[lir.Value]:
        """Operands and operators alternate, and are applied from the left."""
        value = yield first
        for operator, operand in zip(rest[::2], rest[1::2], strict=True):
            value = self._operate(value, operator, (yield operand))
        return value

    expression = term = operation

    def NUMBER(self, digits: Token) -> int:
        if len(digits.text) > 100 or int(digits) >= 1 << 63:
            raise CompileError("this number does not fit in 64 bits", digits.span)
        return int(digits)

    def NAME(self, name: Token) -> lir.Value | int:
        _, level, value = self._look_up(name, "variable", "constant")
        if value is None:
            return self.code.get_field(self._record_at(level), name.text)
        return value if isinstance(value, int) else self.code.get_global(value)

    def _operate(self, x: lir.Value | int, operator: Token, y: lir.Value) -> lir.Value:
        with self.code.at(operator.span):
            if operator.text == "/":
                with self.code.if_(self.code.binary("==", y, -1)):
                    self.code.checked("-", 0, x)  # the only quotient that can overflow
            emit = self.code.checked if operator.text in ("+", "-", "*") else self.code.binary
            return emit(_RELATIONS.get(operator.text, operator.text), x, y)

    def _store(self, name: Token, value: lir.Value) -> None:
        _, level, place = self._look_up(name, "variable")
        if place is None:
            self.code.set_field(self._record_at(level), name.text, value)
        else:
            self.code.set_global(place, value)

    def _record_at(self, level: int) -> lir.Value:
        record = self.record
        for _ in range(self.level - level):
            record = self.code.get_field(record, _LINK)
        return record

    def _declare(
        self, name: Token, kind: str, value: int | lir.Global | lir.FunctionBuilder | None
    ) -> None:
        if name.text in self.names.innermost:
            raise CompileError(f"{name} is declared twice in this block", name.span)
        self.names.define(name.text, Meaning(kind, self.level, value))

    def _look_up(self, name: Token, *kinds: str) -> Meaning:
        if name.text not in self.names:
            raise CompileError(f"{name} is not declared", name.span)
        if (meaning := self.names[name.text]).kind not in kinds:
            raise CompileError(f"{name} is a {meaning.kind}, not a {kinds[0]}", name.span)
        return meaning
