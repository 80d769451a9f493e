"""Named sets of characters and case folding, from Python's Unicode database on first use."""

import unicodedata
from collections.abc import Callable, Hashable
from functools import cache
from itertools import groupby
from typing import TypeVar

from dragonet.regex.syntax.charset import ASCII, EVERY_CHARACTER, CharSet

K = TypeVar("K", bound=Hashable)

# The other planes are unassigned or private, and to look through them would take most of the time.
_ASSIGNED = (range(0x40000), range(0xE0000, 0xE1000))
_PRIVATE_PLANES = CharSet([(0xF0000, 0xFFFFD), (0x100000, 0x10FFFD)])
_CASED = range(0x20000)

_CATEGORIES = {
    "L": "Letter",
    "Lu": "Uppercase_Letter",
    "Ll": "Lowercase_Letter",
    "Lt": "Titlecase_Letter",
    "Lm": "Modifier_Letter",
    "Lo": "Other_Letter",
    "M": "Mark",
    "Mn": "Nonspacing_Mark",
    "Mc": "Spacing_Mark",
    "Me": "Enclosing_Mark",
    "N": "Number",
    "Nd": "Decimal_Number",
    "Nl": "Letter_Number",
    "No": "Other_Number",
    "P": "Punctuation",
    "Pc": "Connector_Punctuation",
    "Pd": "Dash_Punctuation",
    "Ps": "Open_Punctuation",
    "Pe": "Close_Punctuation",
    "Pi": "Initial_Punctuation",
    "Pf": "Final_Punctuation",
    "Po": "Other_Punctuation",
    "S": "Symbol",
    "Sm": "Math_Symbol",
    "Sc": "Currency_Symbol",
    "Sk": "Modifier_Symbol",
    "So": "Other_Symbol",
    "Z": "Separator",
    "Zs": "Space_Separator",
    "Zl": "Line_Separator",
    "Zp": "Paragraph_Separator",
    "C": "Other",
    "Cc": "Control",
    "Cf": "Format",
    "Cs": "Surrogate",
    "Co": "Private_Use",
    "Cn": "Unassigned",
}
_ABBREVIATIONS = {name: short for short, name in _CATEGORIES.items()}

_PROPERTIES: dict[str, Callable[[str], bool]] = {
    "ASCII": str.isascii,
    "Lowercase": str.islower,
    "Uppercase": str.isupper,
    "XID_Start": lambda c: c != "_" and c.isidentifier(),
    "XID_Continue": lambda c: f"a{c}".isidentifier(),
}
PROPERTY_NAMES = (*_CATEGORIES, *_ABBREVIATIONS, *_PROPERTIES, "Any")


def is_word(c: str) -> bool:
    return c.isalnum() or c == "_"


_ESCAPE_CLASSES: dict[str, Callable[[str], bool]] = {
    "d": str.isdecimal,
    "s": str.isspace,
    "w": is_word,
}

POSIX_CLASSES: dict[str, Callable[[str], bool]] = {
    "alnum": lambda c: c.isalpha() or "0" <= c <= "9",
    "alpha": str.isalpha,
    "blank": lambda c: c == "\t" or unicodedata.category(c) == "Zs",
    "cntrl": lambda c: unicodedata.category(c) == "Cc",
    "digit": lambda c: "0" <= c <= "9",
    "graph": lambda c: c.isprintable() and c != " ",
    "lower": str.islower,
    "print": str.isprintable,
    "punct": lambda c: unicodedata.category(c)[0] in "PS",
    "space": lambda c: c.isspace() and not "\x1c" <= c <= "\x1f",
    "upper": str.isupper,
    "word": is_word,
    "xdigit": lambda c: c in "0123456789ABCDEFabcdef",
}


def escape_class(letter: str, ascii_only: bool = False) -> CharSet:
    r"""The set `\d`, `\s` or `\w`, as Python's `re` has it."""
    if ascii_only and letter == "s":
        return posix_class("space", ascii_only)
    return _satisfying(_ESCAPE_CLASSES[letter], ascii_only)


def posix_class(name: str, ascii_only: bool = False) -> CharSet:
    return _satisfying(POSIX_CLASSES[name], ascii_only)


@cache
def property_class(name: str) -> CharSet:
    """The characters that have one of `PROPERTY_NAMES`."""
    if name == "Any":
        return EVERY_CHARACTER
    if name in _PROPERTIES:
        return _satisfying(_PROPERTIES[name], False)
    prefix = _ABBREVIATIONS.get(name, name)
    categories = _categories().items()
    return CharSet.union(chars for short, chars in categories if short.startswith(prefix))


def fold_case(characters: CharSet, ascii_only: bool = False) -> CharSet:
    """The characters with all their other cases, by Unicode's simple folding."""
    if ascii_only:
        return characters | CharSet.of(map(str.swapcase, characters & ASCII))
    cases = _cases()
    cased = characters if len(characters) < len(cases) else filter(characters.__contains__, cases)
    return characters | CharSet.of(other for c in cased for other in cases.get(c, ""))


@cache
def _cases() -> dict[str, str]:
    """For each character that has several cases, all of them."""
    families: dict[str, str] = {}
    for c in map(chr, _CASED):
        folded = c.casefold() if len(c.casefold()) == 1 else c.lower()
        if folded != c and len(folded) == 1:
            families[folded] = families.get(folded, folded) + c
    return {c: family for family in families.values() for c in family}


@cache
def _categories() -> dict[str, CharSet]:
    sets = _partition(unicodedata.category, _ASSIGNED)
    sets["Co"] |= _PRIVATE_PLANES
    sets["Cn"] |= ~CharSet.union(sets.values())
    return sets


@cache
def _satisfying(test: Callable[[str], bool], ascii_only: bool) -> CharSet:
    return _partition(test, (range(0x80),) if ascii_only else _ASSIGNED)[True]


def _partition(key: Callable[[str], K], blocks: tuple[range, ...]) -> dict[K, CharSet]:
    ranges: dict[K, list[tuple[int, int]]] = {}
    for block in blocks:
        low = block.start
        for value, run in groupby(map(key, map(chr, block))):
            end = low + len(list(run))
            ranges.setdefault(value, []).append((low, end - 1))
            low = end
    return {value: CharSet(each) for value, each in ranges.items()}
