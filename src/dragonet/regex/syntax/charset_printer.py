"""Writing a set of characters as a pattern."""

from functools import lru_cache

from dragonet.regex.syntax import unicode
from dragonet.regex.syntax.charset import ASCII, EVERY_CHARACTER, NEWLINE, CharSet

_ESCAPES = {"\n": r"\n", "\r": r"\r", "\t": r"\t", "\f": r"\f", "\v": r"\v"}
_MANY_RANGES = 6


@lru_cache(maxsize=4096)
def show_set(members: CharSet) -> str:
    """The shortest usual spelling of a set. One of very many ranges is cut short with `…`."""
    if members in (EVERY_CHARACTER, ~NEWLINE):
        return "(?s:.)" if "\n" in members else "."
    if len(members) == 1 and members.example() not in " ε∅":
        return _escaped(members.example(), r"\.[]{}()*+?|^$")
    if _is_large(members):
        return _show_large(members)
    negated = len(members) > len(EVERY_CHARACTER) // 2
    return f"[{'^' * negated}{_show_ranges(~members if negated else members)}]"


def _is_large(members: CharSet) -> bool:
    return sum(low > 0x7F for low, _ in members.ranges) > _MANY_RANGES


def _show_large(members: CharSet) -> str:
    """By way of the named sets if it can, as in `[^\\W\\dx]`; or else only its ASCII part."""
    named = {rf"\{letter}": unicode.escape_class(letter) for letter in "wds"}
    named[r"\p{L}"] = unicode.property_class("L")
    named |= {name[:2].upper() + name[2:]: ~each for name, each in named.items()}
    for name, each in named.items():
        if each == members:
            return name
    for prefix, whole in ("", members), ("^", ~members):
        rest = whole
        for name, each in sorted(named.items(), key=lambda item: -len(item[1])):
            if not each - whole and each & rest:
                prefix, rest = prefix + name, rest - each
        if not _is_large(rest):
            return f"[{prefix}{_show_ranges(rest)}]"
    return f"[{_show_ranges(members & ASCII or CharSet(members.ranges[:3]))}…]"


def _show_ranges(members: CharSet) -> str:
    shown = []
    for low, high in members.ranges:
        ends = (_escaped(chr(code), r"\[]^-") for code in sorted({low, high}))
        shown.append(("-" if high > low + 1 else "").join(ends))
    return "".join(shown)


def _escaped(c: str, special: str) -> str:
    if c in special:
        return "\\" + c
    return c if c.isprintable() else _ESCAPES.get(c, f"\\x{{{ord(c):X}}}")
