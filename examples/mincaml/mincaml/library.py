"""MinCaml's library: for each function its type, and what emits its body."""

from collections.abc import Callable
from typing import TypeAlias

from dragonet import lir

from .types import BOOL, FLOAT, INT, UNIT, Type

Body: TypeAlias = Callable[[lir.Builder, lir.FunctionBuilder, lir.Value], "lir.Value | int"]

_STANDARD_ERROR = 2


def _operation(operator: str) -> Body:
    return lambda builder, code, x: code.unary(operator, x)


def _maths(name: str) -> Body:
    signature = lir.Signature([lir.FLOAT], lir.FLOAT)
    return lambda builder, code, x: code.call(builder.extern(name, signature), x)


def _read(routine: str) -> Body:
    return lambda builder, code, unit: code.call(builder.extern(routine))


def _print_byte(
    builder: lir.Builder, code: lir.FunctionBuilder, byte: lir.Value | int
) -> lir.Value:
    return code.call(builder.extern("print_char"), byte)


def _print_int(builder: lir.Builder, code: lir.FunctionBuilder, number: lir.Value) -> lir.Value:
    # Digits are taken from the negative number, since the least int has no positive twin.
    with code.if_(code.binary("<", number, 0)):
        _print_byte(builder, code, ord("-"))
    with code.else_():
        code.assign(number, code.unary("-", number))
    with code.if_(code.binary("<=", number, -10)):
        code.call(code, code.binary("/", number, -10))
    return _print_byte(builder, code, code.binary("-", ord("0"), code.binary("%", number, 10)))


def _prerr(template: bytes) -> Body:
    """By C's `dprintf`. An extern has one signature, so every call passes an int and a float."""
    signature = lir.Signature([lir.INT32, lir.Array(lir.BYTE), lir.INT, lir.FLOAT], lir.INT32)

    def body(builder: lir.Builder, code: lir.FunctionBuilder, x: lir.Value) -> int:
        arguments = (0, x) if x.type is lir.FLOAT else (x, 0.0)
        dprintf = builder.extern("dprintf", signature)
        code.call(dprintf, _STANDARD_ERROR, code.data(template + b"\0"), *arguments)
        return 0

    return body


LIBRARY: dict[str, tuple[Type, Body]] = {
    "not": (Type("->", BOOL, BOOL), lambda builder, code, x: code.binary("==", x, 0)),
    "print_int": (Type("->", INT, UNIT), _print_int),
    "print_byte": (Type("->", INT, UNIT), _print_byte),
    "print_newline": (
        Type("->", UNIT, UNIT),
        lambda builder, code, _: _print_byte(builder, code, 10),
    ),
    "prerr_int": (Type("->", INT, UNIT), _prerr(b"%ld")),
    "prerr_byte": (Type("->", INT, UNIT), _prerr(b"%c")),
    "prerr_float": (Type("->", FLOAT, UNIT), _prerr(b"%.0ld%.12g")),  # `%.0ld` prints 0 as nothing
    "read_int": (Type("->", UNIT, INT), _read("read_num")),
    "read_float": (Type("->", UNIT, FLOAT), _read("dragonet_read_float")),
    "float_of_int": (Type("->", INT, FLOAT), _operation("float")),
    "int_of_float": (Type("->", FLOAT, INT), _operation("int")),
    "truncate": (Type("->", FLOAT, INT), _operation("int")),
    "abs_float": (Type("->", FLOAT, FLOAT), _operation("abs")),
    "sqrt": (Type("->", FLOAT, FLOAT), _operation("sqrt")),
    "floor": (Type("->", FLOAT, FLOAT), _operation("floor")),
    "sin": (Type("->", FLOAT, FLOAT), _maths("sin")),
    "cos": (Type("->", FLOAT, FLOAT), _maths("cos")),
    "atan": (Type("->", FLOAT, FLOAT), _maths("atan")),
}
