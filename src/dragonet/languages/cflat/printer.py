"""A syntax tree as source text, with the parentheses that precedence demands."""

from collections.abc import Iterator
from typing import TypeAlias

from dragonet.languages.cflat import syntax
from dragonet.languages.cflat.syntax import Expression, Function, Name, Program, Statement

# What fits on a line: an expression, or a statement that holds no other.
Phrase: TypeAlias = Expression | syntax.Assign | syntax.Return | syntax.Break | syntax.Continue

INDENT = "  "
DEEPEST_INDENT = 40  # so that the text of deep nesting is not quadratic in size

SELECT, LOGIC, COMPARISON, SUM, PRODUCT, PREFIX, POSTFIX = range(7)
LEVELS = {
    **dict.fromkeys(("and", "or"), LOGIC),
    **dict.fromkeys(("==", "!=", "<", "<=", ">", ">="), COMPARISON),
    **dict.fromkeys(("+", "-"), SUM),
    **dict.fromkeys(("*", "/"), PRODUCT),
}

# Text, or an operand with the loosest level that may stand in its place without parentheses.
_Part: TypeAlias = str | tuple[Phrase, int]


def print_program(program: Program) -> str:
    items = [f"struct {s.name.text} {{ {_declarations(s.fields)} }}" for s in program.structs]
    if program.externs:
        items.append("\n".join(f"extern {_declarations([e])};" for e in program.externs))
    items += ("\n".join(_function(function)) for function in program.functions)
    return "\n\n".join(items) + "\n"


def quote(phrase: Phrase, depth: int | None = None) -> str:
    """The text of `phrase`. With `depth`, what lies deeper is left out."""
    pieces: list[str] = []
    pending: list[tuple[_Part, int]] = [((phrase, SELECT), 0)]
    while pending:
        part, below = pending.pop()
        if isinstance(part, str):
            pieces.append(part)
        elif below == depth:
            pieces.append("...")
        else:
            operand, loosest = part
            level, parts = _form(operand)
            if level < loosest:
                parts = ["(", *parts, ")"]
            pending += [(part, below + 1) for part in reversed(parts)]
    return "".join(pieces)


def _form(phrase: Phrase) -> tuple[int, list[_Part]]:
    """The level of a phrase, and its parts."""
    match phrase:
        case Name(text):
            return POSTFIX, [text]
        case syntax.Number(value):
            return POSTFIX, [str(value)]
        case syntax.Nil():
            return POSTFIX, ["nil"]
        case syntax.Binary(operator, left, right):
            level = LEVELS[operator]
            before, after = (level + 1, level) if level == LOGIC else (level, level + 1)
            return level, [(left, before), f" {operator} ", (right, after)]
        case syntax.Unary(operator, operand):
            return PREFIX, ["not " if operator == "not" else "-", (operand, PREFIX)]
        case syntax.Select(guard, if_true, if_false):
            return SELECT, [(guard, LOGIC), " ? ", (if_true, SELECT), " : ", (if_false, LOGIC)]
        case syntax.New(target):
            return PREFIX, [f"new {target.type}"]
        case syntax.NewArray(element, length):
            return POSTFIX, [f"[{element.type}; ", (length, SELECT), "]"]
        case syntax.Element(array, subscript):
            return POSTFIX, [(array, POSTFIX), "[", (subscript, SELECT), "]"]
        case syntax.Field(pointer, name):
            return POSTFIX, [(pointer, POSTFIX), f".{name.text}"]
        case syntax.Dereference(pointer):
            return POSTFIX, [(pointer, POSTFIX), ".*"]
        case syntax.Call(callee, arguments):
            listed: list[_Part] = []
            for argument in arguments:
                listed += (", ", (argument, SELECT))
            return POSTFIX, [(callee, POSTFIX), "(", *listed[1:], ")"]
        case syntax.Assign(place, value):
            return SELECT, [(place, SELECT), " = ", (value, SELECT)]
        case syntax.Return(value):
            return SELECT, ["return ", (value, SELECT)]
        case syntax.Break():
            return SELECT, ["break"]
        case syntax.Continue():
            return SELECT, ["continue"]


def _declarations(declarations: list[syntax.Declaration]) -> str:
    return ", ".join(f"{d.name.text}: {d.annotation.type}" for d in declarations)


def _function(function: Function) -> Iterator[str]:
    parameters = _declarations(function.parameters)
    yield f"fn {function.name.text}({parameters}) -> {function.result.type} {{"
    if function.locals:
        yield f"{INDENT}let {_declarations(function.locals)};"
    pending = [(1, line) for line in reversed(_lines_of(function.body))]
    while pending:
        depth, line = pending.pop()
        if isinstance(line, str):
            yield INDENT * min(depth, DEEPEST_INDENT) + line
        else:
            pending += [(depth + 1, inner) for inner in reversed(_lines_of(line))]
    yield "}"


def _lines_of(block: list[Statement]) -> list[str | list[Statement]]:
    """The lines of a block's own statements, and between them the blocks inside it."""
    lines: list[str | list[Statement]] = []
    for statement in block:
        match statement:
            case syntax.While(guard, body):
                lines += (f"while {quote(guard)} {{", body, "}")
            case syntax.If(guard, then, otherwise):
                lines += (f"if {quote(guard)} {{", then)
                while len(otherwise) == 1 and isinstance(arm := otherwise[0], syntax.If):
                    lines += (f"}} else if {quote(arm.guard)} {{", arm.then)
                    otherwise = arm.otherwise
                lines += ("} else {", otherwise, "}") if otherwise else ("}",)
            case _:
                lines.append(f"{quote(statement)};")
    return lines
