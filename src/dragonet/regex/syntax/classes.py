r"""Reading the parts of a pattern that stand for one character: escapes, `\d` and `[a-z]`."""

import re
import unicodedata

from dragonet.regex.syntax import unicode
from dragonet.regex.syntax.charset import LAST_CODE_POINT, CharSet
from dragonet.text.cursor import Cursor
from dragonet.text.spelling import describe_character, suggestion

CONTROL_ESCAPES = dict(zip("abefnrtv", "\a\b\x1b\f\n\r\t\v", strict=True))

_HEXADECIMAL = re.compile(
    r"[xu]\{([0-9A-Fa-f]+)\}|x([0-9A-Fa-f]{2})|u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{8})"
)
_OCTAL = re.compile(r"0[0-7]{0,2}|[0-3][0-7]{2}")
_BRACED = re.compile(r"\{([^{}]*)\}")
_POSIX_CLASS = re.compile(r"\[:(\^?)([A-Za-z]*):\]")
_BARE_POSIX_CLASS = re.compile(r":([a-z]+):\]")
_COLLATING = re.compile(r"\[([.=])(.)\1\]", re.DOTALL)
_TYPESET_RANGE = re.compile("[a-y][‐‑–—−][b-z]|[A-Y][‐‑–—−][B-Z]|[0-8][‐‑–—−][1-9]")
_DIGITS_WANTED = {"x": 2, "u": 4, "U": 8}


class ClassReader(Cursor):
    """`flags` has the letters in force: `i` folds case, and `a` keeps named sets to ASCII."""

    flags: frozenset[str] = frozenset()

    def folded(self, members: CharSet) -> CharSet:
        return unicode.fold_case(members, "a" in self.flags) if "i" in self.flags else members

    def bracket(self, start: int) -> CharSet:
        """The rest of `[...]`. A `]` that comes first is a member, as is a `-` first or last."""
        self.check_bracket(start)
        negated = self.take("^")
        parts: list[CharSet] = []
        while not (parts and self.take("]")):
            if not self.peek():
                self.position = start
                raise self.error("this '[' is never closed", start, r"for a plain '[', write \[")
            parts.append(self._range())
        return ~CharSet.union(parts) if negated else CharSet.union(parts)

    def check_bracket(self, start: int) -> None:
        if (bare := self.look(_BARE_POSIX_CLASS)) and bare[1] in unicode.POSIX_CLASSES:
            self.position = bare.end()
            raise self.error("a named class goes inside brackets", start, f"write [[{bare[0]}]")

    def _range(self) -> CharSet:
        start = self.position
        if self.look(_TYPESET_RANGE):
            self.advance()
            message = f"this range has {describe_character(self.peek())}"
            raise self.error(message, self.position, f"for the dash itself, write \\{self.peek()}")
        first = last = self._member()
        if self.sees("-") and not self.sees("-]") and self.position + 1 < self.end:
            self.advance()
            last = self._member()
        elif isinstance(first, CharSet):
            return first
        if isinstance(first, CharSet) or isinstance(last, CharSet):
            raise self.error("a range cannot end in a class", start, r"for a plain '-', write \-")
        if first > last:
            raise self.error("this range runs backwards", start, r"for a plain '-', write \-")
        return self.folded(self.character_range(first, last))

    def character_range(self, first: str, last: str) -> CharSet:
        return CharSet.between(first, last)

    def _member(self) -> str | CharSet:
        start = self.position
        if named := self.match(_POSIX_CLASS):
            if named[2].lower() not in unicode.POSIX_CLASSES:
                known = "the classes are " + ", ".join(unicode.POSIX_CLASSES)
                raise self.error(f"there is no class '{named[2]}'", start, known)
            members = self.folded(unicode.posix_class(named[2].lower(), "a" in self.flags))
            return ~members if named[1] else members
        if collating := self.match(_COLLATING):
            return collating[2]
        c = self.advance()
        return self.escape(start) if c == "\\" else c

    def escape(self, start: int) -> str | CharSet:
        """What follows a backslash: a character, or a set."""
        if digits := self.match(_HEXADECIMAL):
            return self.code_point(int("".join(digits.groups("")), 16), start)
        if digits := self.match(_OCTAL):
            return chr(int(digits[0], 8))
        c = self.advance()
        if not c:
            raise self.error("the pattern ends in a backslash", start, r"for a plain one, write \\")
        if c in "dswDSW":
            members = unicode.escape_class(c.lower(), "a" in self.flags)
            return ~members if c.isupper() else members
        if c in "pP":
            members = self.folded(self._property(start))
            return ~members if c == "P" else members
        if c == "N":
            return self._named_character(start)
        if c in _DIGITS_WANTED:
            raise self.error(f"\\{c} needs {_DIGITS_WANTED[c]} hexadecimal digits", start)
        if c.isascii() and c.isalnum() and c not in CONTROL_ESCAPES:
            raise self.error(f"there is no escape \\{c}", start, r"for a plain backslash, write \\")
        return CONTROL_ESCAPES.get(c, c)

    def code_point(self, code: int, start: int) -> str:
        if code > LAST_CODE_POINT:
            raise self.error("Unicode ends at U+10FFFF", start)
        return chr(code)

    def _property(self, start: int) -> CharSet:
        braced = self.match(_BRACED)
        name = braced[1] if braced else self.advance()
        if name in unicode.PROPERTY_NAMES:
            return unicode.property_class(name)
        if not braced:
            raise self.error(r"\p needs a property in braces, as in \p{L}", start)
        hint = suggestion(name, unicode.PROPERTY_NAMES) or (
            r"general categories such as \p{Lu} are known; for a script, write its ranges"
        )
        raise self.error(f"there is no Unicode property '{name}'", start, hint)

    def _named_character(self, start: int) -> str:
        braced = self.match(_BRACED)
        try:
            return chr(ord(unicodedata.lookup(braced[1] if braced else "")))
        except (KeyError, TypeError, UnicodeError):  # some names are of several characters
            message = r"\N needs the name of a character, as in \N{EM DASH}"
            raise self.error(message, start) from None
