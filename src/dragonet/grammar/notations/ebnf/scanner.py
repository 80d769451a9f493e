"""The lexemes of an `.ebnf` file. It is scanned by hand, as generated scanners start from it."""

import re

from dragonet.text.cursor import Lexeme
from dragonet.text.diagnostics import MAX_ERRORS, Diagnostic, Note
from dragonet.text.source import Source, Span
from dragonet.text.spelling import describe_character

MAX_LEXEMES = 400_000

_LEXEME = re.compile(
    r"""
      (?P<space>       [ \t\r\n\f\v]+ | \A\ufeff )
    | (?P<comment>     \#[^\r\n]* )
    | (?P<empty>       [εϵ](?!\w) | %empty\b )
    | (?P<name>        [^\W\d]\w* )
    | (?P<number>      [0-9]+ )
    | (?P<directive>   %[a-z]+(?:-[a-z]+)? )
    | (?P<literal>     (?: "(?:[^"\\\n]|\\.)*+" | '(?:[^'\\\n]|\\.)*+' ) (?:i\b)? )
    | (?P<foreign>     //[^\n]* | /\*.*?(?:\*/|$) | \(\*.*?(?:\*\)|$) )
    | (?P<pattern>     /(?:[^/\\\n]|\\.)++/ (?:i\b)? )
    | (?P<punctuation> -> | ::= | [=|;:?*+()\[\]{}] )
    | (?P<unclosed>    ["'/][^\n]* )
    | (?P<stray>       [“‘][^”’\n]{0,80}[”’] | . )
    """,
    re.VERBOSE | re.MULTILINE,
)

_HINTS = {
    ",": "symbols in a sequence stand apart by spaces alone",
    ".": "a rule ends with ';'",
    "<": "names are written without angle brackets",
    "-": "a name has letters, digits and '_'; a literal needs quotes",
}


def scan(source: Source) -> tuple[list[Lexeme], list[Diagnostic]]:
    """The lexemes, with comments, and the errors. Wrong text is a lexeme of kind `error`."""
    lexemes: list[Lexeme] = []
    errors: list[Diagnostic] = []
    for match in _LEXEME.finditer(source.text):
        kind, text = match.lastgroup or "", match[0]
        if kind == "space":
            continue
        span = Span(source, *match.span())
        if len(lexemes) == MAX_LEXEMES:
            too_long = Diagnostic(f"the file is over the limit of {MAX_LEXEMES:,} words", span)
            return [Lexeme("end", "", span)], [too_long]
        if kind in ("foreign", "unclosed", "stray"):
            if len(errors) < MAX_ERRORS:
                errors.append(_error(kind, span))
            kind = "comment" if kind == "foreign" or text.isspace() else "error"
        lexemes.append(Lexeme(text if kind == "punctuation" else kind, text, span))
    end = len(source.text)
    return [*lexemes, Lexeme("end", "", Span(source, end, end))], errors


def _error(kind: str, span: Span) -> Diagnostic:
    first = span.text[0]
    if kind == "foreign":
        return Diagnostic("a comment begins with '#'", span)
    if kind == "unclosed":
        what = "pattern" if first == "/" else "literal"
        return Diagnostic(f"this {what} has no closing {first} on its line", span)
    notes = (Note(_HINTS[first]),) if first in _HINTS else ()
    return Diagnostic(f"unexpected character {describe_character(first)}", span, notes)
