"""Counts and lists, as messages and tables word them."""

from collections.abc import Sequence

_MAX_LISTED = 6


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listing(words: Sequence[str], conjunction: str = "and") -> str:
    """`a, b and c`, with a count in place of the end of a long list."""
    if len(words) > _MAX_LISTED:
        words = [*words[: _MAX_LISTED - 1], f"{len(words) - _MAX_LISTED + 1} more"]
    return f" {conjunction} ".join(filter(None, (", ".join(words[:-1]), words[-1])))


def abridged(words: list[str], limit: int) -> list[str]:
    return words if len(words) <= limit else [*words[:limit], "…"]
