"""The lexemes of a Menhir file, up to its second `%%`. Comments and attributes are left out."""

import re
from collections.abc import Iterator

from dragonet.lexer.notations.foreign_code import end_of_code
from dragonet.text.cursor import Cursor, Lexeme
from dragonet.text.source import Source, Span
from dragonet.text.spelling import describe_character

_LEXEME = re.compile(
    r"""
      (?P<space>     [\s\ufeff]+ | /\*(?s:.*?)\*/ | //.* | ^\#[ \t]*[0-9]+.* )
    | (?P<comment>   \(\* )
    | (?P<attribute> %?\[@ )
    | (?P<prologue>  %\{ )
    | (?P<code>      \{ )
    | (?P<type>      < (?: -> | \[> | [^>] )*+ > )
    | (?P<string>    "(?:[^"\\\n]|\\.)*+" )
    | (?P<mark>      %% | %[a-z_]+ | := | == | [:|;=(),?*+~] | let(?![\w']) )
    | (?P<name>      [^\W\d][\w']* )
    """,
    re.VERBOSE | re.MULTILINE,
)
_IN_ATTRIBUTE = re.compile(r""" "(?:[^"\\]|\\[\s\S])*+" | '\\?.' | [][] """, re.VERBOSE)
_OPENINGS = {"/*": "comment", "<": "type", '"': "string"}


def scan(source: Source) -> Iterator[Lexeme]:
    cursor = Cursor(Span(source, 0, len(source.text)))
    sections = 0
    while cursor.peek():
        start = cursor.position
        if not (found := cursor.match(_LEXEME)):
            for opening, what in _OPENINGS.items():
                if cursor.sees(opening):
                    raise cursor.error(f"this {what} is never closed", start)
            raise cursor.error(f"unexpected character {describe_character(cursor.peek())}", start)
        kind = found[0] if found.lastgroup == "mark" else found.lastgroup or ""
        if kind in ("comment", "prologue", "code"):
            cursor.position = end_of_code(cursor.since(start), ocaml=True)
        elif kind == "attribute":
            cursor.position = _end_of_attribute(cursor, start)
        elif kind == "%%" and (sections := sections + 1) == 2:
            break
        if kind not in ("space", "comment", "attribute"):
            yield Lexeme(kind, cursor.since(start).text, cursor.since(start))
    yield Lexeme("end", "", cursor.since(cursor.position))


def _end_of_attribute(cursor: Cursor, start: int) -> int:
    depth = 0
    for part in _IN_ATTRIBUTE.finditer(cursor.text, start):
        depth += {"[": 1, "]": -1}.get(part[0], 0)
        if depth == 0:
            return part.end()
    raise cursor.error("this attribute is never closed", start)
