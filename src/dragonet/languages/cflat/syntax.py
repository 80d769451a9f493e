"""The syntax tree of cflat. Its types are those of LIR.

Parentheses, `else if` and initialisers leave no trace: the parser writes them out in plainer forms.
"""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from dragonet import Span
from dragonet.lir import Signature, Struct, Type
from dragonet.lir.types import parts_of

KEYWORDS = (
    *("int", "struct", "nil", "break", "continue", "return", "if", "else", "while"),
    *("new", "let", "extern", "fn", "and", "or", "not"),
)


class Name(NamedTuple):
    text: str
    span: Span


class Annotation(NamedTuple):
    """A type as it is written. One that comes from JSON has no `written_parts`."""

    type: Type
    span: Span
    written_parts: tuple[Annotation, ...] = ()

    def parts(self) -> tuple[Annotation, ...]:
        return self.written_parts or tuple(Annotation(t, self.span) for t in parts_of(self.type))


class Number(NamedTuple):
    value: int
    span: Span


class Nil(NamedTuple):
    span: Span


class Unary(NamedTuple):
    operator: str
    operand: Expression
    span: Span


class Binary(NamedTuple):
    operator: str
    left: Expression
    right: Expression
    span: Span


class Select(NamedTuple):
    guard: Expression
    if_true: Expression
    if_false: Expression
    span: Span


class New(NamedTuple):
    target: Annotation
    span: Span


class NewArray(NamedTuple):
    element: Annotation
    length: Expression
    span: Span


class Element(NamedTuple):
    array: Expression
    subscript: Expression
    span: Span


class Field(NamedTuple):
    pointer: Expression
    name: Name
    span: Span


class Dereference(NamedTuple):
    pointer: Expression
    span: Span


class Call(NamedTuple):
    callee: Expression
    arguments: list[Expression]
    span: Span


Place: TypeAlias = Name | Element | Field | Dereference
Expression: TypeAlias = Place | Number | Nil | Unary | Binary | Select | New | NewArray | Call


class Assign(NamedTuple):
    place: Place
    value: Expression
    span: Span


class If(NamedTuple):
    guard: Expression
    then: list[Statement]
    otherwise: list[Statement]
    span: Span


class While(NamedTuple):
    guard: Expression
    body: list[Statement]
    span: Span


class Break(NamedTuple):
    span: Span


class Continue(NamedTuple):
    span: Span


class Return(NamedTuple):
    value: Expression
    span: Span


Statement: TypeAlias = Assign | Call | If | While | Break | Continue | Return


class Declaration(NamedTuple):
    """A variable, a field or an extern."""

    name: Name
    annotation: Annotation
    span: Span


class StructDefinition(NamedTuple):
    name: Name
    fields: list[Declaration]
    span: Span


class Function(NamedTuple):
    name: Name
    parameters: list[Declaration]
    result: Annotation
    locals: list[Declaration]
    body: list[Statement]
    span: Span

    @property
    def signature(self) -> Signature:
        return Signature((p.annotation.type for p in self.parameters), self.result.type)


class Program(NamedTuple):
    structs: list[StructDefinition]
    externs: list[Declaration]
    functions: list[Function]
    span: Span


def is_scalar(type_: Type) -> bool:
    """Whether a value of this type is one word, which a variable can hold."""
    return not isinstance(type_, (Struct, Signature))
