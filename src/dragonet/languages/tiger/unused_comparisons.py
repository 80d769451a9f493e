"""Comparisons whose value is thrown away, as when `=` is written for `:=`."""

from collections.abc import Iterator

from dragonet import Diagnostic, Note
from dragonet.languages.tiger import syntax
from dragonet.languages.tiger.syntax import Binary, Expression

_COMPARISONS = ("=", "<>", "<", "<=", ">", ">=")
_MAY_ACT = (syntax.Call, syntax.Sequence, syntax.Let, syntax.If)
_ADVICE = Note("'=' compares; to assign, write ':='")


def unused_comparisons(tree: Expression) -> list[Diagnostic]:
    """A warning for each, in the order of the text."""
    found = [node for statement in _statements(tree) for node in _final_comparisons(statement)]
    # The value of the program is dropped too, but an exercise may well be a bare expression.
    found += filter(_is_like_assignment, _final_comparisons(tree))
    message = "the value of this comparison is not used"
    return [
        Diagnostic(message, node.span, tuple(assignment_advice(node)), "warning")
        for node in sorted(found, key=lambda node: node.span.start)
    ]


def assignment_advice(node: Expression) -> list[Note]:
    """For an expression that should give no value: a note, if it ends in `place = value`."""
    return [_ADVICE] if any(map(_is_like_assignment, _final_comparisons(node))) else []


def _is_like_assignment(comparison: Binary) -> bool:
    return comparison.operator == "=" and isinstance(comparison.left, syntax.Place)


def _statements(tree: Expression) -> Iterator[Expression]:
    """Each expression that a semicolon follows."""
    pending: list[syntax.Node] = [tree]
    while pending:
        node = pending.pop()
        match node:
            case syntax.Sequence(items) | syntax.Let(_, items):
                yield from items[:-1]
        pending += syntax.children(node)


def _final_comparisons(node: Expression) -> Iterator[Binary]:
    """The comparisons that do nothing but give `node` its value."""
    pending = [node]
    while pending:
        match node := pending.pop():
            case Binary(operator) if operator in _COMPARISONS:
                yield node
            # `x = a | b` is `(x = a) | b`. But in `x = 0 & f()` the comparison guards the call.
            case Binary("&" | "|", left, right):
                pending.append(right if isinstance(right, _MAY_ACT) else left)
            case syntax.Sequence([*_, last]) | syntax.Let(_, [*_, last]):
                pending.append(last)
            case syntax.If(_, then, otherwise) if otherwise is not None:
                pending += (then, otherwise)
