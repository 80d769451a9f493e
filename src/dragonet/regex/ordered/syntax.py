"""Reading a pattern with the parser of `re` itself, which alone knows all of its syntax."""

import re
from functools import lru_cache
from importlib import import_module
from typing import Any

from dragonet.regex.ordered.matcher import Matcher

sre: Any = import_module("re._parser")

_PROPERTY = re.compile(r"(\\[pP]\{[\w=^ ]+\})|\\.", re.DOTALL)
_FIRST_PLACEHOLDER = 0x10FF00  # Private characters stand for the properties of `regex`.
# What `regex` may read otherwise than `re` does: fuzzy matching, POSIX classes, and some flags.
_REGEX_SYNTAX = re.compile(r"(?<!\\)\{[^}]*[deis]|\[:|\(\?[a-z-]*[axL]|[\U0010ff00-\U0010ffff]|\\U")
_COMMON_FLAGS = re.IGNORECASE | re.MULTILINE | re.DOTALL | re.UNICODE
_CATEGORIES = {
    items[0][1]: escape for escape, (kind, items) in sre.CATEGORIES.items() if kind is sre.IN
}
_IGNORECASE, _DOTALL, _ASCII, _LOCALE = map(int, (re.IGNORECASE, re.DOTALL, re.ASCII, re.LOCALE))


class UnsupportedError(Exception):
    """No automaton of ours takes the pattern, so it is left to `re`."""


@lru_cache(maxsize=1024)
def _parse(pattern: str | bytes, flags: int) -> Any:
    return sre.parse(pattern, flags)


def widths(pattern: str, use_regex: bool = False) -> tuple[int, int]:
    """The least and the greatest length of a match, as Lark estimates them. Raises `re.error`."""
    try:
        least, most = _parse(
            _without_properties(pattern)[0] if use_regex else pattern, 0
        ).getwidth()
    except re.error:
        if not use_regex:
            raise
        is_nullable = import_module("regex").match(pattern, "") is not None
        return int(not is_nullable), int(getattr(sre, "MAXWIDTH", sre.MAXREPEAT))
    return int(least), int(most)


def read(matcher: Matcher, pattern: str, flags: int) -> tuple[Any, dict[int, str]]:
    """The tree, a list of operators with their operands, and what its placeholders stand for."""
    properties: dict[int, str] = {}
    if matcher.use_regex:
        if flags & ~_COMMON_FLAGS or _REGEX_SYNTAX.search(_PROPERTY.sub(_unless_property, pattern)):
            raise UnsupportedError
        pattern, properties = _without_properties(pattern)
    try:
        tree = _parse(pattern.encode("latin-1") if matcher.is_bytes else pattern, int(flags))
    except (re.error, UnicodeError):
        raise UnsupportedError from None
    return tree, properties


def _unless_property(escape: re.Match[str]) -> str:
    return "" if escape[1] or escape[0] == "\\\\" else escape[0]


def _without_properties(pattern: str) -> tuple[str, dict[int, str]]:
    codes: dict[str, int] = {}

    def replace(escape: re.Match[str]) -> str:
        if not escape[1] or len(codes) == 256:
            return escape[0]
        return chr(codes.setdefault(escape[1], _FIRST_PLACEHOLDER + len(codes)))

    return _PROPERTY.sub(replace, pattern), {code: escape for escape, code in codes.items()}


def scoped(flags: int, added: int, removed: int) -> int:
    """The flags inside `(?added-removed:…)`."""
    if added & sre.TYPE_FLAGS:
        flags &= ~sre.TYPE_FLAGS
    return (flags | added) & ~removed


def character_set(
    operator: Any, operands: Any, flags: int, properties: dict[int, str]
) -> int | str:
    """For a part of a tree that matches one character: its code, or a pattern for runs of it."""

    def escape(code: int) -> str:
        return properties.get(code) or (f"\\x{code:02x}" if code < 256 else f"\\U{code:08x}")

    if flags & _LOCALE:
        raise UnsupportedError  # The locale may change at any time.
    if operator is sre.ANY:
        return "(?s).+" if flags & _DOTALL else ".+"
    if operator is sre.LITERAL:
        is_caseless = operands < 128 and not chr(operands).isalpha()
        if operands not in properties and (is_caseless or not flags & _IGNORECASE):
            return int(operands)
        members = escape(operands)
    elif operator is sre.NOT_LITERAL:
        members = f"[^{escape(operands)}]"
    else:
        members = "["
        for kind, value in operands:
            if kind is sre.LITERAL:
                members += escape(value)
            elif kind is sre.RANGE:
                members += "-".join(map(escape, value))
            else:
                members += "^" if kind is sre.NEGATE else _CATEGORIES[value]
        members += "]"
    letters = "i" * bool(flags & _IGNORECASE) + "a" * bool(flags & _ASCII)
    return f"(?{letters}){members}+" if letters else f"{members}+"
