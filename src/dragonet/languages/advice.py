"""Advice on syntax errors that come from slips, or from the habits of another language."""

import re
from collections.abc import Collection, Iterable, Mapping

from dragonet.text.diagnostics import Diagnostic, Note
from dragonet.text.source import Span
from dragonet.text.spelling import suggest

_CONTEXT = 120  # characters on each side of an error


def advise(
    errors: Iterable[Diagnostic], advice: Mapping[str, str], keywords: Collection[str] = ()
) -> list[Diagnostic]:
    """The first of `errors` on each line, with the first piece of advice that fits as its note.

    A key of `advice` is a pattern of `re` for the text around an error, in which `‸` stands for
    the error's place: `{"=‸=": "compare with '='"}`. A misspelt keyword is taken for a name, so the
    parser stops after it; the note then says which of the `keywords` was meant.

    Later errors on a line mostly come from the parser's guess at the first. But a character beyond
    ASCII is a fault of its own.
    """
    kept = []
    last_line = 0
    for error in sorted(errors, key=lambda error: error.span.start if error.span else 0):
        span = error.span
        if span is None or not span.text[:1].isascii():
            kept.append(error)
        elif span.line != last_line:
            note = _advice_at(span, advice, keywords)
            kept.append(error._replace(notes=(Note(note),)) if note else error)
        last_line = span.line if span else 0
    return kept


def _advice_at(span: Span, advice: Mapping[str, str], keywords: Collection[str]) -> str | None:
    text, place = span.source.text, span.start
    context = f"{text[max(0, place - _CONTEXT) : place]}‸{text[place : place + _CONTEXT]}"
    for pattern, note in advice.items():
        if re.search(pattern, context):
            return note
    before = re.search(r"(\w{3,}) +‸\w", context)
    if before and before[1] not in keywords and (keyword := suggest(before[1], keywords)):
        return f"is '{before[1]}' a misspelling of '{keyword}'?"
    return None
