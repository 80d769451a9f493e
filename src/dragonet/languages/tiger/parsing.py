"""From text to the syntax tree: the LALR parser of tiger.ebnf, and an action for each rule."""

import os
from functools import cache

from dragonet import Diagnostic, Parser, Source, Span, Token
from dragonet.languages.tiger import syntax
from dragonet.languages.tiger.literals import number_value, string_value
from dragonet.languages.tiger.syntax import Expression, Name


@cache
def parser() -> Parser:
    return Parser.from_file(os.path.join(os.path.dirname(__file__), "tiger.ebnf"))


def parse_with_recovery(source: Source) -> tuple[Expression | None, list[Diagnostic]]:
    """The tree of the text as the parser has repaired it, if it could, and every syntax error."""
    actions = _Actions()
    tree, syntax_errors = parser().parse(source, actions=actions, recover=True)
    if not syntax_errors:
        return tree, actions.errors
    from dragonet.languages.tiger.syntax_errors import worth_reporting

    return tree, worth_reporting([*actions.errors, *syntax_errors])


class _Actions:
    def __init__(self) -> None:
        self.errors: list[Diagnostic] = []

    def NAME(self, token: Token) -> Name:
        return Name(token.text, token.span)

    def NUMBER(self, token: Token) -> Expression:
        return syntax.Number(number_value(token, self.errors), token.span)

    def STRING(self, token: Token) -> Expression:
        return syntax.String(string_value(token, self.errors), token.span)

    # A node's class is the action of a rule whose children are its fields.
    nil = syntax.Nil
    break_ = syntax.Break
    negate = syntax.Negate
    assign = syntax.Assign
    field = syntax.Field
    element = syntax.Element
    initialiser = syntax.Initialiser
    new_array = syntax.NewArray
    while_ = syntax.While
    for_ = syntax.For
    let = syntax.Let
    typed_name = syntax.TypedName
    array_type = syntax.ArrayType
    type_declaration = syntax.TypeDeclaration
    variable_declaration = syntax.VariableDeclaration
    function_declaration = syntax.FunctionDeclaration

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

    def record_type(self, *fields: syntax.TypedName, span: Span) -> syntax.RecordType:
        return syntax.RecordType(list(fields), span)
