"""How large a program's file may be. Time and memory grow with its words, not with its bytes."""

import re
from itertools import islice

from dragonet.text.errors import ParseError
from dragonet.text.source import Source, Span

MAX_CHARACTERS = 32_000_000
# LIR and JSON take more words to say the same.
MAX_WORDS = {
    "cb": 1_000_000,
    "tig": 1_000_000,
    "lir": 3_000_000,
    "astj": 3_000_000,
    "lirj": 3_000_000,
}

_WORD = r'"\w*"|\w+|\S'


def require_within_limits(source: Source, form: str) -> None:
    """`form` is the ending of the file's name. Raises `ParseError`, before any parsing."""
    most = MAX_WORDS[form]
    if len(source.text) > MAX_CHARACTERS:
        raise ParseError(f"{source.name} is over the limit of {MAX_CHARACTERS:,} characters")
    if len(source.text) > most:
        for word in islice(re.finditer(_WORD, source.text), most, None):
            message = f"here the file goes over the limit of {most:,} words and marks"
            raise ParseError(message, Span(source, *word.span()))
