"""The errors that the checker finds, told as the course's one verdict or as diagnostics."""

from collections.abc import Callable, Collection
from enum import Enum
from typing import NamedTuple

from dragonet import Diagnostic, Note, Span, suggest
from dragonet.languages.cflat.printer import Phrase, quote
from dragonet.languages.cflat.syntax import is_scalar
from dragonet.lir import Struct, Type
from dragonet.lir.types import abridged, all_parts_of
from dragonet.support.wording import shortened

_QUOTE_DEPTH = 6
_QUOTE_WIDTH = 60
# Names compared in search of suggestions, so that thousands of errors do not take minutes.
_SUGGESTION_BUDGET = 50_000

Subject = Phrase | Type | str | int


class Rule(Enum):
    """Whose rule is broken."""

    COURSE = "the course's"
    ADDED = "Dragonet's, which rank after the course's in a verdict"
    RUNTIME = "the runtime's, which a valid program may break but one that is compiled may not"


class Problem(NamedTuple):
    rule: Rule
    span: Span
    wording: str  # with `{}` for each subject
    subjects: tuple[Subject, ...]
    notes: tuple[Note, ...]

    def message(self, show: Callable[[Subject], str]) -> str:
        return self.wording.format(*map(show, self.subjects))


def _spell(subject: Subject, depth: int | None = None) -> str:
    return str(subject) if isinstance(subject, Type | str | int) else quote(subject, depth)


class Problems:
    """The errors of one program."""

    def __init__(self) -> None:
        self._problems: list[Problem] = []
        self._names_compared = 0
        self._is_misspelt: dict[Type, bool] = {}  # a cache, since types can be large
        # A verdict ranks some causes after their consequences, so these too are reported, and
        # `diagnostics` leaves them out. They concern a struct that is undefined, or a value that
        # passes through a wrong signature.
        self.undefined_structs: set[Struct] = set()
        self.through_wrong_signatures: set[Span] = set()

    def report(
        self,
        span: Span,
        wording: str,
        *subjects: Subject,
        note: Note | str | None = None,
        rule: Rule = Rule.COURSE,
    ) -> None:
        notes = () if note is None else (Note(note) if isinstance(note, str) else note,)
        self._problems.append(Problem(rule, span, wording, subjects, notes))

    def suggestion(self, name: str, known: Collection[str]) -> str | None:
        if self._names_compared > _SUGGESTION_BUDGET:
            return None
        self._names_compared += len(known)
        near = suggest(name, known)
        return near and f"did you mean '{near}'?"

    def verdict(self) -> str:
        for rule in (Rule.COURSE, Rule.ADDED):
            for problem in self._problems:
                if problem.rule is rule:
                    return f"invalid: {problem.message(_spell)}"
        return "valid"

    def diagnostics(self) -> list[Diagnostic]:
        """The errors that follow from no other, in the order of the text."""
        quotes: dict[int, str] = {}  # by identity: one long call may have many wrong arguments

        def briefly(subject: Subject) -> str:
            if isinstance(subject, str):
                return subject
            if isinstance(subject, Type):
                return abridged(subject)
            if id(subject) not in quotes:
                quotes[id(subject)] = shortened(_spell(subject, _QUOTE_DEPTH), _QUOTE_WIDTH)
            return quotes[id(subject)]

        problems = list(filter(self._is_independent, self._problems))
        problems.sort(key=lambda problem: problem.span.start)
        return [Diagnostic(p.message(briefly), p.span, p.notes) for p in problems]

    def _is_independent(self, problem: Problem) -> bool:
        types = [subject for subject in problem.subjects if isinstance(subject, Type)]
        if problem.span in self.through_wrong_signatures and not all(map(is_scalar, types)):
            return False
        return not any(map(self._names_undefined_struct, types))

    def _names_undefined_struct(self, type_: Type) -> bool:
        if self.undefined_structs and type_ not in self._is_misspelt:
            self._is_misspelt[type_] = not self.undefined_structs.isdisjoint(all_parts_of(type_))
        return self._is_misspelt.get(type_, False)
