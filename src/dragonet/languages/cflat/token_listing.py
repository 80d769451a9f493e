"""The tokens of a text, in the spelling of the course's compiler."""

from itertools import groupby

from dragonet import Source, Token
from dragonet.languages.cflat.parsing import parser

_WITH_TEXT = {"NAME": "Id", "NUMBER": "Num", "UNCLOSED_COMMENT": "Error"}
_MARKS = {
    ":": "Colon",
    ";": "Semicolon",
    ",": "Comma",
    "->": "Arrow",
    "&": "Ampersand",
    "+": "Plus",
    "-": "Dash",
    "*": "Star",
    "/": "Slash",
    ".": "Dot",
    "=": "Gets",
    "?": "QuestionMark",
    "==": "Equal",
    "!=": "NotEq",
    "<": "Lt",
    "<=": "Lte",
    ">": "Gt",
    ">=": "Gte",
    "(": "OpenParen",
    ")": "CloseParen",
    "[": "OpenBracket",
    "]": "CloseBracket",
    "{": "OpenBrace",
    "}": "CloseBrace",
}


def list_tokens(source: Source) -> str:
    words: list[str] = []
    tokens = parser().tokens(source, skipped=True, errors=True)
    solid = (token for token in tokens if token.kind == "error" or not token.text.isspace())
    for wrong, group in groupby(solid, key=lambda token: token.kind == "error"):
        run = list(group)
        if wrong:
            words.append(f"Error({run[0].span.to(run[-1].span).text})")
        else:
            words += filter(None, map(_spelling, run))
    return " ".join(words) + "\n"


def _spelling(token: Token) -> str | None:
    if token.kind in _WITH_TEXT:
        return f"{_WITH_TEXT[token.kind]}({token.text})"
    if token.text.startswith(("//", "/*")):
        return None
    return _MARKS.get(token.text) or token.text.capitalize()
