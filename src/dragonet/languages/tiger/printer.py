"""A syntax tree as source text and as JSON.

The tree keeps its parentheses, so the printer needs to know nothing of precedence.
"""

from collections.abc import Iterable
from enum import Enum
from typing import TypeAlias

from dragonet import Walk, walk, write_json
from dragonet.languages.tiger import syntax
from dragonet.languages.tiger.literals import string_literal
from dragonet.languages.tiger.syntax import Expression, Node

_MAX_INDENT = 40  # so that the text stays linear in the depth of the tree
_TALL = (syntax.If, syntax.While, syntax.For, syntax.Let)  # these start lines of their own


class _Layout(Enum):
    """A new line, or a change to the indentation of the lines that follow."""

    LINE = 0
    INDENT = 1
    OUTDENT = -1


_Piece: TypeAlias = str | _Layout | Node
_LINE, _INDENT, _OUTDENT = _Layout


def print_source(tree: Expression) -> str:
    texts = []
    depth = 0
    pending: list[_Piece] = [tree]
    while pending:
        piece = pending.pop()
        if isinstance(piece, str):
            texts.append(piece)
        elif piece is _LINE:
            texts.append("\n" + "  " * min(depth, _MAX_INDENT))
        elif isinstance(piece, _Layout):
            depth += piece.value
        else:
            pending += reversed(_pieces(piece))
    return "".join(texts) + "\n"


def _pieces(node: Node) -> list[_Piece]:
    match node:
        case syntax.Name(text):
            return [text]
        case syntax.Number(number):
            return [str(number)]
        case syntax.String(content):
            return [string_literal(content)]
        case syntax.Nil():
            return ["nil"]
        case syntax.Break():
            return ["break"]
        case syntax.Field(record, name):
            return [record, ".", name]
        case syntax.Element(array, subscript):
            return [array, "[", subscript, "]"]
        case syntax.Negate(operand):
            return ["-", operand]
        case syntax.Binary(operator, left, right):
            return [left, f" {operator} ", right]
        case syntax.Assign(place, value):
            return [place, " := ", value]
        case syntax.Sequence(items) if len(items) > 1 or (items and isinstance(items[0], _TALL)):
            return ["(", *_block(items, ";"), _LINE, ")"]
        case syntax.Sequence(items):
            return ["(", *items, ")"]
        case syntax.Call(function, arguments):
            return [function, "(", *_joined(arguments, ", "), ")"]
        case syntax.Initialiser(name, value):
            return [name, " = ", value]
        case syntax.NewRecord(type_, initialisers):
            return [type_, " {", *_joined(initialisers, ", "), "}"]
        case syntax.NewArray(type_, length, value):
            return [type_, "[", length, "] of ", value]
        case syntax.If(guard, then, None):
            return ["if ", guard, " then", *_arm(then)]
        case syntax.If(guard, then, otherwise):
            assert otherwise is not None
            last = [" ", otherwise] if isinstance(otherwise, syntax.If) else _arm(otherwise)
            is_flat = not any(isinstance(a, (*_TALL, syntax.Sequence)) for a in (then, otherwise))
            return ["if ", guard, " then", *_arm(then), " " if is_flat else _LINE, "else", *last]
        case syntax.While(guard, body):
            return ["while ", guard, " do", *_arm(body)]
        case syntax.For(variable, low, high, body):
            return ["for ", variable, " := ", low, " to ", high, " do", *_arm(body)]
        case syntax.Let(declarations, items):
            return ["let", *_block(declarations), _LINE, "in", *_block(items, ";"), _LINE, "end"]
        case syntax.TypedName(name, type_):
            return [name, ": ", type_]
        case syntax.RecordType(fields):
            return ["{", *_joined(fields, ", "), "}"]
        case syntax.ArrayType(element):
            return ["array of ", element]
        case syntax.TypeDeclaration(name, definition):
            return ["type ", name, " = ", definition]
        case syntax.VariableDeclaration(name, annotation, value):
            return ["var ", name, *_annotation(annotation), " := ", value]
        case syntax.FunctionDeclaration(name, parameters, result, body):
            heading = [name, "(", *_joined(parameters, ", "), ")", *_annotation(result)]
            return ["function ", *heading, " =", *_arm(body)]


def _arm(body: Expression) -> list[_Piece]:
    return _block([body]) if isinstance(body, _TALL) else [" ", body]


def _block(items: Iterable[Node], separator: str = "") -> list[_Piece]:
    lines: list[_Piece] = [piece for item in items for piece in (separator, _LINE, item)]
    return [_INDENT, *lines[1:], _OUTDENT]


def _joined(items: Iterable[Node], separator: str) -> list[_Piece]:
    pieces: list[_Piece] = [piece for item in items for piece in (separator, item)]
    return pieces[1:]


def _annotation(type_: syntax.Name | None) -> list[_Piece]:
    return [] if type_ is None else [": ", type_]


def print_json(tree: Expression) -> str:
    """A node is `{Kind: {field: value}}`. Each byte of a string is one character."""
    return write_json(walk(_json_value(tree))) + "\n"


def _json_value(part: object) -> Walk[object]:
    if isinstance(part, syntax.Name):
        return part.text
    if isinstance(part, bytes):
        return part.decode("latin-1")
    if isinstance(part, list):
        items = []
        for item in part:
            items.append((yield _json_value(item)))
        return items
    if isinstance(part, Node):
        fields = {}
        for name in part._fields[:-1]:
            fields[name] = yield _json_value(getattr(part, name))
        return {type(part).__name__: fields}
    return part
