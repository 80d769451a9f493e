"""The definitions of a grammar and of its imports, in one name space.

An imported name that was not asked for gets its module's name as a prefix: `common__DIGIT`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from dragonet.grammar.notations.lark.imports import LIBRARY, ImportPaths, Location, find
from dragonet.grammar.notations.lark.model import Search
from dragonet.grammar.notations.lark.reader import read_statements
from dragonet.grammar.notations.lark.syntax import Definition, Ignore, Import, Name, Node, Statement
from dragonet.support.graphs import postorder
from dragonet.support.walk import Walk, walk
from dragonet.support.wording import plural
from dragonet.text.diagnostics import Diagnostic, Note, in_order
from dragonet.text.errors import GrammarError
from dragonet.text.notations import require_readable
from dragonet.text.source import Source

MAX_IMPORTS = 1000  # files read for one grammar; one that is imported twice counts twice

_Rename = Callable[[str], str]
_Scope = dict[str, Definition]


class Definitions:
    """Reads a grammar, and checks that each name is defined. Raises `GrammarError`."""

    def __init__(self, source: Source, location: Location, import_paths: ImportPaths) -> None:
        self.ignore: list[str] = []
        self.files: dict[Location, str] = {}
        self.searches: list[Search] = []
        # The body that a name inside a terminal stands for. It is bound when its file ends, so
        # an importer's `%extend` changes it, and an importer's `%override` does not.
        self.bound: dict[Node, Node] = {}
        self._import_paths = import_paths
        self._open: list[Location] = []
        self._imports = 0
        self._absent: dict[str, Note] = {}  # names that were imported from a file that lacks them
        self.by_name: _Scope = walk(self._file(source, location, None))
        if problems := in_order(self._problems()):
            raise GrammarError(problems)

    def _file(self, source: Source, location: Location, rename: _Rename | None) -> Walk[_Scope]:
        require_readable(source)
        statements = read_statements(source, rename or str)
        scope: _Scope = {}
        self._open.append(location)
        for statement in _merged_imports(statements):
            imported = yield self._import(statement, location, rename or str)
            for name in imported:
                if name in scope:
                    first = Note("it is first defined here", scope[name].name.span)
                    raise GrammarError(f"the import defines {name} again", statement.span, first)
            scope |= imported
        self._open.pop()
        for each in statements:
            if isinstance(each, Definition):
                (_extend if each.directive == "%extend" else _define)(scope, each)
            elif isinstance(each, Ignore) and rename is None:
                self._ignore(scope, each.body)
        self._bind(scope)
        return scope

    def _import(self, statement: Import, importer: Location, outer: _Rename) -> Walk[_Scope]:
        search, source = find(statement, importer, self._import_paths)
        self.searches.append(search)
        location = search.location
        if location in self._open:
            raise GrammarError(f"{source.name} imports itself", statement.span)
        self._imports += 1
        if self._imports > MAX_IMPORTS:
            message = f"the grammar is over the limit of {MAX_IMPORTS:,} imports"
            raise GrammarError(message, statement.span)
        if not source.name.startswith(LIBRARY):
            self.files[location] = source.text
        rename = _renaming(statement, outer)
        scope: _Scope = yield self._file(source, location, rename)
        for name in statement.names:
            if (found := scope.get(rename(name))) is None:
                message = f"{'.'.join(statement.module)} does not define {name}"
                self._absent[rename(name)] = Note(message, name.span)
            elif location not in self.files and not found.parameters:
                found.name.span = name.span  # Messages point at the import, not into the library.

        def needs(name: str) -> Iterable[str]:
            return scope[name].uses() if name in scope and not scope[name].name.is_terminal else ()

        needed = set(postorder(map(rename, statement.names), needs))
        return {name: definition for name, definition in scope.items() if name in needed}

    def _ignore(self, scope: _Scope, body: Node) -> None:
        first, *others = body.bottom_up()
        if len(others) == 2 and first.kind == "symbol" and first.name.is_terminal:
            self.ignore.append(first.name)
        else:
            name = Name.of(f"__IGNORE_{len(self.ignore)}", body.span, is_terminal=True)
            self.ignore.append(name)
            scope[name] = Definition(name, body)

    def _bind(self, scope: _Scope) -> None:
        for name, body, *_ in scope.values():
            for node in body.bottom_up() if body and name.is_terminal else ():
                if node.kind not in ("symbol", "template") or node in self.bound:
                    continue
                if not node.name.is_terminal:
                    message = f"a terminal cannot use the rule {node.name.span.text}"
                    raise GrammarError(message, node.span)
                if node.name not in scope:
                    raise GrammarError([self._undefined(node.name, scope)])
                if (target := scope[node.name].body) is None:
                    message = f"{node.span.text} is only declared, so a terminal cannot use it"
                    raise GrammarError(message, node.span)
                self.bound[node] = target

    def _problems(self) -> Iterator[Diagnostic]:
        scope = self.by_name
        for name, body, parameters, *_ in scope.values():
            for index, parameter in enumerate(parameters):
                if parameter in scope or parameter in parameters[:index]:
                    other = "a rule" if parameter in scope else "another parameter"
                    message = f"the parameter {parameter.span.text} has the name of {other}"
                    yield Diagnostic(message, parameter.span)
            for node in body.bottom_up() if body and not name.is_terminal else ():
                if node.kind not in ("symbol", "template") or node.name in parameters:
                    continue
                if node.name not in scope:
                    yield self._undefined(node.name, scope)
                elif node.kind == "template":
                    yield from check_arguments(scope[node.name], node)
        for ignored in self.ignore:
            if ignored not in scope and isinstance(ignored, Name):
                yield self._undefined(ignored, scope)

    def _undefined(self, name: Name, scope: _Scope) -> Diagnostic:
        from dragonet.text.spelling import suggestion

        note = self._absent.get(name)
        if note is None and len(scope) < 1000 and (near := suggestion(name, scope)):
            note = Note(near)
        message = f"the {_kind(name)} {name.span.text} is used but not defined"
        return Diagnostic(message, name.span, (note,) if note else ())


def check_arguments(template: Definition, use: Node) -> list[Diagnostic]:
    """The error, if a use has more or fewer arguments than the template has parameters."""
    wanted, given = len(template.parameters), len(use.children)
    if wanted == given:
        return []
    message = f"{template.name} takes {plural(wanted, 'argument')}, and is given {given}"
    return [Diagnostic(message, use.span, (Note("it is defined here", template.name.span),))]


def _merged_imports(statements: Iterable[Statement]) -> Iterable[Import]:
    """One import for each module, so that the names taken from it share their parts."""
    merged: dict[tuple[str, ...], Import] = {}
    for statement in statements:
        if isinstance(statement, Import):
            first = merged.setdefault(statement.module, statement)
            if first.is_relative != statement.is_relative:
                message = f"{'.'.join(first.module)} is imported both with a dot and without"
                raise GrammarError(message, statement.span, Note("here too", first.span))
            first.names.update(statement.names)
    return merged.values()


def _renaming(statement: Import, outer: _Rename) -> _Rename:
    prefix = "__".join(statement.module)
    asked = {str(name): str(alias) for name, alias in statement.names.items()}

    def rename(name: str) -> str:
        prefixed = f"_{prefix}__{name[1:]}" if name[0] == "_" else f"{prefix}__{name}"
        return outer(asked.get(name, prefixed))

    return rename


def _define(scope: _Scope, definition: Definition) -> None:
    name = definition.name
    if definition.directive:
        _earlier(scope, definition)
    elif name in scope:
        first = Note("it is first defined here; %override replaces it", scope[name].name.span)
        raise GrammarError(f"the {_kind(name)} {name} is defined more than once", name.span, first)
    if name.startswith("__"):
        raise GrammarError(f"{name} begins with two underscores, which is reserved", name.span)
    scope[name] = definition


def _extend(scope: _Scope, extension: Definition) -> None:
    name, base = extension.name, _earlier(scope, extension)
    note = Note("it is defined here", base.name.span)
    if base.body is None or extension.body is None:
        raise GrammarError(f"{name} is only declared, so it cannot be extended", name.span, note)
    if base.name.is_terminal != name.is_terminal:
        raise GrammarError(f"{name} is a {_kind(base.name)}", name.span, note)
    if base.parameters != extension.parameters:
        raise GrammarError(f"{name} is extended with other parameters", name.span, note)
    base.body.children.insert(0, extension.body)


def _earlier(scope: _Scope, definition: Definition) -> Definition:
    name = definition.name
    if name not in scope:
        message = f"{definition.directive} needs an earlier definition of {name.span.text}"
        raise GrammarError(message, name.span)
    return scope[name]


def _kind(name: Name) -> str:
    return "terminal" if name.is_terminal else "rule"
