"""Read LIR's text form, by recursive descent over the templates of `syntax`.

No word is reserved: `let`, `fn` and the rest are known by where they stand.
"""

import math
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any, get_args

from dragonet.lir import model
from dragonet.lir.model import Block, Function, Program
from dragonet.lir.names import NAME
from dragonet.lir.notations.syntax import ESCAPES, TEMPLATES
from dragonet.lir.types import (
    ANY,
    BYTE,
    FLOAT,
    INT,
    INT32,
    NIL,
    VOID,
    Array,
    Pointer,
    Signature,
    Struct,
    Type,
)
from dragonet.support.walk import Walk, walk
from dragonet.text.cursor import LexemeCursor, lexemes_of
from dragonet.text.diagnostics import Note
from dragonet.text.errors import ParseError
from dragonet.text.source import Source, Span
from dragonet.text.spelling import describe_character, suggestion

_EXPONENT = r"[eE][-+]?[0-9]++"
# White space only parts the tokens, and `//` starts a comment.
_TOKEN = re.compile(
    rf"""(?: [ \t\r\n\f]++ | //[^\r\n]*+ )*+
    (?: (?P<name>{NAME}) | (?P<word>\${NAME})
      | (?P<float>-?[0-9]++(?:\.[0-9]++(?:{_EXPONENT})?|{_EXPONENT})|-inf\b) | (?P<number>-?[0-9]+)
      | (?P<string>"(?:[^"\\\r\n]++|\\.)*+") | (?P<mark>->|::|.|\Z) )""",
    re.VERBOSE,
)
_PRIMITIVES = {primitive.name: primitive for primitive in (INT, FLOAT, ANY, NIL, BYTE, VOID, INT32)}
_INSTRUCTIONS = {template.split()[0]: kind for kind, template in TEMPLATES.items()}
# What follows each instruction's word: pairs of a field's name and a mark, one of them empty.
_PARTS = {
    kind: re.findall(r"\{(\w+)\}|(::|\S)", template.split(maxsplit=1)[1])
    for kind, template in TEMPLATES.items()
}


def read_text(source: Source | str) -> Program:
    """The program in a `.lir` text, not yet verified. Raises `ParseError`."""
    source = Source(source) if isinstance(source, str) else source
    return _Reader(lexemes_of(source, _TOKEN)).program()


class _Reader(LexemeCursor):
    def program(self) -> Program:
        program = Program(span=self.current.span)
        pointers: dict[str, tuple[Type, Span]] = {}
        while not self.at("end"):
            keyword = self.one_of(("fn", "export", "struct", "extern", "global", "funptr"))
            if keyword == "export":
                self.one_of(("fn",), "'fn'")
            span = self.current.span
            if keyword in ("fn", "export"):
                name = self.new_name(program.functions, "function")
                program.functions[name] = self.function(name, span)
                program.functions[name].exported = keyword == "export"
            elif keyword == "global":
                program.global_spans[self.current.text] = span
                self.declaration(program.globals, "global")
            elif keyword == "struct":
                name = self.new_name(program.structs, "struct")
                program.structs[name], program.struct_spans[name] = self.fields(), span
            elif keyword == "extern":
                name = self.new_name(program.externs, "extern")
                program.externs[name], program.extern_spans[name] = self.signature(), span
            else:
                name = self.new_name(pointers, "funptr")
                self.expect(":")
                pointers[name] = self.type(), span
        for name, (type_, span) in pointers.items():
            check_funptr(program, name, type_, span)
        return program

    def new_name(self, taken: Collection[str], what: str) -> str:
        _, text, span = self.current
        if text in taken:
            raise ParseError(f"the {what} '{text}' is defined twice", span)
        return self.name(f"the name of the {what}")

    def declaration(self, scope: dict[str, Type], what: str) -> None:
        name = self.new_name(scope, what)
        self.expect(":")
        scope[name] = self.type()

    def fields(self) -> dict[str, Type]:
        fields: dict[str, Type] = {}
        self.expect("{")
        while not self.accept("}"):
            self.declaration(fields, "field")
            self.accept(",")
        return fields

    def signature(self) -> Signature:
        self.expect(":")
        if self.current.text != "(":
            raise self.unexpected("a signature such as '(int) -> int'")
        signature = self.type()
        assert isinstance(signature, Signature)
        return signature

    def type(self) -> Type:
        return walk(self.nested_type())

    def nested_type(self) -> Walk[Type]:
        if self.accept("&"):
            return Pointer((yield self.nested_type()))
        if self.accept("["):
            element = yield self.nested_type()
            self.expect("]")
            return Array(element)
        if self.accept("("):
            parameters = []
            for _ in self.separated(")"):
                parameters.append((yield self.nested_type()))
            self.expect(")")
            self.expect("->")
            return Signature(parameters, (yield self.nested_type()))
        if self.current.text in _PRIMITIVES:
            return _PRIMITIVES[self.take().text]
        return Struct(self.name("a type"))

    def function(self, name: str, span: Span) -> Function:
        parameters: dict[str, Type] = {}
        self.expect("(")
        for _ in self.separated(")"):
            self.declaration(parameters, "parameter")
        self.expect(")")
        self.expect("->")
        function = Function(name, parameters, self.type(), span=span)
        self.expect("{")
        while self.current.text == "let" and self.peek(1).text != ":":
            self.take()
            for _ in self.separated("}"):
                self.declaration(function.locals, "local")
        while not self.accept("}"):
            if not self.at("name") or self.peek(1).text == "=":
                raise self.unexpected("a label such as 'entry:', or '}'")
            label = self.new_name(function.blocks, "block")
            self.expect(":")
            function.blocks[label] = self.block(label)
        return function

    def block(self, label: str) -> Block:
        instructions: list[model.Instruction] = []
        while True:
            instruction = self.instruction(label)
            if isinstance(instruction, model.Terminator):
                return Block(instructions, instruction)
            instructions.append(instruction)

    def instruction(self, label: str) -> Any:
        start = self.current
        target = self.take().text if self.at("name") else None
        if self.current.text == ("}" if target is None else ":"):
            message = f"the block '{label}' must end with a terminator, such as $jump or $ret"
            raise ParseError(message, self.since(start) if target else self.current.span)
        if target is not None:
            self.expect("=")
        word = self.one_of(_INSTRUCTIONS, "an instruction")
        kind = _INSTRUCTIONS[word]
        values: list[object] = []
        if hasattr(kind, "target"):
            if target is None and kind is not model.Call:
                raise ParseError(f"{word} needs a target: 'x = {word} ...'", self.since(start))
            values.append(target)
        elif target is not None:
            raise ParseError(f"{word} gives no value", self.since(start))
        for field, mark in _PARTS[kind]:
            if mark:
                self.expect(mark)
            else:
                read = _OWN_READERS.get((kind, field)) or _FIELD_READERS.get(field, _Reader.name)
                values.append(read(self))
        return kind(*values, self.since(start))

    def number(self) -> int:
        _, text, span = self.expect("number", wanted="a number")
        digits = text.lstrip("-").lstrip("0")[:21] or "0"
        value = -int(digits) if text[0] == "-" else int(digits)
        if not model.MIN_INT <= value <= model.MAX_INT:
            raise ParseError("this number does not fit in 64 bits", span)
        return value

    def float_(self) -> float:
        _, text, span = self.current
        if not (self.at("float") or self.at("number") or text in ("inf", "nan")):
            raise self.unexpected("a float such as 1.5, -2e-9, inf or nan")
        if math.isinf(value := float(self.take().text)) and "inf" not in text:
            raise ParseError("this number is too large for a float", span)
        return value

    def cases(self) -> tuple[tuple[int, str], ...]:
        cases = []
        for _ in self.separated("]"):
            number = self.number()
            self.expect(":")
            cases.append((number, self.name("a label")))
        return tuple(cases)

    def result(self) -> str | None:
        """What follows a `$ret` without a value is the next label, or the end of the function."""
        return None if self.at("}") or self.peek(1).text == ":" else self.name()

    def string(self) -> bytes:
        _, text, span = self.expect("string", wanted="a string")
        content = bytearray()
        for piece in re.finditer(r"([^\\]+)|\\x([0-9a-fA-F]{2})|\\(.)", text[1:-1]):
            plain, digits, letter = piece.groups()
            if letter and letter not in ESCAPES:
                start = span.start + 1 + piece.start()
                message = r"unknown escape; there are \n, \t, \", \\ and \xHH"
                raise ParseError(message, Span(span.source, start, start + 2))
            if digits:
                content.append(int(digits, 16))
            else:
                content += (plain or ESCAPES[letter]).encode(errors="replace")
        return bytes(content)

    def may_be_empty(self) -> bool:
        if not self.accept("["):
            return False
        if self.current.text != "may_be_empty":
            raise self.unexpected("'may_be_empty'")
        self.take()
        self.expect("]")
        return True

    def name(self, wanted: str = "a name") -> str:
        return self.expect("name", wanted=wanted).text

    def one_of(self, words: Collection[str], wanted: str = "") -> str:
        if self.current.text not in words:
            raise self.unexpected(wanted or f"one of {', '.join(words)}", words=words)
        return self.take().text

    def separated(self, closer: str) -> Iterator[None]:
        """Yield at each item of a list with commas, and stop before `closer`."""
        if not self.at(closer):
            yield
            while self.accept(","):
                yield

    def unexpected(self, wanted: str, *notes: Note | str, words: Iterable[str] = ()) -> ParseError:
        _, text, span = self.current
        if text == '"':
            return ParseError("this string is not closed", span)
        found = describe_character(text) if len(text) == 1 else f"'{text[:40]}'"
        message = f"expected {wanted}, found {found if text else 'the end of the file'}"
        hint = suggestion(text, words)
        return ParseError(f"{message}; {hint}" if hint else message, span, *notes)


_FIELD_READERS: dict[str, Callable[[_Reader], object]] = {
    "operator": lambda reader: reader.one_of(get_args(model.Operator)),
    "cases": _Reader.cases,
    "relation": lambda reader: reader.one_of(model.RELATIONS.values()),
    "checked": lambda reader: reader.one_of(("true", "false")) == "true",
    "arguments": lambda reader: tuple(reader.name() for _ in reader.separated(")")),
    "message": lambda reader: reader.string().decode(errors="replace"),
    "content": _Reader.string,
    "type": _Reader.type,
    "element": _Reader.type,
    "may_be_empty": _Reader.may_be_empty,
}
_OWN_READERS: dict[tuple[type, str], Callable[[_Reader], object]] = {
    (model.Const, "value"): _Reader.number,
    (model.FloatConst, "value"): _Reader.float_,
    (model.Unary, "operator"): lambda reader: reader.one_of(model.UNARY_OPERATORS.values()),
    (model.Ret, "value"): _Reader.result,
}


def check_funptr(program: Program, name: str, type_: Type, span: Span) -> None:
    """A `funptr` only repeats what a function's heading says, so the model does not keep it."""
    if name not in program.functions:
        raise ParseError(f"the funptr '{name}' names no function", span)
    actual = Pointer(program.functions[name].signature)
    if type_ is not actual:
        raise ParseError(f"the funptr '{name}' has type {type_}, but its function {actual}", span)
