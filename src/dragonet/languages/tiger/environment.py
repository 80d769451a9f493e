"""What the checker knows as it goes: the names in scope, what it has found out, and the errors."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Literal, TypeAlias

from dragonet import Diagnostic, Index, Note, Scopes, Span, Symbol, suggest
from dragonet.languages.tiger.syntax import Declaration, Expression, Name, TypeDeclaration
from dragonet.languages.tiger.types import INT, LIBRARY, STRING, UNKNOWN, Record, Type

Space: TypeAlias = Literal["type", "variable", "function"]

_MAX_COMPARISONS = 30_000  # of names, for all suggestions: each one searches a whole scope


class Environment:
    def __init__(self) -> None:
        self.index = Index()
        self.errors: list[Diagnostic] = []
        self.records: list[Record] = []
        self.parent: Symbol[Any] | None = None  # the function that is being checked
        self._types: Scopes[Symbol[Any]] = Scopes()
        self._values: Scopes[Symbol[Any]] = Scopes()
        self._promised: Scopes[Name] = Scopes()  # all that the open `let`s declare, early or late
        # Nodes are tuples, which would be hashed to their whole depth. So the keys are their ids.
        self._symbols: dict[int, Symbol[Any]] = {}
        self._expression_types: dict[int, Type] = {}
        self._comparisons = 0
        self._undeclared: set[tuple[str, Symbol[Any] | None]] = set()  # with their functions
        for type_ in (INT, STRING):
            self.define(Symbol(type_.name, "type", type_))
        for name, signature in LIBRARY.items():
            self.define(Symbol(name, "function", signature))

    # What later stages ask

    def symbol_of(self, name: Name) -> Symbol[Any]:
        """What a use or a definition of a variable or a function stands for."""
        return self._symbols[id(name)]

    def variable_of(self, name: Name) -> Symbol[Type] | None:
        """The same, if `name` stands for a variable."""
        symbol = self._symbols.get(id(name))
        return symbol if symbol is not None and _space(symbol) == "variable" else None

    def type_of(self, expression: Expression) -> Type:
        return self._expression_types[id(expression)]

    # Scopes

    @contextmanager
    def nested(self, declarations: Iterable[Declaration] = ()) -> Iterator[None]:
        with self._types.nested(), self._values.nested(), self._promised.nested():
            for declaration in declarations:
                is_type = isinstance(declaration, TypeDeclaration)
                self._promised.define(_key(declaration.name, is_type), declaration.name)
            yield

    def define(self, symbol: Symbol[Any], name: Name | None = None) -> None:
        (self._types if symbol.kind == "type" else self._values).define(symbol.name, symbol)
        self.index.symbols.append(symbol)
        if name is not None:
            self._symbols[id(name)] = symbol

    def declare(
        self, name: Name, kind: Space | Literal["parameter"], type_: Any, extent: Span, scope: Span
    ) -> Symbol[Any]:
        symbol = Symbol(
            name.text, kind, type_, name.span, extent=extent, scope=scope, parent=self.parent
        )
        self.define(symbol, name)
        return symbol

    def look_up(self, name: Name, space: Space) -> Symbol[Any] | None:
        """The type, variable or function that `name` stands for. If it is none, reports that."""
        scopes = self._types if space == "type" else self._values
        symbol = scopes.get(name.text)
        if symbol is None:
            self._report_undefined(name, space, scopes)
            return None
        self.index.uses.append((name.span, symbol))
        self._symbols[id(name)] = symbol
        if _space(symbol) != space:
            message = f"'{name.text}' is a {_space(symbol)}, not a {space}"
            self.report(message, name.span, *declared_here(symbol))
            return None
        return symbol

    def named_type(self, name: Name) -> Type:
        symbol = self.look_up(name, "type")
        return UNKNOWN if symbol is None else symbol.type

    def set_type(self, expression: Expression, type_: Type) -> None:
        self._expression_types[id(expression)] = type_
        if type_ is not UNKNOWN:
            self.index.types.append((expression.span, type_))

    # Errors

    def report(self, message: str, span: Span, *notes: Note) -> None:
        self.errors.append(Diagnostic(message, span, notes))

    def suggestion(self, name: Name, known: Iterable[str]) -> str:
        """The end of a message, which may be empty."""
        candidates = list(known) if self._comparisons < _MAX_COMPARISONS else []
        self._comparisons += len(candidates)
        near = suggest(name.text, candidates)
        return f"; did you mean '{near}'?" if near else ""

    def refuse_duplicates(self, names: Iterable[Name], what: str) -> None:
        firsts: dict[str, Name] = {}
        for name in names:
            first = firsts.setdefault(name.text, name)
            if first is not name:
                note = Note("the first is here", first.span)
                self.report(f"'{name.text}' stands twice in {what}", name.span, note)

    def _report_undefined(self, name: Name, space: Space, scopes: Scopes[Symbol[Any]]) -> None:
        message = f"there is no {space} '{name.text}'"
        later = self._promised.get(_key(name, space == "type"))
        if later is None and space != "type" and name.text in self._types:
            note = Note("it is a type, whose values are made by 't {a = 1}' or 't[length] of 0'")
            self.report(message, name.span, note)
        elif later is None:
            known = (text for text, symbol in scopes.items() if _space(symbol) == space)
            ending = self.suggestion(name, known)
            # Each misspelling needs mending, but one declaration mends all uses.
            if ending or (message, self.parent) not in self._undeclared:
                self.report(message + ending, name.span)
            self._undeclared.add((message, self.parent))
        elif space == "variable":
            self.report(f"{message} yet", name.span, Note("it is declared here", later.span))
        else:
            rule = (
                f"{space}s can refer to later ones only if no other kind of declaration is between"
            )
            note = Note(f"it is declared here, but {rule}", later.span)
            self.report(f"{message} yet", name.span, note)


def declared_here(symbol: Symbol[Any]) -> list[Note]:
    return [Note(f"'{symbol.name}' is declared here", symbol.span)] if symbol.span else []


def _space(symbol: Symbol[Any]) -> str:
    return "variable" if symbol.kind == "parameter" else symbol.kind


def _key(name: Name, is_type: bool) -> str:
    return f"type {name.text}" if is_type else name.text
