"""The errors that the checker finds, told as the course's one verdict or as diagnostics."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from dragonet import Diagnostic, Note, Span, suggest
from dragonet.languages.cflat.printer import Phrase, quote
from dragonet.languages.cflat.syntax import parts_of
from dragonet.lir import Struct, Type

_QUOTE_DEPTH = 6
_QUOTE_WIDTH = 60
# Names compared in search of suggestions, so that thousands of errors do not take minutes.
_SUGGESTION_BUDGET = 50_000

Subject = Phrase | Type | str | int


class Problem(NamedTuple):
    span: Span
    wording: str  # with `{}` for each subject
    subjects: tuple[Subject, ...]
    notes: tuple[Note, ...]

    def message(self, show: Callable[[Subject], str]) -> str:
        return self.wording.format(*map(show, self.subjects))


def _spell(subject: Subject, depth: int | None = None) -> str:
    return str(subject) if isinstance(subject, Type | str | int) else quote(subject, depth)


class Problems:
    """The errors of one program. Those against rules that the course lacks rank after its own."""

    def __init__(self) -> None:
        self._of_the_course: list[Problem] = []
        self._added: list[Problem] = []
        self._names_compared = 0
        self.undefined_structs: set[Struct] = set()

    def report(
        self,
        span: Span,
        wording: str,
        *subjects: Subject,
        note: Note | str | None = None,
        added: bool = False,
    ) -> None:
        notes = () if note is None else (Note(note) if isinstance(note, str) else note,)
        problems = self._added if added else self._of_the_course
        problems.append(Problem(span, wording, subjects, notes))

    def suggestion(self, name: str, known: Collection[str]) -> str | None:
        if self._names_compared > _SUGGESTION_BUDGET:
            return None
        self._names_compared += len(known)
        near = suggest(name, known)
        return near and f"did you mean '{near}'?"

    def verdict(self) -> str:
        problems = self._of_the_course or self._added
        return f"invalid: {problems[0].message(_spell)}" if problems else "valid"

    def diagnostics(self) -> list[Diagnostic]:
        """The errors that follow from no other, in the order of the text."""
        quotes: dict[int, str] = {}  # by identity: one long call may have many wrong arguments

        def briefly(subject: Subject) -> str:
            if isinstance(subject, str):
                return subject
            if id(subject) not in quotes:
                text = _spell(subject, _QUOTE_DEPTH)
                quotes[id(subject)] = text[:_QUOTE_WIDTH] + "..." * (len(text) > _QUOTE_WIDTH)
            return quotes[id(subject)]

        problems = [p for p in (*self._of_the_course, *self._added) if self._is_independent(p)]
        problems.sort(key=lambda problem: problem.span.start)
        return [Diagnostic(p.message(briefly), p.span, p.notes) for p in problems]

    def _is_independent(self, problem: Problem) -> bool:
        """A type that names an undefined struct is misspelt, and so disagrees with everything."""
        if not self.undefined_structs:
            return True
        types = (subject for subject in problem.subjects if isinstance(subject, Type))
        return all(self.undefined_structs.isdisjoint(parts_of(type_)) for type_ in types)
