"""Calling a shared library through ctypes, which lets other threads run meanwhile."""

import _ctypes
import ctypes
import struct
import sys
import weakref
from array import array
from collections.abc import Callable, Sequence
from functools import partial
from tempfile import TemporaryDirectory, gettempdir
from typing import Any, NamedTuple

from dragonet.driver.embedding.array_table import ArrayTable, Given
from dragonet.driver.embedding.buffers import NATIVE_FORMATS, code_of
from dragonet.driver.embedding.exports import reached
from dragonet.driver.embedding.panic import Panic
from dragonet.driver.embedding.shared_library import link_library
from dragonet.driver.options import Options
from dragonet.driver.toolchain import MissingToolError
from dragonet.lir.library import LIBRARY, MATHS
from dragonet.lir.model import Function, Program
from dragonet.lir.types import BYTE, FLOAT, VOID, Array

# These follow runtime/c/embedding.h.
_WORD_ARRAY, _REFERENCE_ARRAY, _BYTE_ARRAY = range(3)
_BUFFERED, _FLUSHED, _CAPTURED = range(3)
_EXITED = 2
_ARRAY = struct.Struct("4q")
_REQUEST = "4q"
_STATUS_BYTE = struct.calcsize(_REQUEST) + (0 if sys.byteorder == "little" else 7)


class _Reply(NamedTuple):
    status: int
    result: int
    made: int
    made_count: int
    message: int
    position: int
    message_length: int
    captured: int
    captured_length: int
    message_copy: int


_REPLY = struct.Struct(f"{struct.calcsize(_REQUEST)}x{len(_Reply._fields)}q")
_NO_VIEW = memoryview(b"")
_SYMBOLS = ("dragonet_call", "dragonet_call_float", "dragonet_release_call")


class NativeCalls:
    """A loaded library, which is closed when nothing refers to this any more.

    A `struct call` is a new `bytes`. Nothing else has it, so the runtime may write its reply there.
    """

    def __init__(
        self, program: Program, exports: Sequence[Function], options: Options, inputs: Sequence[str]
    ) -> None:
        with TemporaryDirectory(prefix="dragonet-") as folder:
            path = link_library(program, exports, _SYMBOLS, options, inputs, folder)
            try:
                library = ctypes.CDLL(path)
            except OSError as error:
                message = f"cannot load code from {gettempdir()}, which TMPDIR chooses"
                raise MissingToolError(message, None, str(error)) from None
        # At exit, a daemon thread may still be inside.
        weakref.finalize(self, _ctypes.dlclose, library._handle).atexit = False
        self._release = library.dragonet_release_call
        self._exports = exports
        self._requests = [_request(function) for function in exports]
        self._entries = [_entry(library, function) for function in exports]
        self._may_print = any(map(_may_print, program.externs.keys() & reached(program, exports)))

    def call(self, number: int, arguments: Sequence[Any], table: ArrayTable) -> Any:
        output = _BUFFERED
        if self._may_print and sys.stdout is not None:
            sys.stdout.flush()
            output = _FLUSHED if sys.stdout is sys.__stdout__ else _CAPTURED
        arrays = array("q", [word for entry in table.given for word in _described(entry)])
        start = arrays.buffer_info()[0]
        block = self._requests[number].pack(number, output, start, len(table.given), *arguments)
        result = self._entries[number](block)
        for entry, changed in zip(table.given, arrays[3::4], strict=True):
            entry.changed = bool(changed)
        self._finish(block, table)
        return result

    def shortcut(self, number: int, general: Callable[..., Any]) -> Callable[..., Any]:
        """A quicker function for the usual cases. It leaves all others to `general`."""
        function = self._exports[number]
        arrays = [type_ for type_ in function.parameters.values() if isinstance(type_, Array)]
        is_nested = any(isinstance(type_.element, Array) for type_ in arrays)
        if self._may_print or is_nested or isinstance(function.result, Array):
            return general
        return (self._with_arrays if arrays else self._with_numbers)(number, general)

    def _with_numbers(self, number: int, general: Callable[..., Any]) -> Callable[..., Any]:
        codes = "".join(map(code_of, self._exports[number].parameters.values()))
        pack = partial(struct.Struct(f"q{_REPLY.size - 8}x{codes}").pack, number)
        enter, status = self._entries[number], _STATUS_BYTE

        def call(*arguments: Any, **named: Any) -> Any:
            try:
                block = pack(*arguments)
            except (struct.error, TypeError, OverflowError):
                block = b""
            if named or not block:
                return general(*arguments, **named)
            result = enter(block)
            if block[status]:
                self._finish(block, ArrayTable())
            return result

        return call

    def _with_arrays(self, number: int, general: Callable[..., Any]) -> Callable[..., Any]:
        """For lists, `bytes`, and buffers that the runtime can read and write as they are."""
        types = self._exports[number].parameters.values()
        places = [
            (place, code_of(type_.element), _tag(type_))
            for place, type_ in enumerate(types)
            if isinstance(type_, Array)
        ]
        pack, enter, count = self._requests[number].pack, self._entries[number], len(places)
        pin, address_of = ctypes.c_char.from_buffer, ctypes.addressof

        def call(*arguments: Any, **named: Any) -> Any:
            words, arrays, views = list(arguments), array("q"), []
            try:
                for place, code, tag in places:
                    value = arguments[place]
                    is_copied = type(value) is list or (type(value) is bytes and code == "B")
                    view = memoryview(array(code, value) if is_copied else value)
                    if view.format not in NATIVE_FORMATS[code] or view.ndim != 1:
                        raise TypeError
                    views.append(view)
                    arrays.fromlist([tag, len(view), address_of(pin(view)), 0])
                    words[place] = len(views)
                block = pack(number, _BUFFERED, arrays.buffer_info()[0], count, *words)
            except (struct.error, TypeError, ValueError, OverflowError, IndexError):
                block = b""
            try:
                if named or not block or (count > 1 and _repeats(arguments, places)):
                    return general(*arguments, **named)
                result = enter(block)
                if block[_STATUS_BYTE]:
                    self._finish(block, ArrayTable())
                for index, (place, _, _) in enumerate(places):
                    if arrays[4 * index + 3] and type(arguments[place]) is list:
                        arguments[place][:] = views[index].tolist()
                return result
            finally:
                views, view = [], _NO_VIEW  # as in `ArrayTable.release`

        return call

    def _finish(self, block: bytes, table: ArrayTable) -> None:
        reply = _Reply._make(_REPLY.unpack_from(block))
        if not (reply.status or reply.made or reply.captured):
            return
        try:
            if reply.captured_length:
                _write(_read(reply.captured, reply.captured_length))
            if reply.status:
                message = _read(reply.message, reply.message_length).decode(errors="replace")
                position = ctypes.string_at(reply.position).decode(errors="surrogateescape")
                status = reply.result if reply.status == _EXITED else None
                raise Panic(message, position or None, status)
            described = _read(reply.made, reply.made_count * _ARRAY.size)
            for tag, length, items, _ in _ARRAY.iter_unpack(described):
                table.made.append(_read(items, length * (1 if tag == _BYTE_ARRAY else 8)))
        finally:
            self._release(block)


def _request(function: Function) -> struct.Struct:
    codes = "".join(map(code_of, function.parameters.values()))
    return struct.Struct(f"{_REQUEST}{_REPLY.size - struct.calcsize(_REQUEST)}x{codes}")


def _entry(library: ctypes.CDLL, function: Function) -> Callable[[bytes], Any]:
    entry = library["dragonet_call_float" if function.result is FLOAT else "dragonet_call"]
    result = ctypes.c_double if function.result is FLOAT else ctypes.c_int64
    entry.restype = None if function.result is VOID else result
    return entry


def _may_print(extern: str) -> bool:
    if extern in LIBRARY:
        return extern not in ("dragonet_exit", "dragonet_compare_bytes", "dragonet_copy_bytes")
    return extern not in MATHS


def _repeats(arguments: Sequence[Any], places: list[tuple[int, str, int]]) -> bool:
    return len({id(arguments[place]) for place, _, _ in places}) < len(places)


def _tag(type_: Array) -> int:
    if isinstance(type_.element, Array):
        return _REFERENCE_ARRAY
    return _BYTE_ARRAY if type_.element is BYTE else _WORD_ARRAY


def _described(entry: Given) -> tuple[int, int, int, int]:
    """A `struct array`."""
    address = ctypes.addressof(ctypes.c_char.from_buffer(entry.items)) if entry.items else 0
    return _tag(entry.type), len(entry.items), address, 0


def _read(address: int, size: int) -> bytes:
    """`string_at` stops short of 2 GB."""
    if size < 1 << 31:
        return ctypes.string_at(address, size)
    return (ctypes.c_char * size).from_address(address).raw


def _write(text: bytes) -> None:
    from dragonet.lir.execution.interpreter import standard_output

    stream = standard_output()
    stream.write(text)
    stream.flush()
