"""Reads what `printer.py` prints, so that a pass can be tried on a figure.

Values and blocks may have any names, and `#` starts a comment line. This is a tool for those who
work on passes, not a door for users' files: it raises `ValueError`, and checks little.
"""

import re
from typing import Literal

from dragonet.optimizer.ir.layout import Element
from dragonet.optimizer.ir.model import (
    GLOBALS,
    Access,
    Allocation,
    AuxValue,
    Block,
    CallSite,
    Check,
    Division,
    Function,
    Kind,
    Module,
    Op,
    Value,
    constant,
    float_constant,
    literal,
)
from dragonet.optimizer.ir.operations import SIGILS, TERMINATORS, Aux
from dragonet.optimizer.ir.printer import SYMBOLS

_RELATIONS = {symbol: relation for relation, symbol in SYMBOLS.items()}
_KINDS = {sigil: kind for kind, sigil in SIGILS.items()}
_OPERAND = r'(?:"[^"]*"|[%&~@$][\w.]+|-?\d+(?:\.\d+)?(?:e[-+]\d+)?|-?inf\b|nan\b)'
_PLACE = rf"(?:{_OPERAND} to )?(reference |byte )?{_OPERAND}(?:\[{_OPERAND}\])?([-+]\d+)? in (.+)"


def read_module(text: str) -> Module:
    module = Module()
    lines = (line.strip() for line in text.splitlines())
    listing = "\n".join(line for line in lines if line and line[0] != "#")
    for part in re.split(r"^function ", listing, flags=re.MULTILINE)[1:]:
        function = _Reader().function(*part.splitlines())
        module.functions[function.name] = function
    return module


def _parts(pattern: str, text: str) -> tuple[str, ...]:
    match = re.fullmatch(pattern, text)
    if match is None:
        raise ValueError(f"cannot read `{text}`")
    return match.groups("")


def _unquoted(text: str) -> bytes:
    return text[1:-1].encode().decode("unicode_escape").encode("latin-1")


class _Reader:
    def __init__(self) -> None:
        self.values: dict[str, Value] = {"&globals": GLOBALS}
        self.blocks: dict[str, Block] = {}
        self.sources: dict[Value, list[Block]] = {}  # as each phi lists them

    def function(self, heading: str, *lines: str) -> Function:
        pattern = r"(\S+)\((.*)\)( float)?( exported)?(?: roots (\d+))?"
        name, parameters, gives_float, exported, roots = _parts(pattern, heading)
        function = Function(name, self.operands(parameters))
        function.result = Kind.FLOAT if gives_float else Kind.WORD
        function.exported = bool(exported)
        function.fixed_roots = int(roots or 0)
        for number, parameter in enumerate(function.parameters):
            parameter.aux = number
        for line in lines:
            if label := re.fullmatch(r"(\w+):( cold)?", line):
                function.blocks.append(self.block(label[1]))
                function.blocks[-1].cold = bool(label[2])
            else:
                self.statement(line, function.blocks[-1])
        for block in function.blocks:
            self.order_phis(block)
        return function

    def order_phis(self, block: Block) -> None:
        """The first phi gives the order of the predecessors."""
        if block.phis:
            block.predecessors.sort(key=self.sources[block.phis[0]].index)
        for phi in block.phis:
            incoming = dict(zip(self.sources[phi], phi.args, strict=True))
            phi.args = [incoming[source] for source in block.predecessors]

    def block(self, label: str) -> Block:
        return self.blocks.setdefault(label, Block())

    def operands(self, text: str) -> list[Value]:
        return [self.operand(name) for name in re.findall(rf"(?<![\w\]\"+-]){_OPERAND}", text)]

    def operand(self, name: str) -> Value:
        match name[0]:
            case "%" | "&" | "~":
                return self.values.setdefault(name, Value(Op.PARAMETER, _KINDS[name[0]], []))
            case "@" | "$":
                return literal(Op.FUNCTION if name[0] == "@" else Op.EXTERN, name[1:])
            case '"':
                return literal(Op.DATA, _unquoted(name))
        return constant(int(name)) if name.lstrip("-").isdigit() else float_constant(float(name))

    def statement(self, line: str, block: Block) -> None:
        target, operation, rest = _parts(r"(?:(\S+) = )?(\w+) ?(.*)", line)
        op = Op[operation.upper()]
        value = self.operand(target) if target else Value(op, Kind.NONE, [])
        operands, value.aux = _split_aux(op, rest)
        value.op, value.args = op, self.operands(operands)
        if op is Op.PHI:
            self.sources[value] = [self.block(label) for label in re.findall(r"(\w+): ", rest)]
            block.phis.append(value)
        elif op in TERMINATORS:
            block.terminator = value
            if op.row.successors:
                block.successors = [*map(self.block, rest.split(" ? ")[-1].split(" : "))]
            for successor in block.successors:
                successor.predecessors.append(block)
        else:
            block.values.append(value)


def _split_aux(op: Op, text: str) -> tuple[str, AuxValue]:
    """The part of a statement that names its arguments, and its `aux`."""
    match op.row.aux:
        case Aux.RELATION:
            return text, _RELATIONS[_parts(rf"{_OPERAND} (\S+) .*", text)[0]]
        case Aux.CHECK:
            condition, symbol, message = _parts(rf"({_OPERAND} (\S+) {_OPERAND}) else (.*)", text)
            return condition, Check(_RELATIONS[symbol], _unquoted(message).decode())
        case Aux.DIVISION if " with " in text:
            operands, dividend, divisor = _parts(r"(.*) with bits (\d+), (\d+)", text)
            return operands, Division(int(dividend), int(divisor))
        case Aux.ACCESS:
            content, offset, region = _parts(_PLACE, text)
            width: Literal[1, 8] = 1 if content == "byte " else 8
            access = Access(int(offset or 0), width, region, content == "reference ")
            return text.removesuffix(f"{offset} in {region}"), access
        case Aux.ELEMENT:
            operand, element = _parts(r"(.*) of (\w+)", text)
            return operand, Element[element.upper()]
        case Aux.NUMBER:
            number, _, operand = text.partition(", ")
            return operand, int(number)
        case Aux.ALLOCATION:
            words, header = _parts(r"(\d+) words with header (\S+)", text)
            return "", Allocation(int(header), int(words))
        case Aux.SITE:
            operands, _, traits = text.rpartition(")")
            return operands, CallSite(
                "collects" in traits, "foreign" in traits, tail="tail" in traits
            )
        case Aux.MESSAGE:
            return ("", _unquoted(text).decode()) if text[0] == '"' else (text, "")
    return text, None
