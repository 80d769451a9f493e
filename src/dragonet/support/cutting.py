"""Cutting standalone code from the library's own source, so that no engine is written twice."""

import ast
from collections.abc import Collection, Iterable
from functools import cache
from graphlib import TopologicalSorter
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple


class Cutting(NamedTuple):
    imports: str
    code: str


class _Definition(NamedTuple):
    text: str  # with the comments above it
    uses: list[str]
    line: int


class _Module(NamedTuple):
    imports: dict[str, tuple[str, str]]  # name: the module that it comes from, and its name there
    definitions: dict[str, _Definition]


def cut(*names: str) -> Cutting:
    """The definitions of names such as `dragonet.lexer.scanner.Scanner`, and of all that they use.

    Only imports and definitions at the top level of a module are followed. Names must not clash.
    """
    taken: dict[str, dict[int, str]] = {}  # for each module, the texts by line
    imports: dict[str, set[str]] = {"__future__": {"annotations"}}
    seen: set[tuple[str, str]] = set()
    pending = [(module, name) for module, _, name in (each.rpartition(".") for each in names)]
    for path, name in pending:
        if (path, name) in seen:
            continue
        seen.add((path, name))
        if not path.startswith("dragonet."):
            imports.setdefault(path, set()).add(name)
        elif definition := _read(path).definitions.get(name):
            taken.setdefault(path, {})[definition.line] = definition.text
            pending += ((path, used) for used in definition.uses)
        elif name in _read(path).imports:
            pending.append(_read(path).imports[name])

    texts = [taken[path][line] for path in _in_import_order(taken) for line in sorted(taken[path])]
    lines = [
        f"from {path} import {', '.join(sorted(imports[path]))}" for path in sorted(imports) if path
    ]
    lines[1:1] = ["", *(f"import {name}" for name in sorted(imports.get("", ())))]
    return Cutting("\n".join(lines), _joined(texts))


def _in_import_order(paths: Collection[str]) -> Iterable[str]:
    needs = {
        path: [other for other, _ in _read(path).imports.values() if other in paths]
        for path in paths
    }
    return TopologicalSorter(needs).static_order()


def _joined(texts: list[str]) -> str:
    """Constants of one line stand together, and all else apart."""
    parts = texts[:1]
    for before, text in pairwise(texts):
        parts += "\n\n\n" if "\n" in before + text else "\n", text
    return "".join(parts)


@cache
def _read(path: str) -> _Module:
    spec = find_spec(path)
    assert spec and spec.origin
    text = Path(spec.origin).read_text(encoding="utf-8")
    lines = text.split("\n")
    module = _Module({}, {})
    done = 0
    for statement in ast.parse(text).body:
        if isinstance(statement, ast.Import):
            module.imports.update((alias.name, ("", alias.name)) for alias in statement.names)
        elif isinstance(statement, ast.ImportFrom):
            origin = statement.module or ""
            module.imports.update((alias.name, (origin, alias.name)) for alias in statement.names)
        else:
            code = "\n".join(lines[done : statement.end_lineno]).strip("\n")
            names = [node for node in ast.walk(statement) if isinstance(node, ast.Name)]
            definition = _Definition(code, [node.id for node in names], statement.lineno)
            if isinstance(statement, ast.FunctionDef | ast.ClassDef):
                module.definitions[statement.name] = definition
            elif isinstance(statement, ast.Assign | ast.AnnAssign):
                assigned = (node.id for node in names if isinstance(node.ctx, ast.Store))
                module.definitions.update(dict.fromkeys(assigned, definition))
        done = statement.end_lineno or done
    return module
