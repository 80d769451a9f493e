"""From text to the syntax tree: the LALR parser of tiger.ebnf, and an action for each rule."""

import os
from collections.abc import Callable
from functools import cache

from dragonet import Diagnostic, Note, Parser, Source, Span, Token
from dragonet.languages.tiger import syntax
from dragonet.languages.tiger.literals import UNCLOSED_STRING, number_value, string_value
from dragonet.languages.tiger.syntax import Expression, Name

# What to tell someone who knows C, by the text around the place where the parser stops.
_ADVICE = {
    "==": "Tiger compares with '='",
    "!=": "Tiger writes '<>'",
    "&&": "Tiger writes '&'",
    "||": "Tiger writes '|'",
    "//": "a comment is written /* ... */",
    "%": "Tiger has no remainder operator; write 'a - a / b * b'",
    "'": "a string is written in double quotes",
}


@cache
def parser() -> Parser:
    return Parser.from_file(os.path.join(os.path.dirname(__file__), "tiger.ebnf"))


def parse_with_recovery(source: Source) -> tuple[Expression | None, list[Diagnostic]]:
    """The tree of the text as the parser has repaired it, if it could, and every syntax error."""
    actions = _Actions()
    tree, syntax_errors = parser().parse(source, actions=actions, recover=True)
    errors = sorted([*actions.errors, *map(_with_advice, syntax_errors)], key=place_of)
    # A string that is not closed swallows the rest of its line, which the parser then misses.
    messages = [error.message for error in errors]
    if UNCLOSED_STRING in messages:
        del errors[messages.index(UNCLOSED_STRING) + 1 :]
    return tree, errors


def place_of(error: Diagnostic) -> int:
    return error.span.start if error.span else 0


def _with_advice(error: Diagnostic) -> Diagnostic:
    if error.span is not None:
        source, start, _ = error.span
        for text, advice in _ADVICE.items():
            if text in source.text[max(0, start + 1 - len(text)) : start + len(text)]:
                return error._replace(notes=(Note(advice),))
        before = source.text[max(0, start - 200) : start].rstrip()
        if error.span.text in ("else", "end", ")") and before.endswith(";"):
            advice = f"';' stands only between expressions: drop the one before '{error.span.text}'"
            return error._replace(notes=(Note(advice),))
    return error


def _node(kind: Callable[..., syntax.Node]) -> Callable[..., syntax.Node]:
    """The action of a rule whose children are the fields of its node."""
    return lambda self, *children, span: kind(*children, span)


class _Actions:
    def __init__(self) -> None:
        self.errors: list[Diagnostic] = []

    def NAME(self, token: Token) -> Name:
        return Name(token.text, token.span)

    def NUMBER(self, token: Token) -> Expression:
        return syntax.Number(number_value(token, self.errors), token.span)

    def STRING(self, token: Token) -> Expression:
        return syntax.String(string_value(token, self.errors), token.span)

    def nil(self, span: Span) -> Expression:
        return syntax.Nil(span)

    def break_(self, span: Span) -> Expression:
        return syntax.Break(span)

    negate = _node(syntax.Negate)
    assign = _node(syntax.Assign)
    field = _node(syntax.Field)
    element = _node(syntax.Element)
    initialiser = _node(syntax.Initialiser)
    new_array = _node(syntax.NewArray)
    while_ = _node(syntax.While)
    for_ = _node(syntax.For)
    typed_name = _node(syntax.TypedName)
    array_type = _node(syntax.ArrayType)
    type_declaration = _node(syntax.TypeDeclaration)
    variable_declaration = _node(syntax.VariableDeclaration)

    def binary(
        self, left: Expression, operator: Token, right: Expression, span: Span
    ) -> Expression:
        return syntax.Binary(operator.text, left, right, span)

    def sequence(self, *items: Expression, span: Span) -> Expression:
        return syntax.Sequence(list(items), span)

    def call(self, function: Name, *arguments: Expression, span: Span) -> Expression:
        return syntax.Call(function, list(arguments), span)

    def new_record(self, type_: Name, *fields: syntax.Initialiser, span: Span) -> Expression:
        return syntax.NewRecord(type_, list(fields), span)

    def if_(
        self,
        guard: Expression,
        then: Expression,
        otherwise: Expression | None = None,
        *,
        span: Span,
    ) -> Expression:
        return syntax.If(guard, then, otherwise, span)

    def let(
        self, declarations: list[syntax.Declaration], body: list[Expression], span: Span
    ) -> Expression:
        return syntax.Let(declarations, body, span)

    def record_type(self, *fields: syntax.TypedName, span: Span) -> syntax.RecordType:
        return syntax.RecordType(list(fields), span)

    def function_declaration(
        self,
        name: Name,
        parameters: list[syntax.TypedName],
        result: Name | None,
        body: Expression,
        span: Span,
    ) -> syntax.Declaration:
        return syntax.FunctionDeclaration(name, parameters, result, body, span)
