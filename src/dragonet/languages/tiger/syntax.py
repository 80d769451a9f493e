"""The syntax tree of Tiger. Parentheses stay in it: `(e)` is a sequence of one expression."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from dragonet import Span

KEYWORDS = (
    *("array", "break", "do", "else", "end", "for", "function", "if", "in", "let"),
    *("nil", "of", "then", "to", "type", "var", "while"),
)


class Name(NamedTuple):
    text: str
    span: Span


class Number(NamedTuple):
    value: int
    span: Span


class String(NamedTuple):
    value: bytes
    span: Span


class Nil(NamedTuple):
    span: Span


class Break(NamedTuple):
    span: Span


class Field(NamedTuple):
    record: Expression
    name: Name
    span: Span


class Element(NamedTuple):
    array: Expression
    subscript: Expression
    span: Span


class Negate(NamedTuple):
    operand: Expression
    span: Span


class Binary(NamedTuple):
    operator: str
    left: Expression
    right: Expression
    span: Span


class Assign(NamedTuple):
    place: Place
    value: Expression
    span: Span


class Sequence(NamedTuple):
    items: list[Expression]
    span: Span


class Call(NamedTuple):
    function: Name
    arguments: list[Expression]
    span: Span


class Initialiser(NamedTuple):
    name: Name
    value: Expression
    span: Span


class NewRecord(NamedTuple):
    type: Name
    fields: list[Initialiser]
    span: Span


class NewArray(NamedTuple):
    type: Name
    length: Expression
    value: Expression
    span: Span


class If(NamedTuple):
    guard: Expression
    then: Expression
    otherwise: Expression | None
    span: Span


class While(NamedTuple):
    guard: Expression
    body: Expression
    span: Span


class For(NamedTuple):
    variable: Name
    low: Expression
    high: Expression
    body: Expression
    span: Span


class Let(NamedTuple):
    declarations: list[Declaration]
    body: list[Expression]
    span: Span


class TypedName(NamedTuple):
    """A field of a record type, or a parameter."""

    name: Name
    type: Name
    span: Span


class RecordType(NamedTuple):
    fields: list[TypedName]
    span: Span


class ArrayType(NamedTuple):
    element: Name
    span: Span


class TypeDeclaration(NamedTuple):
    name: Name
    definition: Name | RecordType | ArrayType
    span: Span


class VariableDeclaration(NamedTuple):
    name: Name
    type: Name | None
    value: Expression
    span: Span


class FunctionDeclaration(NamedTuple):
    name: Name
    parameters: list[TypedName]
    result: Name | None
    body: Expression
    span: Span


Place: TypeAlias = Name | Field | Element
Constant: TypeAlias = Number | String | Nil
Control: TypeAlias = Sequence | Call | If | While | For | Break | Let
Expression: TypeAlias = Place | Constant | Control | Negate | Binary | Assign | NewRecord | NewArray
Declaration: TypeAlias = TypeDeclaration | VariableDeclaration | FunctionDeclaration
Node: TypeAlias = Expression | Declaration | Initialiser | TypedName | RecordType | ArrayType


def children(node: Node) -> Iterator[Node]:
    """The nodes directly below `node`, in the order of the text."""
    for part in node[:-1]:
        if isinstance(part, list):
            yield from part
        elif isinstance(part, Node):
            yield part
