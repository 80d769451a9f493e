"""What a yacc file holds besides its grammar: code, types and directives."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from dragonet.grammar.model import Grammar, Symbol
from dragonet.text.cursor import Lexeme
from dragonet.text.source import Span


class Directive(NamedTuple):
    """One that shapes the generated code, such as `%union`. A prologue has the word `%{`."""

    word: str
    span: Span
    arguments: tuple[Lexeme, ...]
    symbols: tuple[Symbol, ...] = ()  # those of a `%destructor` or a `%printer`


class YaccFile(NamedTuple):
    grammar: Grammar
    directives: Sequence[Directive]  # in the order written
    tags: Mapping[str, str]  # the type of each symbol that has one
    aliases: Mapping[str, str]  # by token, as written: `"+"`, or `_("number")`
    order: Sequence[str]  # the symbols, as Bison numbers them
    epilogue: Span  # what follows the second `%%`
    declared: Collection[str]  # the symbols that `%token` or `%nterm` names
