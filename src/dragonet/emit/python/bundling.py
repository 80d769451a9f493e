"""Bundling standalone code from the library's own source, so that no engine is written twice.

This is a small linker, or *tree shaker*. It takes the definitions that can be reached from some
names, drops the imports between them, and renames those whose names would clash in one module.
"""

import ast
import re
from collections.abc import Callable, Iterable
from functools import cache
from graphlib import TopologicalSorter
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

_OURS = "dragonet."


class Bundle(NamedTuple):
    imports: str
    code: str


class _Symbol(NamedTuple):
    path: str  # of its module; empty for a module that is itself imported
    name: str


class _Definition(NamedTuple):
    first_line: int  # counted from 0, and with the comments above it
    statement: ast.stmt


class _Module(NamedTuple):
    lines: list[str]
    imports: dict[str, _Symbol]  # those inside functions too
    needs: list[str]  # the modules that it imports as it is loaded
    definitions: dict[str, _Definition]


@cache
def bundle(*names: str) -> Bundle:
    """The definitions of names such as `dragonet.lexer.scanner.Scanner`, and of all they use."""
    symbols = _reachable(_Symbol(*name.rsplit(".", 1)) for name in names)
    ours = [symbol for symbol in symbols if symbol.path.startswith(_OURS)]
    foreign = [symbol for symbol in symbols if not symbol.path.startswith(_OURS)]
    new_names = _distinct_names([*foreign, *ours])
    taken: dict[str, set[_Definition]] = {}
    for path, name in ours:
        taken.setdefault(path, set()).add(_read(path).definitions[name])
    needs = {path: [other for other in _read(path).needs if other in taken] for path in taken}
    texts = [
        _text(path, definition, new_names.__getitem__)
        for path in TopologicalSorter(needs).static_order()
        for definition in sorted(taken[path])
    ]
    return Bundle(_import_lines(foreign), _joined(texts))


def _reachable(roots: Iterable[_Symbol]) -> list[_Symbol]:
    symbols = list(roots)
    for path, name in symbols:
        if path.startswith(_OURS):
            for node in _names_in(_read(path).definitions[name].statement):
                used = _resolve(path, node.id)
                if used is not None and used not in symbols:
                    symbols.append(used)
    return symbols


def _resolve(path: str, name: str) -> _Symbol | None:
    """Where a name that a module uses is defined; None if it is local or built in."""
    while path.startswith(_OURS) and name not in _read(path).definitions:
        if name not in _read(path).imports:
            return None
        path, name = _read(path).imports[name]
    return _Symbol(path, name)


def _distinct_names(symbols: list[_Symbol]) -> dict[_Symbol, str]:
    """The first symbol of each name keeps it, and the others get their module's name after it."""
    owners: dict[str, _Symbol] = {}
    for symbol in symbols:
        name = symbol.name
        if name in owners and symbol.path.startswith(_OURS):
            suffix = "_".join(symbol.path.split(".")[1:])
            name += f"_{suffix.upper() if name.isupper() else suffix}"
        owners[name] = symbol
    return {symbol: name for name, symbol in owners.items()}


def _text(path: str, definition: _Definition, new_name: Callable[[_Symbol], str]) -> str:
    first_line, statement = definition
    numbers = range(first_line, statement.end_lineno or 0)
    lines = {number: _read(path).lines[number].encode() for number in numbers}  # as `ast` counts
    for node in sorted(_names_in(statement), key=lambda node: -node.col_offset):
        if (symbol := _resolve(path, node.id)) and new_name(symbol) != node.id:
            line = lines[node.lineno - 1]
            before, after = line[: node.col_offset], line[node.end_col_offset :]
            lines[node.lineno - 1] = before + new_name(symbol).encode() + after
    for inner in _our_imports(statement):
        for number in range(inner.lineno - 1, inner.end_lineno or 0):
            del lines[number]
        if lines.get(inner.end_lineno or 0) == b"":
            del lines[inner.end_lineno or 0]
    text = b"\n".join(lines.values()).decode().strip("\n")
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        heading = rf"(?m)^(def|class) {statement.name}\b"
        text = re.sub(heading, rf"\1 {new_name(_Symbol(path, statement.name))}", text)
    return text


def _import_lines(symbols: list[_Symbol]) -> str:
    names: dict[str, list[str]] = {}
    for path, name in sorted(symbols):
        names.setdefault(path, []).append(name)
    plain = [f"import {name}" for name in names.pop("", [])]
    chosen = [f"from {path} import {', '.join(each)}" for path, each in names.items()]
    return "\n".join(["from __future__ import annotations", "", *plain, *chosen])


def _joined(texts: list[str]) -> str:
    """Constants of one line stand together, and all else apart."""
    parts = texts[:1]
    for before, text in pairwise(texts):
        parts += "\n\n\n" if "\n" in before + text else "\n", text
    return "".join(parts)


def _names_in(statement: ast.stmt) -> list[ast.Name]:
    return [node for node in ast.walk(statement) if isinstance(node, ast.Name)]


def _our_imports(statement: ast.stmt) -> list[ast.ImportFrom]:
    imports = (node for node in ast.walk(statement) if isinstance(node, ast.ImportFrom))
    return [node for node in imports if (node.module or "").startswith(_OURS)]


def _bound_by(statement: ast.Import | ast.ImportFrom) -> dict[str, _Symbol]:
    path = (statement.module or "") if isinstance(statement, ast.ImportFrom) else ""
    return {alias.asname or alias.name: _Symbol(path, alias.name) for alias in statement.names}


def _defined_by(statement: ast.stmt) -> list[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return [statement.name]
    if isinstance(statement, ast.Assign | ast.AnnAssign):
        return [node.id for node in _names_in(statement) if isinstance(node.ctx, ast.Store)]
    return []


@cache
def _read(path: str) -> _Module:
    spec = find_spec(path)
    assert spec and spec.origin
    text = Path(spec.origin).read_text(encoding="utf-8")
    module = _Module(text.split("\n"), {}, [], {})
    done = 0
    for statement in ast.parse(text).body:
        if isinstance(statement, ast.Import | ast.ImportFrom):
            module.imports.update(_bound_by(statement))
            module.needs.extend(symbol.path for symbol in _bound_by(statement).values())
        elif names := _defined_by(statement):
            module.definitions.update(dict.fromkeys(names, _Definition(done, statement)))
            for inner in _our_imports(statement):
                module.imports.update(_bound_by(inner))
        done = statement.end_lineno or done
    return module
