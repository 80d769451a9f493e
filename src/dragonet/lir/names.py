"""Which names LIR allows, and how any string becomes one.

A variable that the builder makes ends in a dot and a number. No other name that it makes does, and
no extern can. So a variable never hides a function, whichever of the two is made first.
"""

import re
from collections.abc import Iterable

NAME = r"[A-Za-z_][A-Za-z0-9_.]*"
C_NAME = r"[A-Za-z_][A-Za-z0-9_]*"

_ILLEGAL = re.compile(r"[^A-Za-z0-9_.]|\.(?![A-Za-z])")


def legalise(hint: str) -> str:
    """A name like `hint`. It starts with a letter, so that `_` is left to the builder."""
    name = _ILLEGAL.sub("_", hint)
    return name if name[:1].isalpha() else f"v{name}"


class Namespace:
    """Hands out names that differ from each other, and from those that are `reserved`."""

    def __init__(self, reserved: Iterable[str] = ()) -> None:
        self._uses = dict.fromkeys(reserved, 1)

    def fresh(self, hint: str) -> str:
        name = stem = legalise(hint)
        while name in self._uses:
            self._uses[stem] += 1
            name = f"{stem}_{self._uses[stem]}"
        self._uses[name] = 1
        return name

    def reserve(self, name: str) -> None:
        self._uses.setdefault(name, 1)
