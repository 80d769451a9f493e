"""The lexemes of a yacc, Bison or ocamlyacc file, up to its second `%%`."""

import re

from dragonet.lexer.notations.foreign_code import end_of_code
from dragonet.text.cursor import Lexeme
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source, Span
from dragonet.text.spelling import describe_character

_COMMON = r"""
      (?P<space>       [ \t\r\n\f\v,]+ | /\*(?s:.*?)\*/ | //.* | ^\#line\b.* | \A\ufeff )
    | (?P<prologue>    %\{ )
    | (?P<code>        (?:%\?\s*)? \{ )
    | (?P<directive>   %[A-Za-z][\w-]* )
    | (?P<string>      "(?:[^"\\\n]|\\.)*+" | _\("(?:[^"\\\n]|\\.)*+"\) )
    | (?P<character>   '(?:[^'\\\n]|\\.)*+' )
    | (?P<number>      0[xX][0-9a-fA-F]+ | [0-9]+ )
    | (?P<reference>   \[ \s* [A-Za-z_.][\w.-]* \s* \] )
    | (?P<tag>         < )
    | (?P<punctuation> %% | [:|;=] )
"""
_FLAGS = re.VERBOSE | re.MULTILINE
_YACC = re.compile(_COMMON + r"| (?P<name> (?:[^\W\d]|\.)[\w.-]* )", _FLAGS)
_OCAMLYACC = re.compile(_COMMON + r"| (?P<name> [^\W\d][\w.']* ) | (?P<remark> \(\* )", _FLAGS)
_ANGLES = re.compile(r"->|\[[<>]|[<>]")


def scan(source: Source, ocaml: bool) -> list[Lexeme]:
    pattern = _OCAMLYACC if ocaml else _YACC
    lexemes = []
    position = sections = 0
    while position < len(source.text) and sections < 2:
        match = pattern.match(source.text, position)
        if match is None:
            raise _error(source, position, ocaml)
        kind, end = match.lastgroup or "", match.end()
        opening = Span(source, position, end)
        if kind in ("code", "prologue", "remark"):
            end = end_of_code(opening, ocaml)
        elif kind == "tag":
            end = _end_of_tag(opening)
        text = source.text[position:end]
        sections += text == "%%"
        if kind not in ("space", "remark") and sections < 2:
            span = Span(source, position, end)
            lexemes.append(Lexeme(text if kind == "punctuation" else kind, text, span))
        position = end
    return [*lexemes, Lexeme("end", "", Span(source, position, position))]


def _end_of_tag(opening: Span) -> int:
    """A type between angle brackets may hold more of them, and arrows."""
    depth = 0
    for angle in _ANGLES.finditer(opening.source.text, opening.start):
        depth += {"<": 1, ">": -1}.get(angle[0], 0)
        if depth == 0:
            return angle.end()
    raise GrammarError("this type has no closing '>'", opening)


def _error(source: Source, position: int, ocaml: bool) -> GrammarError:
    c, span = source.text[position], Span(source, position, position + 1)
    if source.text.startswith("/*", position):
        return GrammarError("this comment is never closed", span)
    if c in "\"'":
        return GrammarError(f"this literal has no closing {c} on its line", span)
    notes = []
    if ocaml and c in "()?*+~[":
        notes.append("Menhir's extensions are not part of ocamlyacc")
    elif c in "()?*+":
        notes.append("EBNF is not part of yacc; .ebnf has them")
    return GrammarError(f"unexpected character {describe_character(c)}", span, *notes)
