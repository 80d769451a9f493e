"""A syntax tree as the course's JSON, the text of an `.astj` file."""

from collections.abc import Sequence

from dragonet import Walk, walk, write_json
from dragonet.languages.cflat.syntax import (
    Assign,
    Binary,
    Break,
    Call,
    Continue,
    Declaration,
    Dereference,
    Element,
    Expression,
    Field,
    Function,
    If,
    Name,
    New,
    NewArray,
    Nil,
    Number,
    Place,
    Program,
    Return,
    Select,
    Statement,
    Unary,
    While,
)
from dragonet.lir.notations.json_types import type_to_json

UNARY_TAGS = {"-": "Neg", "not": "Not"}
BINARY_TAGS = {
    "+": "Add",
    "-": "Sub",
    "*": "Mul",
    "/": "Div",
    "and": "And",
    "or": "Or",
    "==": "Eq",
    "!=": "NotEq",
    "<": "Lt",
    "<=": "Lte",
    ">": "Gt",
    ">=": "Gte",
}


def write_program(program: Program) -> str:
    structs = [{"name": s.name.text, "fields": _declarations(s.fields)} for s in program.structs]
    value = {
        "structs": structs,
        "externs": _declarations(program.externs),
        "functions": [_function(function) for function in program.functions],
        "phantom": None,
    }
    return write_json(value) + "\n"


def _declarations(declarations: list[Declaration]) -> object:
    return [{"name": d.name.text, "typ": type_to_json(d.annotation.type)} for d in declarations]


def _function(function: Function) -> object:
    return {
        "name": function.name.text,
        "prms": _declarations(function.parameters),
        "rettyp": type_to_json(function.result.type),
        "locals": _declarations(function.locals),
        "stmts": walk(_each(function.body)),
    }


def _each(nodes: Sequence[Statement | Expression]) -> Walk[object]:
    encoded = []
    for node in nodes:
        encoded.append((yield _node(node)))
    return encoded


def _node(node: Statement | Expression) -> Walk[object]:
    match node:
        case Name() | Element() | Field() | Dereference():
            return {"Val": (yield from _place(node))}
        case Number(value):
            return {"Num": value}
        case Nil() | Break() | Continue():
            return type(node).__name__
        case Binary(operator, left, right):
            operands = {"left": (yield _node(left)), "right": (yield _node(right))}
            return {"BinOp": {"op": BINARY_TAGS[operator], **operands}}
        case Unary(operator, operand):
            return {"UnOp": [UNARY_TAGS[operator], (yield _node(operand))]}
        case Select(guard, if_true, if_false):
            arms = {"tt": (yield _node(if_true)), "ff": (yield _node(if_false))}
            return {"Select": {"guard": (yield _node(guard)), **arms}}
        case New(target):
            return {"NewSingle": type_to_json(target.type)}
        case NewArray(element, length):
            return {"NewArray": [type_to_json(element.type), (yield _node(length))]}
        case Call(callee, arguments):
            return {"Call": {"callee": (yield _node(callee)), "args": (yield _each(arguments))}}
        case Assign(place, assigned):
            return {"Assign": [(yield _place(place)), (yield _node(assigned))]}
        case If(guard, then, otherwise):
            arms = {"tt": (yield _each(then)), "ff": (yield _each(otherwise))}
            return {"If": {"guard": (yield _node(guard)), **arms}}
        case While(guard, body):
            return {"While": [(yield _node(guard)), (yield _each(body))]}
        case Return(result):
            return {"Return": (yield _node(result))}


def _place(place: Place) -> Walk[object]:
    match place:
        case Name(text):
            return {"Id": text}
        case Element(array, subscript):
            return {"ArrayAccess": {"array": (yield _node(array)), "idx": (yield _node(subscript))}}
        case Field(pointer, name):
            return {"FieldAccess": {"ptr": (yield _node(pointer)), "field": name.text}}
        case Dereference(pointer):
            return {"Deref": (yield _node(pointer))}
