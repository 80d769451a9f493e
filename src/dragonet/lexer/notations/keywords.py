"""The keywords of a lex file whose rule for names looks them up, in place of a rule for each."""

import re
from collections.abc import Iterable

_WORD = r'"(?P<word>[^"\\\s]+)"'
_KIND = r"(?:\w+(?:\.|::))*+(?P<kind>[A-Za-z_]\w*+)"
_CONSTRUCTOR = r"(?:[A-Z]\w*\.)*+(?P<kind>[A-Z]\w*+)"

# A row of a table, anywhere in the file.
ROWS = (
    # {"if", IF}
    re.compile(rf"\{{\s*{_WORD}\s*,\s*{_KIND}\s*[,}}]"),
    # ["if", IF; ("do", fun place -> DO place)]
    re.compile(rf"(?:[\[;]|\*\))\s*+\(?\s*{_WORD}\s*,\s*(?:fun \w+ -> )?{_CONSTRUCTOR}"),
    # Hashtbl.add table "if" IF
    re.compile(rf"\.(?:add|replace)\s+\w+\s+{_WORD}\s+{_CONSTRUCTOR}"),
)
# A test of the text, in the action itself.
TESTS = (
    re.compile(rf"strcmp\s*\(\s*yytext\s*,\s*{_WORD}\s*\)[ =0]*\)[\s{{]*return\b[\s(]*{_KIND}"),
    re.compile(rf'{_WORD}(?=(?:\s*\|\s*"[^"]*"){{0,50}}\s*->\s*{_CONSTRUCTOR})'),  # "if" -> IF
)


def find_keywords(patterns: Iterable[re.Pattern[str]], text: str) -> dict[str, str]:
    """The token of each word that `ROWS` or `TESTS` finds."""
    found: dict[str, str] = {}
    for pattern in patterns:
        for pair in pattern.finditer(text):
            found.setdefault(pair["word"], pair["kind"])
    return found
