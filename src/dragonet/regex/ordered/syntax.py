"""Reading a pattern with the parser of `re` itself, which alone knows all of its syntax."""

import re
from functools import lru_cache
from importlib import import_module
from typing import Any

sre: Any = import_module("re._parser")

_PROPERTY = re.compile(r"\\p\{[A-Za-z_]+\}")


@lru_cache(maxsize=1024)
def parse(pattern: str | bytes, flags: int = 0) -> Any:
    """A list of pairs of an operator and its operands. Raises `re.error`."""
    return sre.parse(pattern, flags)


def widths(pattern: str, use_regex: bool = False) -> tuple[int, int]:
    """The least and the greatest length of a match, as Lark estimates them."""
    try:
        least, greatest = parse(_PROPERTY.sub("A", pattern) if use_regex else pattern).getwidth()
    except re.error:
        if not use_regex:
            raise
        is_nullable = import_module("regex").match(pattern, "") is not None
        return int(not is_nullable), int(getattr(sre, "MAXWIDTH", sre.MAXREPEAT))
    return int(least), int(greatest)
