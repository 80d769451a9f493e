"""Tiger's library, as LIR over the runtime's routines. A string is an array of bytes.

What is one operation, or can panic, is emitted at its call, whose place the panic then gives. Each
of the others becomes a function of the program when it is first used.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from dragonet import lir
from dragonet.languages.tiger.activation import Operand
from dragonet.lir import BYTES, INT, FunctionBuilder


class Library:
    def __init__(self, builder: lir.Builder) -> None:
        self._builder = builder
        self._functions: dict[str, FunctionBuilder] = {}

    def call(self, code: FunctionBuilder, name: str, arguments: Sequence[Operand]) -> Operand:
        """Emit a call of a function of `types.LIBRARY`."""
        if name in _ROUTINES:
            return self._routine(code, _ROUTINES[name], *arguments)
        if name in _INLINE:
            return _INLINE[name](self, code, *arguments)
        if name not in self._functions:
            emit, parameters, result = _FUNCTIONS[name]
            function = self._functions[name] = self._builder.function(name, parameters, result)
            function.return_(emit(self, function, *function.parameters))
        return code.call(self._functions[name], *arguments)

    def compare(self, code: FunctionBuilder, a: Operand, b: Operand) -> Operand:
        """-1, 0 or 1."""
        return self._routine(code, "dragonet_compare_bytes", a, b)

    def byte_at(self, code: FunctionBuilder, text: Operand, index: Operand) -> Operand:
        """`ord(substring(text, index, 1))`."""
        last = code.binary("-", code.length(text), 1)
        _require_within(code, index, last, "substring out of range")
        return code.get_element(text, index)

    def _routine(self, code: FunctionBuilder, name: str, *arguments: Operand) -> Operand:
        return code.call(self._builder.extern(name), *arguments)

    def _printi(self, code: FunctionBuilder, number: Operand) -> Operand:
        """Prints all but the last digit by recursion. The least int is never negated."""
        rest = code.binary("/", number, 10)
        digit = code.copy(code.binary("-", number, code.binary("*", rest, 10)))
        with code.if_(rest):
            code.call(code, rest)
        with code.else_(), code.if_(code.binary("<", number, 0)):
            self._routine(code, "print_char", ord("-"))
        with code.if_(code.binary("<", digit, 0)):
            code.assign(digit, code.binary("-", 0, digit))
        return self._routine(code, "print_char", code.binary("+", digit, ord("0")))

    def _getchar(self, code: FunctionBuilder) -> Operand:
        byte = self._routine(code, "read_char")
        with code.if_(code.binary("<", byte, 0)):
            code.return_(code.data(b""))
        return _single(code, byte)

    def _ord(self, code: FunctionBuilder, text: Operand) -> Operand:
        with code.if_(code.length(text)):
            code.return_(code.get_element(text, 0))
        return -1

    def _concat(self, code: FunctionBuilder, a: Operand, b: Operand) -> Operand:
        m, n = code.length(a), code.length(b)
        whole = code.new_array(lir.BYTE, code.binary("+", m, n))
        self._routine(code, "dragonet_copy_bytes", whole, 0, a, 0, m)
        self._routine(code, "dragonet_copy_bytes", whole, m, b, 0, n)
        return whole

    def _chr(self, code: FunctionBuilder, byte: Operand) -> Operand:
        _require_within(code, byte, 255, "chr out of range")
        return _single(code, byte)

    def _substring(
        self, code: FunctionBuilder, text: Operand, first: Operand, count: Operand
    ) -> Operand:
        size = code.length(text)
        _require_within(code, first, size, "substring out of range")
        _require_within(code, count, code.binary("-", size, first), "substring out of range")
        part = code.new_array(lir.BYTE, count)
        self._routine(code, "dragonet_copy_bytes", part, 0, text, first, count)
        return part


def _single(code: FunctionBuilder, byte: Operand) -> Operand:
    text = code.new_array(lir.BYTE, 1)
    code.set_element(text, 0, byte)
    return text


def _require_within(code: FunctionBuilder, number: Operand, most: Operand, message: str) -> None:
    for relation, bound in (("<", 0), (">", most)):
        with code.if_(code.binary(relation, number, bound)):
            code.panic(message)


class _Function(NamedTuple):
    emit: Callable[..., Operand]
    parameters: dict[str, lir.Type]
    result: lir.Type


_ROUTINES = {"print": "dragonet_print_bytes", "flush": "dragonet_flush", "exit": "dragonet_exit"}
_INLINE: dict[str, Callable[..., Operand]] = {
    "not": lambda library, code, number: code.binary("==", number, 0),
    "size": lambda library, code, text: code.length(text),
    "chr": Library._chr,
    "substring": Library._substring,
}
_FUNCTIONS = {
    "printi": _Function(Library._printi, {"number": INT}, INT),
    "getchar": _Function(Library._getchar, {}, BYTES),
    "ord": _Function(Library._ord, {"text": BYTES}, INT),
    "concat": _Function(Library._concat, {"a": BYTES, "b": BYTES}, BYTES),
}
