"""Where a piece of C or OCaml ends, in a lex or yacc file: braces in strings and comments aside."""

import re
from collections.abc import Iterator

from dragonet.text.errors import GrammarError
from dragonet.text.source import Span

_C = re.compile(
    r"""
      (?P<skipped> //(?:\\\n|.)* | /\*(?s:.*?)\*/
                 | \bR"(?P<fence>\w{0,16})\((?s:.*?)\)(?P=fence)"
                 | "(?:[^"\\\n]|\\[\s\S])*+"
                 | '(?:[^'\\\n]|\\[\s\S]){0,200}+'
                 | \b[0-9]\w*+(?:'\w++)+ )
    | (?P<comment> /\* ) | (?P<string> " | \bR"\w{0,16}\( ) | %?\} | \{
    """,
    re.VERBOSE,
)
# A quote may begin a type variable, or end a name.
_OCAML = re.compile(
    r"""
      (?P<skipped> "(?:[^"\\]|\\[\s\S])*+"
                 | \{(?:%%?[\w.']++\s*+)?(?P<fence>[a-z_]*)\|(?s:.*?)\|(?P=fence)\}
                 | '(?:[^'\\]|\\(?:[0-9]{3}|[xo]\w{2,3}|.))'
                 | \b[^\W\d]\w*+'[\w']* )
    | (?P<string> " | \{[a-z_]*\| ) | \(\* | \*\) | %?\} | \{
    """,
    re.VERBOSE,
)


def end_of_code(opening: Span, ocaml: bool = False) -> int:
    """The offset just past what closes `opening`, which is `{`, `%{` or OCaml's `(*`."""
    source, opener = opening.source, opening.text
    braces = 1
    comments = int(opener == "(*")
    for match in (_OCAML if ocaml else _C).finditer(source.text, opening.end):
        text = match[0]
        if match.lastgroup == "skipped":
            continue
        if match.lastgroup is not None:
            place = Span(source, *match.span())
            raise GrammarError(f"this {match.lastgroup} is never closed", place)
        if text == "(*" or comments:
            comments += {"(*": 1, "*)": -1}.get(text, 0)
            closed = opener == "(*" and comments == 0
        else:
            braces += {"{": 1, "}": -1, "%}": -1}.get(text, 0)
            closed = text == "%}" if opener == "%{" else braces == 0
        if closed:
            return match.end()
    what = {"(*": "comment", "%{": "block of code"}.get(opener, "action")
    raise GrammarError(f"this {what} is never closed", opening)


def ocaml_matches(code: Span, pattern: str) -> Iterator[Span]:
    """The matches of `pattern` outside the literals and the comments of some OCaml."""
    either = re.compile(f"(?P<wanted>{pattern}) | {_OCAML.pattern}", _OCAML.flags)
    position = code.start
    while match := either.search(code.source.text, position, code.end):
        place = Span(code.source, *match.span())
        position = end_of_code(place, ocaml=True) if match[0] == "(*" else place.end
        if match.lastgroup == "wanted":
            yield place
