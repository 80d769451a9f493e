"""The token rule for a terminal of Lark's notation."""

from dragonet.lexer.ordered import OrderedTerminal
from dragonet.lexer.rules import TokenRule
from dragonet.regex.syntax.expression import ZERO, literal
from dragonet.text.source import Span


def ordered_rule(
    kind: str, terminal: OrderedTerminal, written: str, skip: bool, span: Span | None
) -> TokenRule:
    """`kind` is the grammar's name for it. `terminal.name` is Lark's, which breaks ties."""
    expression = literal(terminal.value) if terminal.is_literal else ZERO
    return TokenRule(
        kind, expression, written, terminal.is_literal, skip, span=span, ordered=terminal
    )
