"""Which of the parser's errors to report, and what to tell someone who knows C."""

from bisect import bisect_left

from dragonet import Diagnostic, Parser, Source
from dragonet.languages.advice import advise
from dragonet.languages.cflat.syntax import KEYWORDS

_STARTERS = ("fn", "struct", "extern")
_ADVICE = {
    r"\bfor\s*\(.*‸|\bfor\s+‸": "cflat has no 'for'; write 'while'",
    r"\belif\b.*‸": "cflat writes 'else if'",
    r"‸&&": "cflat writes 'and'",
    r"‸\|\|": "cflat writes 'or'",
    r"‸!(?!=)": "cflat writes 'not'",
    r"‸%": "cflat has no remainder operator; write 'a - a / b * b'",
    r"[-+*/]‸=|\+‸\+|--‸[;)]": "cflat has no '+=' or '++'; write 'x = x + 1'",
    r'‸"': "cflat has no strings; print_char writes one byte",
    r"‸'": "cflat has no characters; write the number of the byte",
    r"‸#": "a comment starts with '//'",
    r"‸_": "a name starts with a letter",
    r"\b[0-9]+\.‸[0-9]|\b0‸[xX]": "a number is whole, and decimal",
    r"\bextern\b[^;]*‸": "an extern is declared as 'extern f: (int, int) -> int;'",
    r"‸int\s+\w+\s*\(|\bfn\s+\w+\s*\([^{]*‸": "a function starts 'fn f(a: int) -> int {'",
    r"‸int\s+\w|\blet\s+\w+\s*‸=": "a variable is declared as 'let x: int = 0;'",
    r"(?m)^‸let\b": "cflat has no global variables",
    r"[;{}]\s*‸let\b": "every 'let' comes before the first statement of its function",
    r"\bstruct\b[^}]*‸;": "commas stand between the fields of a struct",
    r",\s*‸[})]": "no comma follows the last item of a list",
    r"}\s*‸;": "no ';' follows a '}'",
    r"\breturn\s*‸;": "every function returns a value",
    r"\b(if|while)\b[^{;]*‸=": "cflat compares with '=='",
    r"\b(if|while)\b[^{;]*\)\s*‸\w|\belse\s+‸": "a body is in braces, even if it is one statement",
    r"‸->\w": "a field is 'p.field', also through a pointer",
    r"‸\*\w": "what 'p' points to is 'p.*'",
    r"[=(,]\s*‸&": "nothing can point to a variable; 'new' makes a pointer",
    r"=\s*\[\s*‸[0-9\]]": "an array is made by '[int; length]'",
}


def worth_reporting(errors: list[Diagnostic], parser: Parser, source: Source) -> list[Diagnostic]:
    """Leaves out what follows from a repair that has misplaced the end of a definition.

    The parser is then *astray*: it takes statements for definitions, or definitions for statements.
    """
    tokens = parser.tokens(source, errors=[])
    starts = [token.span.start for token in tokens if token.text in _STARTERS]
    kept = []
    damaged: set[int] = set()  # definitions, by number
    astray: set[int] = set()
    for error in advise(errors, _ADVICE, KEYWORDS):
        assert error.span is not None
        definition = bisect_left(starts, error.span.start)  # a starter ends the one before it
        ends_late = not error.span.text or error.span.text in _STARTERS
        ends_early = '"extern"' in error.message
        if definition in damaged and (ends_late or ends_early):
            astray.add(definition)
        if definition not in astray:
            kept.append(error)
        damaged.add(definition)
        if ends_late:
            astray.add(definition + 1)
    return kept
