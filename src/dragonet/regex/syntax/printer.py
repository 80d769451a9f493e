"""Writing expressions and sets of characters as patterns. `∅` and `ε` are the book's 0 and 1."""

from functools import lru_cache

from dragonet.regex.syntax import anchors as context
from dragonet.regex.syntax import unicode
from dragonet.regex.syntax.charset import ASCII, EVERY_CHARACTER, NEWLINE, CharSet
from dragonet.regex.syntax.expression import (
    Alt,
    Anchor,
    And,
    Chars,
    Expression,
    Not,
    One,
    Record,
    Repeat,
    Seq,
)

MAX_SHOWN = 2000

_CHOICE, _INTERSECTION, _SEQUENCE, _REPEAT, _ATOM = range(5)
_BINDING = {Alt: _CHOICE, And: _INTERSECTION, Seq: _SEQUENCE, Repeat: _REPEAT}
_POSTFIX = {(0, None): "*", (1, None): "+", (0, 1): "?"}
_ESCAPES = {"\n": r"\n", "\r": r"\r", "\t": r"\t", "\f": r"\f", "\v": r"\v"}
_MANY_RANGES = 6
_ANCHORS = {
    context.TEXT_START: "^",
    context.TEXT_FINISH: "$",
    context.LINE_START: "(?m:^)",
    context.LINE_FINISH: "(?m:$)",
    context.BOUNDARY: r"\b",
    context.NO_BOUNDARY: r"\B",
}

# Text as it is, or an expression with how tightly it must bind to go without brackets.
_Piece = str | tuple[Expression, int]


def show(r: Expression) -> str:
    """The expression for a reader, cut short with `…` if it is very long."""
    written: list[str] = []
    pending: list[_Piece] = [(r, _CHOICE)]
    while pending and len(written) < MAX_SHOWN:
        piece = pending.pop()
        if isinstance(piece, str):
            written.append(piece)
        elif _BINDING.get(type(piece[0]), _ATOM) < piece[1]:
            pending += (")", (piece[0], _CHOICE), "(")
        else:
            pending += reversed(_pieces(piece[0]))
    return "".join(written) + ("…" if pending else "")


def _pieces(r: Expression) -> list[_Piece]:
    match r:
        case Chars(members):
            return [show_set(members)]
        case Anchor(contexts):
            return [_ANCHORS[contexts]]
        case Seq(first, second):
            return [(first, _SEQUENCE), (second, _SEQUENCE)]
        case Alt(items):
            return [piece for item in items for piece in ("|", (item, _INTERSECTION))][1:]
        case And(left, right):
            return [(left, _INTERSECTION), "(?and)", (right, _INTERSECTION)]
        case Repeat(item, least, most):
            counts = str(least) if least == most else f"{least},{'' if most is None else most}"
            return [(item, _ATOM), _POSTFIX.get((least, most), f"{{{counts}}}")]
        case Record(item, name):
            return [f"(?<{name}>" if name.isidentifier() else "(", (item, _CHOICE), ")"]
        case Not(item):
            return ["(?not:", (item, _CHOICE), ")"]
    return ["ε" if isinstance(r, One) else "∅"]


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
    return "".join(_show_range(low, high) for low, high in members.ranges)


def _show_range(low: int, high: int) -> str:
    first, last = (_escaped(chr(code), r"\[]^-") for code in (low, high))
    if low == high:
        return first
    return first + last if low + 1 == high else f"{first}-{last}"


def _escaped(c: str, special: str) -> str:
    if c in special:
        return "\\" + c
    return c if c.isprintable() else _ESCAPES.get(c, f"\\x{{{ord(c):X}}}")
