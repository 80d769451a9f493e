"""The tokens of a text, in the spelling of the course's compiler."""

from itertools import groupby

from dragonet import Source, Token
from dragonet.languages.cflat.parsing import parser

_WITH_TEXT = {"NAME": "Id", "NUMBER": "Num"}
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
    comment = 0  # where the latest one starts
    tokens = parser().tokens(source, [], skipped=True)
    # White space does not end a stretch of errors, as a token or a comment does.
    solid = (token for token in tokens if token.kind != "skip" or not token.text.isspace())
    for kind, group in groupby(solid, key=lambda token: token.kind):
        run = list(group)
        if kind == "skip":
            comment = max((t.span.start for t in run if t.text == "/*"), default=comment)
        elif kind == "error":
            # The error of an unclosed comment is the empty token at the end of the text.
            text = run[0].span.to(run[-1].span).text or source.text[comment:]
            words.append(f"Error({text})")
        else:
            words += map(_spelling, run)
    return " ".join(words) + "\n"


def _spelling(token: Token) -> str:
    if token.kind in _WITH_TEXT:
        return f"{_WITH_TEXT[token.kind]}({token.text})"
    return _MARKS.get(token.text) or token.text.capitalize()
