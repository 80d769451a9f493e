"""Calling a program through the interpreter, with the behaviour of `native_calls`."""

import os
import sys
from array import array
from collections.abc import Callable, Sequence
from io import BytesIO
from threading import RLock
from typing import Any

from dragonet.driver.embedding.array_table import ArrayTable
from dragonet.driver.embedding.buffers import code_of
from dragonet.driver.embedding.panic import Panic
from dragonet.lir.execution.closures import Panicked
from dragonet.lir.execution.interpreter import execute, link, standard_output
from dragonet.lir.execution.routines import Exit, Routines
from dragonet.lir.library import OUT_OF_MEMORY
from dragonet.lir.model import Function, Program
from dragonet.lir.types import BYTE, Array


class InterpretedCalls:
    def __init__(self, program: Program, exports: Sequence[Function]) -> None:
        self._exports = exports
        self._routines = Routines(BytesIO(), BytesIO())
        self._procedures = link(program, self._routines)
        self._locks = {os.getpid(): RLock()}  # a child of `fork` needs its own

    def call(self, number: int, arguments: Sequence[Any], table: ArrayTable) -> Any:
        function = self._exports[number]
        objects = _objects(table)
        typed = zip(arguments, function.parameters.values(), strict=True)
        values = [objects[value] if isinstance(type_, Array) else value for value, type_ in typed]
        with self._locks.setdefault(os.getpid(), RLock()):
            return _copy_out(self._run(function, values), function, objects, table)

    def shortcut(self, number: int, general: Callable[..., Any]) -> Callable[..., Any]:
        return general

    def _run(self, function: Function, arguments: list[Any]) -> Any:
        stdout = standard_output() if sys.stdout else BytesIO()
        self._routines.connect(getattr(sys.stdin, "buffer", BytesIO()), stdout)
        try:
            return execute(self._procedures[function.name], arguments)
        except Exit as exit_:
            panic = Panic("exit", None, exit_.status)
        except Panicked as panicked:
            panic = Panic(panicked.message, str(panicked.span) if panicked.span else None)
        except MemoryError:
            panic = Panic(OUT_OF_MEMORY)
        finally:
            stdout.flush()
        raise panic  # out here, it does not keep the interpreter's stack alive


def _objects(table: ArrayTable) -> list[Any]:
    """The interpreter's value for each number of the table."""
    objects: list[Any] = [None]
    for entry in table.given:
        objects.append(
            bytearray(entry.items) if entry.type.element is BYTE else entry.items.tolist()
        )
    for entry, rows in zip(table.given, objects[1:], strict=True):
        if isinstance(entry.type.element, Array):
            rows[:] = [objects[number] for number in rows]
    return objects


def _copy_out(result: Any, function: Function, objects: list[Any], table: ArrayTable) -> Any:
    numbers = {id(each): number for number, each in enumerate(objects)}
    found = [(each, entry.type) for each, entry in zip(objects[1:], table.given, strict=True)]

    def number_of(each: Any, type_: Array) -> int:
        if id(each) not in numbers:
            found.append((each, type_))
            numbers[id(each)] = len(found)
        return numbers[id(each)]

    if isinstance(function.result, Array):
        result = number_of(result, function.result)
    contents = []
    for items, type_ in found:  # which grows meanwhile
        if isinstance(type_.element, Array):
            items = [number_of(row, type_.element) for row in items]
        contents.append(array(code_of(type_.element), items))
    for entry, items in zip(table.given, contents, strict=False):
        entry.changed = items.tobytes() != entry.items.tobytes()
    for entry, items in zip(table.given, contents, strict=False):
        if entry.changed:
            entry.items[:] = items
    table.made += (items.tobytes() for items in contents[len(table.given) :])
    return result
