"""Which of the parser's errors to report, and what to tell someone who knows C."""

from dragonet import Diagnostic, advise
from dragonet.languages.tiger.literals import UNCLOSED_STRING
from dragonet.languages.tiger.syntax import KEYWORDS

_ADVICE = {
    r"=‸=": "Tiger compares with '='",
    r"‸!=": "Tiger writes '<>'",
    r"‸!": "Tiger writes 'not(a)'",
    r"&‸&|‸and\b": "Tiger writes '&'",
    r"\|‸\||‸or\b": "Tiger writes '|'",
    r"‸//|/‸/|‸#": "a comment is written /* ... */",
    r"‸%": "Tiger has no remainder operator; write 'a - a / b * b'",
    r"‸'": "a string is written in double quotes",
    r"[-+*/]‸=|\+‸\+": "Tiger has no '+=' or '++'; write 'x := x + 1'",
    r"\breturn\s+‸": "Tiger has no 'return': a function gives the value of its body",
    r";\s*‸(end\b|\))|‸;\s*(else\b|in\b|var\b|type\b|function\b|$)": (
        "';' stands only between the expressions of a sequence, and never ends one"
    ),
    r"\A[^;]*\)‸;(?![\s\S]*\bend\b)": "several expressions stand in parentheses: '(a; b)'",
    r"[{,]\s*\w+\s*‸:=": "a field is given its value with '='",
    r"\b(var|for)\s+\w+\s*(:\s*\w+\s*)?‸=": "a variable is given its value with ':='",
    r"\bfunction\s+\w+\s*\(([^)]*,)?\s*\w+\s*‸[,)]": "each parameter has a type: 'f(a: int)'",
    r"[\w)]\s*[<>]=?\s*\w+\s*‸[<>=]": "comparisons do not chain; write 'a < b & b < c'",
    r"(\)|\bthen|\belse|\bdo)\s*‸\{": "Tiger groups with parentheses: 'if a then (b; c)'",
    r":=\s*‸array\b": "declare 'type t = array of int', and make one with 't[length] of 0'",
    r"(\bin|;)\s*‸(var|type|function)\b": "declarations stand between 'let' and 'in'",
}
_CLOSERS = ("", ";", ")", "]", "}", "in", "end", "then", "else", "do")


def worth_reporting(errors: list[Diagnostic]) -> list[Diagnostic]:
    kept: list[Diagnostic] = []
    for error in advise(errors, _ADVICE, KEYWORDS):
        if not (kept and _may_follow_from_a_repair(error)):
            kept.append(error)
        if error.message == UNCLOSED_STRING:
            break  # It has swallowed the rest of its line, which the parser then misses.
    return kept


def _may_follow_from_a_repair(error: Diagnostic) -> bool:
    """A repair may open or close a construct. The parser then trips where the real one closes."""
    is_explained = any(note.message in _ADVICE.values() for note in error.notes)
    lacks_operand = error.message.endswith("expected expression")
    return bool(error.span and error.span.text in _CLOSERS and not (is_explained or lacks_operand))
