"""Help with what was typed wrongly: near names, and characters that only look right."""

import unicodedata
from collections.abc import Iterable

_ASCII_CONFUSABLES = {
    **dict.fromkeys("‘’‚‛′´", "'"),
    **dict.fromkeys("“”„‟″«»", '"'),
    **dict.fromkeys("‐‑‒–—―−", "-"),
    **dict(zip("×∗÷⁄∕∣ˆ∼˜", "**///|^~~", strict=True)),
    **dict(zip("≤≥≠→", ("<=", ">=", "!=", "->"), strict=True)),
}


def suggest(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` is most likely a misspelling of, if any is near."""
    limit = (len(name) + 1) // 3
    near = (word for word in known if word != name and abs(len(word) - len(name)) <= limit)
    scored = ((_distance(name.lower()[:64], word.lower()[:64]), word) for word in near)
    distance, word = min(scored, default=(limit + 1, ""))
    return word if distance <= limit else None


def suggestion(name: str, known: Iterable[str]) -> str | None:
    near = suggest(name, known)
    return near and f"did you mean '{near}'?"


def _distance(a: str, b: str) -> int:
    """Edits from `a` to `b`, where swapping neighbours is one (optimal string alignment)."""
    before: list[int] = []
    above = list(range(len(b) + 1))
    for i, x in enumerate(a, 1):
        row = [i]
        for j, y in enumerate(b, 1):
            cost = min(above[j] + 1, row[-1] + 1, above[j - 1] + (x != y))
            if i > 1 and j > 1 and x == b[j - 2] and y == a[i - 2]:
                cost = min(cost, before[j - 2] + 1)
            row.append(cost)
        before, above = above, row
    return above[-1]


def describe_character(c: str) -> str:
    """Name a character for a message, with the ASCII form of one pasted from typeset text."""
    if c.isascii() and c.isprintable():
        return repr(c)
    words = f"U+{ord(c):04X} {unicodedata.name(c, '')}".rstrip()
    if c.isprintable():
        words = f"'{c}' ({words})"
    plain = _ASCII_CONFUSABLES.get(c) or unicodedata.normalize("NFKC", c)
    if plain == " ":
        return f"{words}; write a plain space"
    return f"{words}; write {plain!r}" if plain != c and plain.isascii() else words
