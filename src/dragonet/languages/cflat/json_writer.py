"""A syntax tree as the course's JSON, the text of an `.astj` file."""

from collections.abc import Sequence

from dragonet import Walk, walk, write_json
from dragonet.languages.cflat import syntax
from dragonet.languages.cflat.syntax import Expression, Function, Name, Program, Statement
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


def _declarations(declarations: list[syntax.Declaration]) -> object:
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
        case Name() | syntax.Element() | syntax.Field() | syntax.Dereference():
            return {"Val": (yield from _place(node))}
        case syntax.Number(value):
            return {"Num": value}
        case syntax.Nil() | syntax.Break() | syntax.Continue():
            return type(node).__name__
        case syntax.Binary(operator, left, right):
            operands = {"left": (yield _node(left)), "right": (yield _node(right))}
            return {"BinOp": {"op": BINARY_TAGS[operator], **operands}}
        case syntax.Unary(operator, operand):
            return {"UnOp": [UNARY_TAGS[operator], (yield _node(operand))]}
        case syntax.Select(guard, if_true, if_false):
            arms = {"tt": (yield _node(if_true)), "ff": (yield _node(if_false))}
            return {"Select": {"guard": (yield _node(guard)), **arms}}
        case syntax.New(target):
            return {"NewSingle": type_to_json(target.type)}
        case syntax.NewArray(element, length):
            return {"NewArray": [type_to_json(element.type), (yield _node(length))]}
        case syntax.Call(callee, arguments):
            return {"Call": {"callee": (yield _node(callee)), "args": (yield _each(arguments))}}
        case syntax.Assign(place, assigned):
            return {"Assign": [(yield _place(place)), (yield _node(assigned))]}
        case syntax.If(guard, then, otherwise):
            arms = {"tt": (yield _each(then)), "ff": (yield _each(otherwise))}
            return {"If": {"guard": (yield _node(guard)), **arms}}
        case syntax.While(guard, body):
            return {"While": [(yield _node(guard)), (yield _each(body))]}
        case syntax.Return(result):
            return {"Return": (yield _node(result))}


def _place(place: syntax.Place) -> Walk[object]:
    match place:
        case Name(text):
            return {"Id": text}
        case syntax.Element(array, subscript):
            return {"ArrayAccess": {"array": (yield _node(array)), "idx": (yield _node(subscript))}}
        case syntax.Field(pointer, name):
            return {"FieldAccess": {"ptr": (yield _node(pointer)), "field": name.text}}
        case syntax.Dereference(pointer):
            return {"Deref": (yield _node(pointer))}
