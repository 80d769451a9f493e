"""Reading the lex notations. The token rules of an `.ebnf` file come from the grammar's reader."""

from os.path import splitext

from dragonet.lexer.rules import RuleSet
from dragonet.text.errors import GrammarError
from dragonet.text.source import Source

MAX_CHARACTERS = 2_000_000  # of a lexer or a grammar

_ENDINGS = {"l": "l", "ll": "l", "lex": "l", "flex": "l", "lpp": "l", "mll": "mll"}


def lex_notation(name: str) -> str | None:
    """`"l"` or `"mll"`, if the ending of a file's name stands for one of them."""
    return _ENDINGS.get(splitext(name)[1][1:].lower())


def require_readable(source: Source) -> None:
    if len(source.text) > MAX_CHARACTERS:
        raise GrammarError(f"{source.name} is over the limit of {MAX_CHARACTERS:,} characters")


def read_rules(source: Source, notation: str | None = None) -> RuleSet:
    """Read a Flex or an ocamllex file, by default as its name says. Raises `GrammarError`."""
    require_readable(source)
    match notation or lex_notation(source.name):
        case "l":
            from dragonet.lexer.notations.flex import read_flex

            return read_flex(source)
        case "mll":
            from dragonet.lexer.notations.ocamllex import read_ocamllex

            return read_ocamllex(source)
    raise GrammarError(f"{source.name} is not a Flex (.l) or an ocamllex (.mll) file")
