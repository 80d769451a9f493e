"""SSA form as text. `%3` is a word, `&3` a reference, `~3` a float and `@f` a function."""

from typing import NamedTuple

from dragonet.optimizer.ir.model import (
    Access,
    Block,
    Function,
    Kind,
    Module,
    Op,
    Relation,
    Value,
    float_of,
)
from dragonet.optimizer.ir.operations import SIGILS, WRITES, Aux
from dragonet.text.source import Span

SYMBOLS: dict[Relation, str] = {
    "eq": "==", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">=",
    "ult": "<u", "ule": "<=u", "ugt": ">u", "uge": ">=u",
}  # fmt: skip


class Line(NamedTuple):
    text: str
    span: Span | None = None


def format_module(module: Module) -> str:
    return "\n".join(map(format_function, module.functions.values()))


def format_function(function: Function) -> str:
    return "".join(f"{line.text}\n" for line in Printer(function).lines())


def _quoted(content: bytes) -> str:
    plain = (chr(b) if 32 <= b < 127 and b not in b'"\\' else f"\\x{b:02x}" for b in content)
    return f'"{"".join(plain)}"'


class Printer:
    """Numbers the blocks and the values of one function in the order that they are listed."""

    def __init__(self, function: Function) -> None:
        self.function = function
        self.labels = {block: f"b{number}" for number, block in enumerate(function.blocks)}
        values = function.contents()
        results = [value for value in function.parameters + values if value.kind is not Kind.NONE]
        self._numbers = {value: number for number, value in enumerate(results)}

    def lines(self) -> list[Line]:
        function = self.function
        heading = f"function {function.name}({', '.join(map(self.name, function.parameters))})"
        heading += " float" * (function.result is Kind.FLOAT) + " exported" * function.exported
        if function.fixed_roots:
            heading += f" roots {function.fixed_roots}"
        lines = [Line(heading, function.span)]
        for block in function.blocks:
            lines.append(Line(f"{self.labels[block]}:{' cold' * block.cold}"))
            lines += [Line(f"  {line.text}", line.span) for line in self.block_lines(block)]
        return lines

    def block_lines(self, block: Block) -> list[Line]:
        return [Line(self.statement(value, block), value.span) for value in block.contents()]

    def name(self, value: Value) -> str:
        match value.op:
            case Op.CONST:
                return str(value.number)
            case Op.FCONST:
                return repr(float_of(value))
            case Op.GLOBALS:
                return "&globals"
            case Op.FUNCTION:
                return f"@{value.name}"
            case Op.EXTERN:
                return f"${value.name}"
            case Op.DATA:
                return _quoted(value.data)
        return f"{SIGILS.get(value.kind, '%')}{self._numbers.get(value, '?')}"

    def statement(self, value: Value, block: Block) -> str:
        text = f"{value.op.name.lower()} {self._operands(value, block)}".rstrip()
        return text if value.kind is Kind.NONE else f"{self.name(value)} = {text}"

    def _operands(self, value: Value, block: Block) -> str:
        names = [self.name(argument) for argument in value.args]
        if value.op is Op.PHI:
            sources = [self.labels.get(source, "?") for source in block.predecessors]
            return ", ".join(map("{}: {}".format, sources, names))
        if value.op.row.successors:
            names += [self.labels[successor] for successor in block.successors]
        match value.op.row.aux:
            case Aux.DIVISION if bits := value.division:
                return f"{', '.join(names)} with bits {bits.dividend_bits}, {bits.divisor_bits}"
            case Aux.RELATION:
                choice = f" ? {names[2]} : {names[3]}" if names[2:] else ""
                return _condition(value.relation, names) + choice
            case Aux.CHECK:
                relation, message = value.check
                return f"{_condition(relation, names)} else {_quoted(message.encode())}"
            case Aux.ACCESS if value.op in WRITES:
                return f"{names[0]} to {_place(value.access, names[1:])}"
            case Aux.ACCESS:
                return _place(value.access, names)
            case Aux.ELEMENT:
                return f"{names[0]} of {value.element.name.lower()}"
            case Aux.NUMBER:
                return ", ".join([str(value.number), *names])
            case Aux.ALLOCATION:
                return f"{value.allocation.words} words with header {value.allocation.header}"
            case Aux.SITE:
                traits = " collects" * value.site.collects + " foreign" * value.site.foreign
                return f"{names[0]}({', '.join(names[1:])}){traits}{' tail' * value.site.tail}"
            case Aux.MESSAGE if not names:
                return _quoted(value.message.encode())
        return ", ".join(names)


def _condition(relation: Relation, names: list[str]) -> str:
    return f"{names[0]} {SYMBOLS[relation]} {names[1]}"


def _place(access: Access, names: list[str]) -> str:
    content = "reference " if access.references else "byte " if access.width == 1 else ""
    index = f"[{names[1]}]" if len(names) > 1 else ""
    offset = f"{access.offset:+}" if access.offset else ""
    return f"{content}{names[0]}{index}{offset} in {access.region}"
