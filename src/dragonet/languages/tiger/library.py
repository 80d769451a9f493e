"""Tiger's library, as LIR over the runtime's routines. A string is an array of bytes.

Each function is emitted at its call, so that a panic gives the place of the call.
"""

from functools import cached_property

from dragonet import lir
from dragonet.languages.tiger.activation import Operand
from dragonet.lir import FunctionBuilder


class Library:
    """Each function of `types.LIBRARY` has a method `emit_<name>`."""

    def __init__(self, builder: lir.Builder) -> None:
        self._builder = builder

    def call(self, code: FunctionBuilder, name: str, arguments: list[Operand]) -> Operand:
        result: Operand = getattr(self, f"emit_{name}")(code, *arguments)
        return result

    def compare(self, code: FunctionBuilder, a: Operand, b: Operand) -> Operand:
        """-1, 0 or 1."""
        return self._routine(code, "dragonet_compare_bytes", a, b)

    def emit_print(self, code: FunctionBuilder, text: Operand) -> Operand:
        return self._routine(code, "dragonet_print_bytes", text)

    def emit_printi(self, code: FunctionBuilder, number: Operand) -> Operand:
        return code.call(self._print_int, number)

    def emit_flush(self, code: FunctionBuilder) -> Operand:
        return self._routine(code, "dragonet_flush")

    def emit_exit(self, code: FunctionBuilder, status: Operand) -> Operand:
        return self._routine(code, "dragonet_exit", status)

    def emit_not(self, code: FunctionBuilder, number: Operand) -> Operand:
        return code.binary("==", number, 0)

    def emit_size(self, code: FunctionBuilder, text: Operand) -> Operand:
        return code.length(text)

    def emit_getchar(self, code: FunctionBuilder) -> Operand:
        byte = self._routine(code, "read_char")
        text = code.copy(code.data(b""))
        with code.if_(code.binary(">=", byte, 0)):
            code.assign(text, _single(code, byte))
        return text

    def emit_ord(self, code: FunctionBuilder, text: Operand) -> Operand:
        byte = code.copy(-1)
        with code.if_(code.length(text)):
            code.assign(byte, code.get_element(text, 0))
        return byte

    def emit_chr(self, code: FunctionBuilder, byte: Operand) -> Operand:
        _require_within(code, byte, 255, "chr out of range")
        return _single(code, byte)

    def emit_substring(
        self, code: FunctionBuilder, text: Operand, first: Operand, count: Operand
    ) -> Operand:
        size = code.length(text)
        _require_within(code, first, size, "substring out of range")
        _require_within(code, count, code.binary("-", size, first), "substring out of range")
        part = code.new_array(lir.BYTE, count)
        self._routine(code, "dragonet_copy_bytes", part, 0, text, first, count)
        return part

    def emit_concat(self, code: FunctionBuilder, a: Operand, b: Operand) -> Operand:
        m, n = code.length(a), code.length(b)
        whole = code.new_array(lir.BYTE, code.binary("+", m, n))
        self._routine(code, "dragonet_copy_bytes", whole, 0, a, 0, m)
        self._routine(code, "dragonet_copy_bytes", whole, m, b, 0, n)
        return whole

    def _routine(self, code: FunctionBuilder, name: str, *arguments: Operand) -> lir.Value:
        return code.call(self._builder.extern(name), *arguments)

    @cached_property
    def _print_int(self) -> FunctionBuilder:
        """Prints all but the last digit by recursion. It negates no number but a digit."""
        code = self._builder.function("printi", {"number": lir.INT})
        (number,) = code.parameters
        rest = code.binary("/", number, 10)
        digit = code.copy(code.binary("-", number, code.binary("*", rest, 10)))
        with code.if_(rest):
            code.call(code, rest)
        with code.else_(), code.if_(code.binary("<", number, 0)):
            self._routine(code, "print_char", ord("-"))
        with code.if_(code.binary("<", digit, 0)):
            code.assign(digit, code.binary("-", 0, digit))
        self._routine(code, "print_char", code.binary("+", digit, ord("0")))
        return code


def _single(code: FunctionBuilder, byte: Operand) -> lir.Value:
    text = code.new_array(lir.BYTE, 1)
    code.set_element(text, 0, byte)
    return text


def _require_within(code: FunctionBuilder, number: Operand, most: Operand, message: str) -> None:
    for relation, bound in (("<", 0), (">", most)):
        with code.if_(code.binary(relation, number, bound)):
            code.panic(message)
