"""The names of an `.ebnf` file: where each is defined and used, and which are neither."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal, NamedTuple, TypeAlias

from dragonet.grammar.notations.common import did_you_mean
from dragonet.text.diagnostics import MAX_ERRORS, Diagnostic, Note
from dragonet.text.errors import GrammarError
from dragonet.text.source import Span

NameKind: TypeAlias = Literal["rule", "token", "fragment", "mode", "precedence"]


class Occurrence(NamedTuple):
    kind: NameKind
    name: str
    span: Span
    defines: bool


class NameIndex:
    def __init__(self, errors: list[Diagnostic]) -> None:
        self.errors = errors
        self.occurrences: list[Occurrence] = []
        self._defined: defaultdict[NameKind, dict[str, Span]] = defaultdict(dict)
        self._undefined: set[tuple[NameKind, str]] = set()

    def report(self, message: str, span: Span, *notes: Note) -> None:
        self.errors.append(Diagnostic(message, span, notes))

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Note the errors that a block raises, and go on."""
        try:
            yield
        except GrammarError as error:
            self.errors += error.diagnostics

    def knows(self, kind: NameKind, name: str) -> bool:
        return name in self._defined[kind]

    def define(self, kind: NameKind, name: str, span: Span, *, once: bool = False) -> None:
        self.occurrences.append(Occurrence(kind, name, span, defines=True))
        first = self._defined[kind].setdefault(name, span)
        if once and first is not span:
            self.defined_twice(kind, span, first)

    def defined_twice(self, kind: NameKind, span: Span, first: Span) -> None:
        remedy = "" if kind == "fragment" else "; join the two with '|'"
        note = Note(f"the first definition is here{remedy}", first)
        self.report(f"the {kind} {span.text} is defined twice", span, note)

    def use(self, kind: NameKind, name: str, span: Span) -> None:
        """Note a use. Only the first use of an undefined name is an error."""
        self.occurrences.append(Occurrence(kind, name, span, defines=False))
        if self.knows(kind, name) or (kind, name) in self._undefined:
            return
        self._undefined.add((kind, name))
        if len(self._undefined) <= MAX_ERRORS:
            self.report(f"the {kind} {name} is undefined", span, *self._advice(kind, name))

    def _advice(self, kind: NameKind, name: str) -> tuple[Note, ...]:
        if kind not in ("rule", "token"):
            return did_you_mean(name, self._defined[kind])
        if self.knows("fragment", name):
            return (Note(f"{name} is a fragment, which only a pattern can use, as {{{name}}}"),)
        remedy = f"define it, as in `{name} = /[a-z]+/ ;`"
        if kind == "rule":
            remedy = f'define it, or write "{name}" for the word itself'
        symbols = [*self._defined["rule"], *self._defined["token"]]
        return did_you_mean(name, symbols) or (Note(remedy),)
