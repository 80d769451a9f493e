"""LIR as JSON. One table gives the keys of each instruction, for writing and for reading."""

import math
import re
from typing import Any, get_args

from dragonet.lir import model
from dragonet.lir.model import MAIN, Block, Function, Program, Step
from dragonet.lir.notations.json_types import type_from_json, type_to_json
from dragonet.lir.notations.printer import require_listable
from dragonet.lir.notations.reader import check_funptr
from dragonet.lir.types import Pointer, Signature, Type
from dragonet.text.json import JsonDocument, Key, write_json
from dragonet.text.source import Source

# The keys of each kind, in the order of its fields. A kind with none holds its one field bare.
_INSTRUCTIONS = {
    "Const": ("lhs", "rhs"),
    "FloatConst": ("lhs", "rhs"),
    "Data": ("lhs", "bytes"),
    "Copy": ("lhs", "rhs"),
    "Arith": ("lhs", "aop", "left", "right"),
    "Unary": ("lhs", "uop", "op"),
    "Cmp": ("lhs", "rop", "left", "right"),
    "Load": ("lhs", "src"),
    "Store": ("dst", "op"),
    "Gfp": ("lhs", "src", "sid", "fld"),
    "Gep": ("lhs", "src", "idx", "checked"),
    "Length": ("lhs", "src"),
    "AllocSingle": ("lhs", "typ"),
    "AllocArray": ("lhs", "amt", "typ", "may_be_empty"),
    "IsType": ("lhs", "src", "typ"),
    "Cast": ("lhs", "src", "typ"),
    "GetGlobal": ("lhs", "global"),
    "SetGlobal": ("global", "op"),
    "Call": ("lhs", "callee", "args"),
}
_TERMINATORS = {
    "Jump": (),
    "Branch": ("guard", "tt", "ff"),
    "Switch": ("op", "cases", "default"),
    "TailCall": ("callee", "args"),
    "Ret": (),
    "Panic": (),
    "PanicWith": (),
}
_KEYS: dict[str, tuple[str, ...]] = _INSTRUCTIONS | _TERMINATORS

_CHOICES = {
    key: {"NotEq" if word == "ne" else word.title().replace("_", ""): word for word in words}
    for key, words in (
        ("aop", get_args(model.Operator)),
        ("rop", get_args(model.Relation)),
        ("uop", get_args(model.UnaryOperator)),
    )
}
_CHOICE_NAMES = {word: name for words in _CHOICES.values() for name, word in words.items()}
# A float is a string, since JSON has no NaN and no infinity, and some of its readers lose -0.0.
_is_float = re.compile(r"-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?|-?inf|nan").fullmatch


def to_json(program: Program) -> str:
    """The text of a `.lirj` file, which `read_json` reads back."""
    require_listable(program)
    functions = sorted(program.functions.items())
    value = {
        "structs": {name: _encode_types(f) for name, f in sorted(program.structs.items())},
        "externs": _encode_types({**program.externs}),
        "funptrs": _encode_types({n: Pointer(f.signature) for n, f in functions if n != MAIN}),
        "functions": {name: _encode_function(function) for name, function in functions},
    }
    if program.globals:
        value["globals"] = _encode_types(program.globals)
    return write_json(value) + "\n"


def _encode_types(types: dict[str, Type]) -> object:
    return {name: type_to_json(type_) for name, type_ in sorted(types.items())}


def _encode_function(function: Function) -> object:
    return {
        "name": function.name,
        **({"exported": True} if function.exported else {}),
        "prms": [[name, type_to_json(type_)] for name, type_ in function.parameters.items()],
        "rettyp": type_to_json(function.result),
        "locals": _encode_types(function.locals),
        "body": {
            label: {"insts": list(map(_encode, instructions)), "term": _encode(terminator)}
            for label, (instructions, terminator) in sorted(function.blocks.items())
        },
    }


def _encode(instruction: Step) -> object:
    kind = type(instruction).__name__
    if not _KEYS[kind]:
        return {kind: instruction[0]}
    fields: dict[str, Any] = {}
    for key, value in zip(_KEYS[kind], instruction, strict=False):
        if isinstance(value, Type):
            fields[key] = type_to_json(value)
        elif isinstance(value, bytes):
            fields[key] = value.decode("latin-1")
        elif isinstance(value, float):
            fields[key] = repr(value)
        elif isinstance(value, tuple):
            fields[key] = [list(part) if isinstance(part, tuple) else part for part in value]
        elif key in _CHOICES:
            fields[key] = _CHOICE_NAMES[str(value)]
        elif value or key != "may_be_empty":
            fields[key] = value
    return {kind: fields}


def read_json(source: Source | str) -> Program:
    """The program in a `.lirj` text, not yet verified. Raises `ParseError`."""
    source = Source(source) if isinstance(source, str) else source
    return _Decoder(source, unique_keys=True).program()


class _Decoder(JsonDocument):
    def program(self) -> Program:
        root = self.get(self.top, 0, dict)
        functions = self.get(root, "functions", dict)
        program = Program(span=self.span(functions))
        program.functions = {name: self.function(functions, name) for name in functions}
        structs = self.get(root, "structs", dict)
        for name in structs:
            program.structs[name] = self.types(structs, name)
            program.struct_spans[name] = self.span(structs, name)
        for name, type_ in self.types(root, "externs").items():
            if not isinstance(type_, Signature):
                raise self.error('an extern has a type {"Fn": ...}', root["externs"], name)
            program.externs[name] = type_
            program.extern_spans[name] = self.span(root["externs"], name)
        if "globals" in root:
            program.globals = self.types(root, "globals")
            program.global_spans = {n: self.span(root["globals"], n) for n in program.globals}
        if "funptrs" in root:
            for name, type_ in self.types(root, "funptrs").items():
                check_funptr(program, name, type_, self.span(root["funptrs"], name))
        return program

    def types(self, holder: Any, key: Key) -> dict[str, Type]:
        types = self.get(holder, key, dict)
        return {name: type_from_json(self, types, name) for name in types}

    def function(self, functions: Any, name: str) -> Function:
        function = self.get(functions, name, dict)
        if self.get(function, "name", str) != name:
            raise self.error(f"this function is listed as '{name}'", function, "name")
        body = self.get(function, "body", dict)
        return Function(
            name,
            self.parameters(self.get(function, "prms", list)),
            type_from_json(self, function, "rettyp"),
            self.types(function, "locals"),
            {label: self.block(self.get(body, label, dict)) for label in body},
            self.span(function, "name"),
            "exported" in function and self.get(function, "exported", bool),
        )

    def parameters(self, pairs: list[Any]) -> dict[str, Type]:
        parameters: dict[str, Type] = {}
        for index in range(len(pairs)):
            pair = self.items(pairs, index, 2)
            name = self.get(pair, 0, str)
            if name in parameters:
                raise self.error(f"the parameter '{name}' is defined twice", pair, 0)
            parameters[name] = type_from_json(self, pair, 1)
        return parameters

    def block(self, block: Any) -> Block:
        listed = self.get(block, "insts", list)
        instructions = [
            self.instruction(*self.variant(listed, index, "an instruction", _INSTRUCTIONS))
            for index in range(len(listed))
        ]
        last = self.instruction(*self.variant(block, "term", "a terminator", _TERMINATORS))
        return Block(instructions, last)

    def instruction(self, tagged: Any, kind: str) -> Any:
        values: list[object]
        if _KEYS[kind]:
            fields = self.get(tagged, kind, dict)
            values = [self.field(kind, fields, key) for key in _KEYS[kind]]
        elif kind == "Ret" and tagged[kind] is None:
            values = [None]
        else:
            values = [self.get(tagged, kind, str)]
        return getattr(model, kind)(*values, self.span(tagged))

    def field(self, kind: str, fields: Any, key: str) -> object:
        match kind, key:
            case "Const", "rhs":
                return self.get(fields, key, int)
            case "FloatConst", "rhs":
                return self.float_(fields, key)
            case _, "cases":
                listed = self.get(fields, key, list)
                pairs = (self.items(listed, index, 2) for index in range(len(listed)))
                return tuple((self.get(pair, 0, int), self.get(pair, 1, str)) for pair in pairs)
            case "Call", "lhs" if fields.get(key) is None:
                return None
            case _, "args":
                listed = self.get(fields, key, list)
                return tuple(self.get(listed, index, str) for index in range(len(listed)))
            case _, "typ":
                return type_from_json(self, fields, key)
            case _, "checked":
                return self.get(fields, key, bool)
            case _, "may_be_empty":
                return key in fields and self.get(fields, key, bool)
        text = self.get(fields, key, str)
        if key == "bytes":
            if max(text, default="") > "\xff":
                raise self.error("each character is a byte, so at most U+00FF", fields, key)
            return text.encode("latin-1")
        if key in _CHOICES:
            if text not in _CHOICES[key]:
                raise self.error(f"expected one of {', '.join(_CHOICES[key])}", fields, key)
            return _CHOICES[key][text]
        return text

    def float_(self, holder: Any, key: Key) -> float:
        text = self.get(holder, key, object)
        if not (isinstance(text, str) and _is_float(text)):
            raise self.error('expected a float in a string, such as "1.5" or "nan"', holder, key)
        if math.isinf(value := float(text)) and "inf" not in text:
            raise self.error("this number is too large for a float", holder, key)
        return value
