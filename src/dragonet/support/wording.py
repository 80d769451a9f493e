"""Counts, lists and shortened texts, as messages and tables word them."""

from collections.abc import Iterable, Sequence
from itertools import islice

_MAX_LISTED = 6


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listing(words: Sequence[str], conjunction: str = "and") -> str:
    """`a, b and c`, with a count in place of the end of a long list."""
    if len(words) > _MAX_LISTED:
        words = [*words[: _MAX_LISTED - 1], f"{len(words) - _MAX_LISTED + 1} more"]
    return f" {conjunction} ".join(filter(None, (", ".join(words[:-1]), words[-1])))


def abridged(words: Iterable[str], limit: int) -> list[str]:
    """The first `limit` words, and an ellipsis if there are more. The rest are never read."""
    shown = list(islice(words, limit + 1))
    return shown if len(shown) <= limit else [*shown[:limit], "…"]


def shortened(text: Iterable[str], limit: int) -> str:
    """The same for the characters of a text."""
    return "".join(abridged(text, limit))
