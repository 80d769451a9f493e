"""What the typing rules consult, Γ and Δ: the names in scope, and the fields of each struct."""

from dragonet import Index, Note, Scopes, Span, Symbol
from dragonet.languages.cflat.problems import Problems, Rule
from dragonet.languages.cflat.syntax import Annotation, Name, is_scalar
from dragonet.lir import Array, Pointer, Signature, Struct, Type
from dragonet.lir.library import LIBRARY
from dragonet.lir.types import Primitive, abridged

# The type of what has been reported as wrong. Every rule accepts it, so that errors do not cascade.
UNKNOWN = Primitive("?")

_FOREIGN_NAMES = {
    **dict.fromkeys(("null", "NULL", "nullptr", "None"), "cflat writes 'nil'"),
    **dict.fromkeys(("true", "false", "bool"), "a truth value is an int, 1 or 0"),
    "void": "every function returns a value; write 'int'",
}


def pointer_advice(type_: Type) -> str:
    kind = "struct" if isinstance(type_, Struct) else "function"
    return f"a {kind} is held by a pointer, here '{abridged(Pointer(type_))}'"


class Environment:
    def __init__(self) -> None:
        self.problems = Problems()
        self.index = Index()
        self.names: Scopes[Symbol[Type]] = Scopes()
        self.structs: dict[str, Symbol[Type]] = {}
        self.fields: dict[str, dict[str, Symbol[Type]]] = {}
        self.main: Symbol[Type] | None = None
        self.undeclared: set[str] = set()  # the names reported in the definition being checked

    def require_new(self, name: Name, earlier: Symbol[Type] | None) -> None:
        """`earlier` is what `name` already means in the scope that now defines it."""
        if earlier:
            note = Note("the first definition is here", earlier.span)
            self.problems.report(name.span, "duplicate name {}", name.text, note=note)

    def look_up(self, name: Name) -> Type:
        symbol = self.names.get(name.text)
        if symbol:
            self.index.uses.append((name.span, symbol))
            if symbol is not self.main:
                return symbol.type
        if symbol:
            note: str | None = "'main' can be neither called nor named"
        elif name.text in self.undeclared:
            return UNKNOWN
        elif name.text in LIBRARY and not name.text.startswith("dragonet_"):
            note = f"declare it first: extern {name.text}: {LIBRARY[name.text].signature};"
            self.undeclared.add(name.text)
        elif name.text in self.structs:
            note = f"it is a struct type; 'new {name.text}' makes a value"
        else:
            note = _FOREIGN_NAMES.get(name.text) or self.problems.suggestion(name.text, self.names)
            if note is None:  # Each misspelling needs mending, but one declaration mends all uses.
                self.undeclared.add(name.text)
        self.problems.report(name.span, "id {} does not exist in this scope", name.text, note=note)
        return UNKNOWN

    def resolve(self, annotation: Annotation) -> Type:
        """The type that is written, once its struct names and its parts have been checked."""
        pending: list[tuple[Annotation, str | None]] = [(annotation, None)]
        while pending:
            part, role = pending.pop()
            if isinstance(part.type, Struct):
                self._resolve_struct(Name(part.type.name, part.span))
            if role:
                self.require_scalar(part.type, role, part.span)
            match part.type, part.parts():
                case Pointer(), [target]:
                    pending.append((target, None))
                case Array(), [element]:
                    pending.append((element, "an array element"))
                case Signature(), [*parameters, result]:
                    pending.append((result, "a result"))
                    pending += ((parameter, "a parameter") for parameter in reversed(parameters))
        return annotation.type

    def require_scalar(self, type_: Type, role: str, span: Span) -> None:
        if not is_scalar(type_):
            wording, note = "invalid type {} for {}", pointer_advice(type_)
            self.problems.report(span, wording, type_, role, note=note, rule=Rule.ADDED)

    def _resolve_struct(self, name: Name) -> None:
        if name.text in self.structs:
            self.index.uses.append((name.span, self.structs[name.text]))
            return
        self.problems.undefined_structs.add(Struct(name.text))
        known = [*self.structs, "int"]
        note = _FOREIGN_NAMES.get(name.text) or self.problems.suggestion(name.text, known)
        wording = "non-existent struct type {}"
        self.problems.report(name.span, wording, name.text, note=note, rule=Rule.ADDED)
