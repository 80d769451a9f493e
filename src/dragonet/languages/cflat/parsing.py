"""From text to the syntax tree: the LALR parser of cflat.ebnf, and an action for each rule."""

import os
from functools import cache

from dragonet import Diagnostic, Parser, Source, Span, Token
from dragonet.languages.cflat import syntax
from dragonet.languages.cflat.syntax import Annotation, Declaration, Expression, Name, Statement
from dragonet.lir import INT, MAX_INT, Array, Pointer, Signature, Struct

_Local = tuple[Declaration, Expression | None]


@cache
def parser() -> Parser:
    return Parser.from_file(os.path.join(os.path.dirname(__file__), "cflat.ebnf"))


def parse_with_recovery(source: Source) -> tuple[syntax.Program | None, list[Diagnostic]]:
    """The tree of the text as the parser has repaired it, if it could, and every syntax error."""
    actions = _Actions()
    program, errors = parser().parse(source, actions=actions, recover=True)
    if not errors:
        return program, actions.errors
    from dragonet.languages.cflat.syntax_errors import worth_reporting

    # A repair may leave a statement that is well formed but makes no sense.
    damaged = {error.span.line for error in errors if error.span}
    others = (e for e in actions.errors if e.span and e.span.line not in damaged)
    return program, worth_reporting([*errors, *others], parser(), source)


class _Actions:
    # A node's class is the action of a rule whose children are its fields.
    struct = syntax.StructDefinition
    extern = syntax.Declaration
    declaration = syntax.Declaration
    return_ = syntax.Return
    break_ = syntax.Break
    continue_ = syntax.Continue
    while_ = syntax.While
    select = syntax.Select
    element = syntax.Element
    field = syntax.Field
    dereference = syntax.Dereference
    new = syntax.New
    new_array = syntax.NewArray
    nil = syntax.Nil

    def __init__(self) -> None:
        self.errors: list[Diagnostic] = []

    def NAME(self, token: Token) -> Name:
        return Name(token.text, token.span)

    def NUMBER(self, token: Token) -> syntax.Number:
        digits = token.text.lstrip("0") or "0"
        if len(digits) <= len(str(MAX_INT)) and int(digits) <= MAX_INT:
            return syntax.Number(int(digits), token.span)
        message = f"this number is too large; the largest is {MAX_INT}"
        self.errors.append(Diagnostic(message, token.span))
        return syntax.Number(MAX_INT, token.span)

    # Definitions

    def program(self, *items: object, span: Span) -> syntax.Program:
        return syntax.Program(
            [item for item in items if isinstance(item, syntax.StructDefinition)],
            [item for item in items if isinstance(item, Declaration)],
            [item for item in items if isinstance(item, syntax.Function)],
            span,
        )

    def function(
        self,
        name: Name,
        parameters: list[Declaration],
        result: Annotation,
        lets: list[list[_Local]],
        body: list[Statement],
        span: Span,
    ) -> syntax.Function:
        declared = [local for let in lets for local in let]
        initialisers = [
            syntax.Assign(declaration.name, value, declaration.span.to(value.span))
            for declaration, value in declared
            if value is not None
        ]
        locals_ = [declaration for declaration, _ in declared]
        return syntax.Function(name, parameters, result, locals_, [*initialisers, *body], span)

    def let(self, *locals_: _Local) -> list[_Local]:
        return list(locals_)

    def local(self, declaration: Declaration, value: Expression | None) -> _Local:
        return declaration, value

    # Types

    def int_type(self, span: Span) -> Annotation:
        return Annotation(INT, span)

    def struct_type(self, name: Name) -> Annotation:
        return Annotation(Struct(name.text), name.span)

    def pointer_type(self, target: Annotation, span: Span) -> Annotation:
        return Annotation(Pointer(target.type), span, (target,))

    def array_type(self, element: Annotation, span: Span) -> Annotation:
        return Annotation(Array(element.type), span, (element,))

    def signature(self, parameters: list[Annotation], result: Annotation, span: Span) -> Annotation:
        type_ = Signature((parameter.type for parameter in parameters), result.type)
        return Annotation(type_, span, (*parameters, result))

    # Statements

    def assign(self, place: Expression, value: Expression, span: Span) -> Statement:
        if isinstance(place, syntax.Place):
            return syntax.Assign(place, value, span)
        message = "the left of '=' must be a variable, 'a[i]', 'p.field' or 'p.*'"
        return self._wrong_statement(message, place)

    def call_statement(self, call: Expression, span: Span) -> Statement:
        if isinstance(call, syntax.Call):
            return call
        if not span.text.endswith(";"):  # the parser has made the statement up, in a repair
            return syntax.Return(call, span)
        return self._wrong_statement("only a call can stand alone as a statement", call)

    def _wrong_statement(self, message: str, expression: Expression) -> Statement:
        """Report it, and keep the expression in the tree, where an editor will ask about it."""
        self.errors.append(Diagnostic(message, expression.span))
        return syntax.Return(expression, expression.span)

    def conditional(
        self,
        guard: Expression,
        then: list[Statement],
        otherwise: list[Statement] | syntax.If | None,
        span: Span,
    ) -> Statement:
        if isinstance(otherwise, syntax.If):
            otherwise = [otherwise]
        return syntax.If(guard, then, otherwise or [], span)

    def block(self, *statements: Statement) -> list[Statement]:
        return list(statements)

    # Expressions

    def binary(
        self, left: Expression, operator: Token, right: Expression, span: Span
    ) -> Expression:
        return syntax.Binary(operator.text, left, right, span)

    def unary(self, operator: Token, operand: Expression, span: Span) -> Expression:
        return syntax.Unary(operator.text, operand, span)

    def call(self, callee: Expression, *arguments: Expression, span: Span) -> Expression:
        return syntax.Call(callee, list(arguments), span)

    def group(self, inner: Expression) -> Expression:
        return inner
