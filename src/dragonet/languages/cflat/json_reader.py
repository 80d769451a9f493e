"""An `.astj` file as a syntax tree. Names are checked, since they end up in LIR and assembly."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from dragonet import Source, Span, Walk, walk
from dragonet.languages.cflat import syntax
from dragonet.languages.cflat.json_writer import BINARY_TAGS, UNARY_TAGS
from dragonet.lir import INT, MAX_INT, Signature, Struct
from dragonet.lir.notations.json_types import type_from_json
from dragonet.lir.types import Primitive, all_parts_of
from dragonet.text.json import JsonDocument, Key

T = TypeVar("T")

_STATEMENTS = ("Assign", "Call", "If", "While", "Return")
_EXPRESSIONS = ("Val", "Num", "BinOp", "UnOp", "Select", "Call", "NewSingle", "NewArray")
_PLACES = ("Id", "Deref", "ArrayAccess", "FieldAccess")
_UNARY = {tag: operator for operator, tag in UNARY_TAGS.items()}
_BINARY = {tag: operator for operator, tag in BINARY_TAGS.items()}


class Reader(JsonDocument):
    """Without `spans`, each node is placed at the start of the file."""

    def __init__(self, source: Source, spans: bool) -> None:
        super().__init__(source)
        self.start = None if spans else Span(source, 0, 0)

    def at(self, holder: Any, key: Key) -> Span:
        return self.start or self.span(holder, key)

    def program(self) -> syntax.Program:
        root = self.get(self.top, 0, dict)
        return syntax.Program(
            self.listed(root, "structs", self.struct),
            self.listed(root, "externs", self.extern),
            self.listed(root, "functions", self.function),
            self.at(self.top, 0),
        )

    def listed(self, holder: Any, key: Key, read: Callable[[Any, Key], T]) -> list[T]:
        items = self.get(holder, key, list)
        return [read(items, index) for index in range(len(items))]

    def struct(self, holder: Any, key: Key) -> syntax.StructDefinition:
        struct = self.get(holder, key, dict)
        name, fields = self.name(struct, "name"), self.listed(struct, "fields", self.declaration)
        return syntax.StructDefinition(name, fields, self.at(holder, key))

    def extern(self, holder: Any, key: Key) -> syntax.Declaration:
        extern = self.declaration(holder, key)
        if not isinstance(extern.annotation.type, Signature):
            raise self.error('an extern has a type {"Fn": ...}', holder[key], "typ")
        return extern

    def function(self, holder: Any, key: Key) -> syntax.Function:
        function = self.get(holder, key, dict)
        return syntax.Function(
            self.name(function, "name"),
            self.listed(function, "prms", self.declaration),
            self.annotation(function, "rettyp"),
            self.listed(function, "locals", self.declaration),
            walk(self.each(function, "stmts", self.statement)),
            self.at(holder, key),
        )

    def declaration(self, holder: Any, key: Key) -> syntax.Declaration:
        declaration = self.get(holder, key, dict)
        name, annotation = self.name(declaration, "name"), self.annotation(declaration, "typ")
        return syntax.Declaration(name, annotation, self.at(holder, key))

    def annotation(self, holder: Any, key: Key) -> syntax.Annotation:
        type_, span = type_from_json(self, holder, key), self.at(holder, key)
        for part in all_parts_of(type_):
            if isinstance(part, Struct):
                self.checked_name(part.name, holder, key)
            elif isinstance(part, Primitive) and part is not INT:
                raise self.error(f"cflat has no way to write the type {part}", holder, key)
        return syntax.Annotation(type_, span)

    def name(self, holder: Any, key: Key) -> syntax.Name:
        text = self.checked_name(self.get(holder, key, str), holder, key)
        return syntax.Name(text, self.at(holder, key))

    def checked_name(self, text: str, holder: Any, key: Key) -> str:
        if not (text.isascii() and text.isidentifier()) or text[0] == "_":
            rule = "a name is a letter, then letters, digits and underscores"
            raise self.error(f"{text[:40]!r} is not a name: {rule}", holder, key)
        return text

    def operator(self, holder: Any, key: Key, operators: Mapping[str, str]) -> str:
        tag = self.get(holder, key, str)
        if tag not in operators:
            raise self.error(f"expected one of {', '.join(operators)}", holder, key)
        return operators[tag]

    def each(self, holder: Any, key: Key, read: Callable[[Any, Key], Walk[T]]) -> Walk[list[T]]:
        items = self.get(holder, key, list)
        nodes = []
        for index in range(len(items)):
            nodes.append((yield read(items, index)))
        return nodes

    def statement(self, holder: Any, key: Key) -> Walk[syntax.Statement]:
        value, span = self.get(holder, key, object), self.at(holder, key)
        if value in ("Break", "Continue"):
            return syntax.Break(span) if value == "Break" else syntax.Continue(span)
        node, tag = self.variant(holder, key, '"Break", "Continue" or a statement', _STATEMENTS)
        match tag:
            case "Assign":
                parts = self.items(node, tag, 2)
                place = yield self.place(parts, 0)
                return syntax.Assign(place, (yield self.expression(parts, 1)), span)
            case "If":
                fields = self.get(node, tag, dict)
                guard = yield self.expression(fields, "guard")
                then = yield self.each(fields, "tt", self.statement)
                return syntax.If(guard, then, (yield self.each(fields, "ff", self.statement)), span)
            case "While":
                parts = self.items(node, tag, 2)
                guard = yield self.expression(parts, 0)
                return syntax.While(guard, (yield self.each(parts, 1, self.statement)), span)
            case "Return":
                return syntax.Return((yield self.expression(node, tag)), span)
        return (yield from self.call(self.get(node, tag, dict), span))

    def expression(self, holder: Any, key: Key) -> Walk[syntax.Expression]:
        value, span = self.get(holder, key, object), self.at(holder, key)
        if value == "Nil":
            return syntax.Nil(span)
        node, tag = self.variant(holder, key, '"Nil" or an expression', _EXPRESSIONS)
        match tag:
            case "Val":
                return (yield from self.place(node, tag))
            case "Num":
                if not 0 <= self.get(node, tag, int) <= MAX_INT:
                    raise self.error(f"a number is from 0 to {MAX_INT}", node, tag)
                return syntax.Number(node[tag], span)
            case "BinOp":
                fields = self.get(node, tag, dict)
                operator = self.operator(fields, "op", _BINARY)
                left = yield self.expression(fields, "left")
                return syntax.Binary(operator, left, (yield self.expression(fields, "right")), span)
            case "UnOp":
                parts = self.items(node, tag, 2)
                operator = self.operator(parts, 0, _UNARY)
                return syntax.Unary(operator, (yield self.expression(parts, 1)), span)
            case "Select":
                fields = self.get(node, tag, dict)
                guard = yield self.expression(fields, "guard")
                if_true = yield self.expression(fields, "tt")
                return syntax.Select(guard, if_true, (yield self.expression(fields, "ff")), span)
            case "NewSingle":
                return syntax.New(self.annotation(node, tag), span)
            case "NewArray":
                parts = self.items(node, tag, 2)
                element = self.annotation(parts, 0)
                return syntax.NewArray(element, (yield self.expression(parts, 1)), span)
        return (yield from self.call(self.get(node, tag, dict), span))

    def call(self, fields: Any, span: Span) -> Walk[syntax.Call]:
        callee = yield self.expression(fields, "callee")
        return syntax.Call(callee, (yield self.each(fields, "args", self.expression)), span)

    def place(self, holder: Any, key: Key) -> Walk[syntax.Place]:
        node, tag = self.variant(holder, key, "a place", _PLACES)
        if tag == "Id":
            return self.name(node, tag)
        span = self.at(holder, key)
        if tag == "Deref":
            return syntax.Dereference((yield self.expression(node, tag)), span)
        fields = self.get(node, tag, dict)
        if tag == "ArrayAccess":
            array = yield self.expression(fields, "array")
            return syntax.Element(array, (yield self.expression(fields, "idx")), span)
        pointer = yield self.expression(fields, "ptr")
        return syntax.Field(pointer, self.name(fields, "field"), span)
