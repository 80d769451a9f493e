"""`dragonet.load`: a program's exported functions as functions of Python."""

import keyword
import os
from collections.abc import Callable, Iterable, Sequence
from inspect import Parameter, Signature
from typing import Any, Protocol

from dragonet.driver.embedding.array_table import ArrayTable
from dragonet.driver.embedding.buffers import code_of, number
from dragonet.driver.embedding.exports import find_exports, parameter_names
from dragonet.driver.options import Options
from dragonet.driver.toolchain import MissingToolError, host_target
from dragonet.lir.model import Function, Program
from dragonet.lir.types import Array, abridged
from dragonet.lir.verification.verifier import verify


class Calls(Protocol):
    """A way to run the exports, which it knows by their places in a list."""

    def call(self, number: int, arguments: Sequence[Any], table: ArrayTable) -> Any:
        """An array, as an argument or as the result, is its number in `table`. Raises `Panic`."""

    def shortcut(self, number: int, general: Callable[..., Any]) -> Callable[..., Any]:
        """`general`, or a quicker function that does the same."""


class Module:
    """Its attributes are the exported functions. It has no others, so that any name is free."""

    __slots__ = ("__dict__", "__kind", "__left_out", "__weakref__")

    def __init__(self, functions: dict[str, Any], left_out: dict[str, str], kind: str) -> None:
        vars(self).update(functions)
        self.__left_out = left_out
        self.__kind = kind

    def __getattr__(self, name: str) -> Callable[..., Any]:
        reason = None if name.startswith("_Module__") else self.__left_out.get(name)
        raise AttributeError(reason or f"the module exports no function '{name}'")

    def __dir__(self) -> list[str]:
        return list(vars(self))

    def __repr__(self) -> str:
        return f"<{self.__kind} dragonet module: {', '.join(vars(self))}>"


def load(
    program: Program | str | os.PathLike[str],
    *,
    level: int = 2,
    target: str | None = None,
    gc: str = "copying",
    inputs: Iterable[str | os.PathLike[str]] = (),
    cc: str | None = None,
    debug: bool = False,
    interpret: bool = False,
) -> Module:
    """Compile a LIR program, or a file of any language, and load it into this process.

    The options are those of `build`. With `interpret`, or with no C compiler, the functions are
    interpreted. Raises `CompileError`. A function that panics raises `Panic`.
    """
    options = Options(level, target, gc, cc, debug, shared=True)
    options.validate()
    paths = [os.fspath(path) for path in inputs]
    if target not in (None, "llvm", host_target()):
        raise ValueError(f"code for {target} cannot be loaded on this machine")
    if interpret and paths:
        raise ValueError("the interpreter cannot link C or object files")
    program = _verified(program)
    exports, left_out = find_exports(program, "Python")
    calls: Calls | None = None
    if not interpret:
        from dragonet.driver.embedding.native_calls import NativeCalls

        try:
            calls = NativeCalls(program, exports, options, paths)
        except MissingToolError:
            if target or cc or paths:
                raise
    kind = "native" if calls else "interpreted"
    if calls is None:
        from dragonet.driver.embedding.interpreted_calls import InterpretedCalls

        calls = InterpretedCalls(program, exports)
    functions = {each.name: _python_function(calls, n, each) for n, each in enumerate(exports)}
    return Module(functions, left_out, kind)


def _verified(program: object) -> Program:
    if isinstance(program, str | os.PathLike):
        from dragonet.driver.units import Unit

        return Unit.read(os.fspath(program)).program()
    if not isinstance(program, Program):
        raise TypeError(f"expected a lir.Program or a path, found {type(program).__name__}")
    verify(program)
    return program


def _python_function(calls: Calls, export: int, function: Function) -> Callable[..., Any]:
    name, result_type, types = function.name, function.result, list(function.parameters.values())
    names = parameter_names(function)
    for index in range(len(names)):
        while keyword.iskeyword(names[index]) or names.count(names[index]) > 1:
            names[index] += "_"
    signature = Signature([Parameter(each, Parameter.POSITIONAL_OR_KEYWORD) for each in names])
    places = [f"{name}() argument '{each}'" for each in names]

    def general(*arguments: Any, **named: Any) -> Any:
        if named or len(arguments) != len(types):
            try:
                arguments = signature.bind(*arguments, **named).args
            except TypeError as error:
                raise TypeError(f"{name}({', '.join(names)}): {error}") from None
        table = ArrayTable()
        try:
            words = [
                table.add(value, type_, place)
                if isinstance(type_, Array)
                else number(value, code_of(type_), place)
                for value, type_, place in zip(arguments, types, places, strict=True)
            ]
            result = calls.call(export, words, table)
            if isinstance(result_type, Array):
                result = table.copy_of(result, result_type)
            table.store_back()
            return result
        finally:
            table.release()

    call = calls.shortcut(export, general)
    call.__name__ = call.__qualname__ = name
    typed = ", ".join(
        f"{each}: {abridged(type_)}" for each, type_ in zip(names, types, strict=True)
    )
    call.__doc__ = f"{name}({typed}) -> {abridged(result_type)}"
    call.__signature__ = signature  # type: ignore[attr-defined]
    return call
