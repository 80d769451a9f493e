"""The routines of `library` in Python, for the interpreter. Each method has its routine's name."""

import re
from collections.abc import Callable
from typing import BinaryIO, NoReturn

from dragonet.lir.arithmetic import wrap
from dragonet.lir.library import MATHS
from dragonet.lir.types import FLOAT, INT32, Type

_END = -1
_SPACES = b" \t\n\v\f\r"
_in_float = re.compile(r"[-+.0-9A-Za-z]").match


class Exit(Exception):
    def __init__(self, status: int) -> None:
        self.status = status


class Routines:
    def __init__(self, stdin: BinaryIO, stdout: BinaryIO) -> None:
        self._unread: int | None = None
        self.connect(stdin, stdout)

    def connect(self, stdin: BinaryIO, stdout: BinaryIO) -> None:
        self._stdin = stdin
        self._stdout = stdout
        self._on_terminal = stdout.isatty()

    def print_num(self, number: int) -> int:
        return self.dragonet_print_bytes(b"%d\n" % number)

    def print_char(self, code: int) -> int:
        return self.dragonet_print_bytes(bytes((code & 255,)))

    def read_char(self) -> int:
        code, self._unread = self._unread, None
        if code is None:
            byte = self._stdin.read(1)
            code = byte[0] if byte else _END
        return code

    def read_num(self) -> int:
        code = self._skip_spaces()
        sign = -1 if code == ord("-") else 1
        if code in (ord("-"), ord("+")):
            code = self.read_char()
        number = 0
        while ord("0") <= code <= ord("9"):
            number = wrap(10 * number + code - ord("0"))
            code = self.read_char()
        self._unread = code
        return wrap(sign * number)

    def dragonet_print_float(self, number: float) -> int:
        return self.dragonet_print_bytes(repr(number).encode())

    def dragonet_read_float(self) -> float:
        code, word = self._skip_spaces(), bytearray()
        while code != _END and _in_float(chr(code)):
            word.append(code)
            code = self.read_char()
        self._unread = code
        try:
            return float(word)
        except ValueError:
            return 0.0

    def _skip_spaces(self) -> int:
        """Read up to the first byte that is not white space, and return it."""
        code = self.read_char()
        while code != _END and code in _SPACES:
            code = self.read_char()
        return code

    def dragonet_flush(self) -> int:
        self._stdout.flush()
        return 0

    def dragonet_exit(self, status: int) -> NoReturn:
        raise Exit(status)

    def dragonet_print_bytes(self, content: bytes | bytearray | None) -> int:
        self._stdout.write(content or b"")
        if self._on_terminal:
            self._stdout.flush()
        return 0

    def dragonet_compare_bytes(self, a: bytearray | None, b: bytearray | None) -> int:
        left, right = a or bytearray(), b or bytearray()
        return (left > right) - (left < right)

    def dragonet_copy_bytes(
        self, to: bytearray | None, at: int, source: bytearray | None, start: int, count: int
    ) -> int:
        if to and source and _holds(to, at, count) and _holds(source, start, count):
            to[at : at + count] = source[start : start + count]
        return 0


def maths_function(name: str) -> Callable[..., float]:
    """C's own, since Python's `math` raises exceptions, and may differ in the last bit."""
    import ctypes
    from ctypes.util import find_library

    c_types: dict[Type, type] = {FLOAT: ctypes.c_double, INT32: ctypes.c_int}
    process = ctypes.CDLL(None)
    function = (process if hasattr(process, name) else ctypes.CDLL(find_library("m")))[name]
    function.argtypes = [c_types[parameter] for parameter in MATHS[name].parameters]
    function.restype = c_types[MATHS[name].result]
    return function


def _holds(array: bytearray, start: int, count: int) -> bool:
    return 0 <= start <= start + count <= len(array)
